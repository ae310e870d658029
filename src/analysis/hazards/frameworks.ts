// Functions that a framework finds by convention. The code may call them too, so having a caller proves nothing.
import { firstOf } from "../../collections.js";
import { ts } from "../../compiler.js";
import { ancestors, isFile, isWithin, relative } from "../../files/paths.js";
import { endingsOf } from "../../files/source-kinds.js";
import type { Framework } from "../../frameworks/framework.js";
import { FRAMEWORKS, known } from "../../frameworks/index.js";
import { blocked, type Blocker } from "../../vocabulary/blocker.js";
import { isOwnCode } from "../../workspace/file-kinds.js";
import { declaredRange } from "../../workspace/packages.js";
import type { ProjectFacts } from "../semantics/facts.js";
import { isSerialisingBoundary } from "../syntax/directives.js";
import { descendants, withoutParentheses } from "../syntax/expressions.js";
import { type Implementation, isImplementation, nameOf } from "../syntax/functions.js";
import { baseClassOf, isMember, isPrivate } from "../syntax/members.js";

const TOOL_CONFIG = /\.config\.[cm]?tsx?$/;
const PLATFORM_NAMES =
  /^(toJSON|then|toString|toLocaleString|valueOf|handleEvent|acceptNode|inspect|(dis)?connectedCallback|attributeChangedCallback)$/;

/** A signature that a framework, a decorator or the platform dictates. */
export function imposedFromOutside(facts: ProjectFacts, declaration: ts.NamedDeclaration): Blocker | undefined {
  const at = declaration.name ?? declaration;
  if (isComponent(facts, declaration)) return blocked("component", at);
  if (isFrameworkExport(facts, declaration)) return blocked("framework-export", at);
  const parameters = ts.isFunctionLike(declaration) ? declaration.parameters : [];
  const decorator = firstOf([declaration, ...parameters].filter(ts.canHaveDecorators), ts.getDecorators)?.[0];
  if (decorator) return blocked("decorated", decorator);
  const isCalled = [PLATFORM_NAMES, known("calledMembers")].some((names) => names.test(nameOf(declaration) ?? ""));
  return isMember(declaration) && isCalled ? blocked("platform-call", at) : undefined;
}

function functionIn(declaration: ts.Node): Implementation | undefined {
  const { initializer } = declaration as Partial<ts.VariableDeclaration>;
  const value = initializer ? withoutParentheses(initializer) : declaration;
  return isImplementation(value) ? value : undefined;
}

/** In a monorepo with one manifest, only its config file says which folder is a framework's. */
function isFrameworkFile({ workspace }: ProjectFacts, file: string): boolean {
  const owner = workspace.packageOf(file);
  const folders = ancestors(file).filter((folder) => folder !== file && isWithin(workspace.layout.root, folder));
  const isUsedIn = (folder: string, { dependency, config }: Framework): boolean =>
    (owner?.folder === folder && !!dependency && declaredRange(owner, dependency) !== undefined) ||
    (config !== undefined && hasModule(folder, config));
  return FRAMEWORKS.some((it) =>
    folders.some((at) => it.entryFiles?.test(file.slice(at.length + 1)) && isUsedIn(at, it)),
  );
}

/** `extends PassportStrategy(Strategy)`: a base that a library makes at run time can call what its type leaves out. */
function isOfLibraryMixin({ types }: ProjectFacts, member: ts.NamedDeclaration): boolean {
  if (!isMember(member) || !ts.isClassLike(member.parent) || isPrivate(member)) return false;
  const base = baseClassOf(member.parent)?.expression;
  const maker =
    base && ts.isCallExpression(base) ? types.of(base.expression).getSymbol()?.declarations?.[0] : undefined;
  return maker !== undefined && !isOwnCode(maker);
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
  const name = nameOf(declaration);
  const isNamedAsOne = (isMember(declaration) && name === "render") || /^[A-Z]/.test(name ?? "Default");
  if (!fn || !isNamedAsOne) return false;
  const file = declaration.getSourceFile();
  const isJsx = (node: ts.Node): boolean => ts.isJsxOpeningLikeElement(node) || ts.isJsxFragment(node);
  if (file.languageVariant === ts.LanguageVariant.JSX && (name !== undefined || descendants(fn).some(isJsx)))
    return true;
  const returned = fn.type?.getText() ?? types.checker.typeToString(types.returnTypeOf(fn));
  return returned.includes("JSX.Element") || returned.split(/\W+/).some((word) => known("markupTypes").test(word));
}

/** Whether the folder has a module of this name, with any ending. */
export function hasModule(folder: string, name: string): boolean {
  return endingsOf("module").some((ending) => isFile(`${folder}/${name}.${ending}`));
}
