// Functions that a framework finds by convention. The code may call them too, so having a caller proves nothing.
import { ts } from "../../compiler.js";
import { ancestors, isFile, isWithin, relative } from "../../files/paths.js";
import { endingsOf } from "../../files/source-kinds.js";
import { FRAMEWORKS, known } from "../../frameworks/index.js";
import { type Blocker, blocked } from "../../vocabulary/blocker.js";
import { declaredRange } from "../../workspace/packages.js";
import { isOwnCode } from "../../workspace/file-kinds.js";
import type { ProjectFacts } from "../semantics/facts.js";
import { isSerialisingBoundary } from "../syntax/directives.js";
import { descendants, withoutParentheses } from "../syntax/expressions.js";
import { isImplementation, isInlineFunction, nameOf } from "../syntax/functions.js";
import { isMember, isPrivate } from "../syntax/members.js";

const TOOL_CONFIG = /\.config\.[cm]?tsx?$/;
const PLATFORM_NAMES =
  /^(toJSON|then|toString|toLocaleString|valueOf|handleEvent|acceptNode|inspect|(dis)?connectedCallback|attributeChangedCallback)$/;

/** A signature that a framework, a decorator or the platform dictates. */
export function imposedFromOutside(facts: ProjectFacts, declaration: ts.NamedDeclaration): Blocker | undefined {
  const at = declaration.name ?? declaration;
  if (isComponent(facts, declaration)) return blocked("component", at);
  if (isFrameworkExport(facts, declaration)) return blocked("framework-export", at);
  const parameters = ts.isFunctionLike(declaration) ? declaration.parameters : [];
  const decorator = [declaration, ...parameters].flatMap(
    (node) => (ts.canHaveDecorators(node) && ts.getDecorators(node)) || [],
  )[0];
  if (decorator) return blocked("decorated", decorator);
  return isMember(declaration) &&
    [PLATFORM_NAMES, known("calledMembers")].some((names) => names.test(nameOf(declaration) ?? ""))
    ? blocked("platform-call", at)
    : undefined;
}

function functionIn(declaration: ts.Node): ts.Node | undefined {
  const { initializer } = declaration as Partial<ts.VariableDeclaration>;
  const value = initializer ? withoutParentheses(initializer) : declaration;
  return isImplementation(value) || isInlineFunction(value) ? value : undefined;
}

/** In a monorepo with one manifest, only its config file says which folder is a framework's. */
function isFrameworkFile({ workspace }: ProjectFacts, file: string): boolean {
  const owner = workspace.packageOf(file);
  const folders = ancestors(file).filter((folder) => folder !== file && isWithin(workspace.layout.root, folder));
  return FRAMEWORKS.some(({ dependency, config, entryFiles }) =>
    folders.some(
      (folder) =>
        entryFiles?.test(file.slice(folder.length + 1)) &&
        ((owner?.folder === folder && dependency && declaredRange(owner, dependency) !== undefined) ||
          (config !== undefined && endingsOf("module").some((ending) => isFile(`${folder}/${config}.${ending}`)))),
    ),
  );
}

/** `extends PassportStrategy(Strategy)`: a base that a library makes at run time can call what its type leaves out. */
function isOfLibraryMixin({ types }: ProjectFacts, member: ts.NamedDeclaration): boolean {
  if (!isMember(member) || !ts.isClassLike(member.parent) || isPrivate(member)) return false;
  const base = member.parent.heritageClauses?.find(({ token }) => token === ts.SyntaxKind.ExtendsKeyword)?.types[0]
    ?.expression;
  const maker =
    base && ts.isCallExpression(base) ? types.of(base.expression).getSymbol()?.declarations?.[0] : undefined;
  return maker !== undefined && !isOwnCode(maker.getSourceFile());
}

export function isFrameworkExport(facts: ProjectFacts, declaration: ts.NamedDeclaration): boolean {
  const { workspace, checker, types } = facts;
  const fn = functionIn(declaration);
  if (fn && (isSerialisingBoundary(fn) || isOfLibraryMixin(facts, declaration))) return true;
  const file = declaration.getSourceFile();
  const owner = workspace.packageOf(file.fileName);
  const name = relative(owner?.folder ?? workspace.layout.root, file.fileName);
  const isCalledByTool =
    isSerialisingBoundary(file) ||
    TOOL_CONFIG.test(name) ||
    known("entryFilesAnywhere").test(name) ||
    isFrameworkFile(facts, file.fileName) ||
    (known("routeExports").test(nameOf(declaration) ?? "") && /(^|\/)(pages|routes|app)\//.test(name));
  if (!isCalledByTool) return false;
  if (isMember(declaration)) return ts.findAncestor(declaration, ts.isExportAssignment) !== undefined;
  const module = checker.getSymbolAtLocation(file);
  const exported = module ? checker.getExportsOfModule(module) : [];
  return exported.some((symbol) => types.original(symbol).declarations?.includes(declaration));
}

function isComponent({ types }: ProjectFacts, declaration: ts.NamedDeclaration): boolean {
  const fn = functionIn(declaration);
  if (!fn || !isImplementation(fn)) return false;
  const name = nameOf(declaration);
  const isNamedAsOne = isMember(declaration) && name === "render" ? true : /^[A-Z]/.test(name ?? "Default");
  if (!isNamedAsOne) return false;
  const file = declaration.getSourceFile();
  const isJsx = (node: ts.Node): boolean => ts.isJsxOpeningLikeElement(node) || ts.isJsxFragment(node);
  if (file.languageVariant === ts.LanguageVariant.JSX && (name !== undefined || descendants(fn).some(isJsx)))
    return true;
  const returned = fn.type?.getText() ?? types.checker.typeToString(types.returnTypeOf(fn));
  return returned.includes("JSX.Element") || returned.split(/\W+/).some((word) => known("markupTypes").test(word));
}
