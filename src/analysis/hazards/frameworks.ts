// Functions that a framework finds by convention, so that no call to them is in the code.
import { ts } from "../../compiler.js";
import { relative } from "../../files/paths.js";
import { declaredRange } from "../../workspace/packages.js";
import type { Analysis } from "../semantics/analysis.js";
import { referenceFinder } from "../semantics/references.js";
import { descendants, withoutParentheses } from "../syntax/expressions.js";
import { isImplementation, isInlineFunction, nameOf } from "../syntax/functions.js";
import { isMember } from "../syntax/members.js";

/** Files whose exports a tool calls, in any package. */
const CONVENTIONAL_FILES = [
  /(^|\/)[^/]*\.config\.[cm]?tsx?$/,
  /(^|\/)app\/(.*\/)?(page|layout|route|template|default|loading|error|global-error|not-found)\.tsx?$/,
  /(^|\/)app\/(routes\/|root\.tsx$|entry\.(client|server)\.)/,
  /(^|\/)\+(page|layout|server)(\.server)?\.ts$/,
];

/** The same, where the package depends on the framework. */
const FRAMEWORK_FILES: Readonly<Record<string, RegExp>> = {
  next: /^(src\/)?(pages\/|(middleware|proxy|instrumentation|mdx-components)\.|app\/(.*\/)?(sitemap|robots|manifest|\w+-image|icon)\.)/,
  nuxt: /^(app\/)?(server|middleware|plugins|composables|utils)\//,
  astro: /^src\/(pages\/|middleware|actions\/)/,
  gatsby: /^(gatsby-|src\/(pages|api)\/)/,
  "@sveltejs/kit": /^src\/(hooks|params\/)/,
  "expo-router": /^(src\/)?app\//,
};

/** Exports that Next.js, Remix and React Router look for wherever the route file is. */
const ROUTE_EXPORTS =
  /^(getServerSideProps|getStaticProps|getStaticPaths|generateMetadata|generateStaticParams|(client)?([lL]oader|[aA]ction))$/;

const ENTRY_POINTS = /^(handler|middleware|onRequest\w*|GET|POST|PUT|PATCH|DELETE|HEAD|OPTIONS)$/;

function functionIn(declaration: ts.Node): ts.Node | undefined {
  const { initializer } = declaration as Partial<ts.VariableDeclaration>;
  const value = initializer ? withoutParentheses(initializer) : declaration;
  return isImplementation(value) || isInlineFunction(value) ? value : undefined;
}

export function hasServerDirective(node: ts.Node): boolean {
  const body = isImplementation(node) ? node.body : node;
  if (!ts.isBlock(body) && !ts.isSourceFile(body)) return false;
  for (const statement of body.statements) {
    if (!ts.isExpressionStatement(statement) || !ts.isStringLiteral(statement.expression)) return false;
    if (/^use (server|cache)/.test(statement.expression.text)) return true;
  }
  return false;
}

/** A serverless platform calls an export of a well-known name, which nothing in the code then does. */
function isUncalledEntryPoint(analysis: Analysis, declaration: ts.NamedDeclaration): boolean {
  const { name } = declaration;
  const isExported = ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.Export;
  const symbol =
    isExported && name && ts.isIdentifier(name) && ENTRY_POINTS.test(name.text)
      ? analysis.types.symbolOf(name)
      : undefined;
  return (
    symbol !== undefined &&
    referenceFinder(analysis)(symbol).mentions.every((mention) =>
      analysis.workspace.isTest(mention.getSourceFile().fileName),
    )
  );
}

export function isFrameworkExport(analysis: Analysis, declaration: ts.NamedDeclaration): boolean {
  const { workspace, checker, types } = analysis;
  const fn = functionIn(declaration);
  if (fn && hasServerDirective(fn)) return true;
  const file = declaration.getSourceFile();
  const owner = workspace.packageOf(file.fileName);
  const name = relative(owner?.folder ?? workspace.layout.root, file.fileName);
  const dependsOn = (framework: string): boolean =>
    owner !== undefined && declaredRange(owner, framework) !== undefined;
  const isCalledByTool =
    hasServerDirective(file) ||
    CONVENTIONAL_FILES.some((pattern) => pattern.test(name)) ||
    Object.entries(FRAMEWORK_FILES).some(([framework, pattern]) => dependsOn(framework) && pattern.test(name)) ||
    (ROUTE_EXPORTS.test(nameOf(declaration) ?? "") && /(^|\/)(pages|routes|app)\//.test(name));
  if (!isCalledByTool) return isUncalledEntryPoint(analysis, declaration);
  if (isMember(declaration)) return ts.findAncestor(declaration, ts.isExportAssignment) !== undefined;
  const module = checker.getSymbolAtLocation(file);
  const exported = module ? checker.getExportsOfModule(module) : [];
  return exported.some((symbol) => types.original(symbol).declarations?.includes(declaration));
}

export function isComponent({ types }: Analysis, declaration: ts.NamedDeclaration): boolean {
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
  return /\b(React(Element|Node|Portal)|JSX\.Element|\w+ReactHTMLElement|FunctionComponentElement|VNode)\b/.test(
    returned,
  );
}
