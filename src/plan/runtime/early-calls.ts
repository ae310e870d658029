// A function declaration is hoisted, so in a cycle it can be called before its own file has begun to load:
//
//   // index.ts: export * from "./settings.js"; export * from "./env.js";
//   // settings.ts
//   import { env } from "./index.js";
//   export const port = env("PORT"); // env.ts has not imported anything yet
//
// No place for an import in env.ts helps, so such a function must not come to need one.
import type { Analysis } from "../../analysis/semantics/analysis.js";
import { isGlobal, isMethodCall, withoutWrappers } from "../../analysis/syntax/expressions.js";
import { isImplementation, isInlineFunction, nameOf, ownNodes } from "../../analysis/syntax/functions.js";
import { append, memoize } from "../../collections.js";
import { ts } from "../../compiler.js";
import { isOwnCode } from "../../workspace/workspace.js";
import { followsNode } from "./builds.js";
import { type ModuleGraph, closureOf } from "./module-graph.js";

export interface EarlyCall {
  readonly callee: ts.Node;
  /** The call that a module makes while it loads. */
  readonly start: ts.Node;
}

const CALLS_AT_ONCE = /^(map|flatMap|forEach|filter|find(Last)?(Index)?|some|every|reduce(Right)?|sort|from)$/;

export function earlyCallsByFile(analysis: Analysis, graph: ModuleGraph): Map<ts.SourceFile, EarlyCall[]> {
  const found = new Map<ts.SourceFile, EarlyCall[]>();
  const calledFrom = memoize((fn: ts.Node) => callsIn(fn).flatMap((call) => calleesOf(analysis, call)));
  for (const file of analysis.index.files) {
    const inCycle = (other: ts.SourceFile): boolean => graph.areInOneCycle(file, other);
    const imported = graph.loadedBy(file);
    if (!imported.some(inCycle) || !hoistsAcrossFiles(analysis, file)) continue;
    // A file of the cycle has begun to load, but what it imports may not have.
    const begun = closureOf([file, ...imported], (at) => (inCycle(at) ? [] : graph.loadedBy(at)));
    for (const start of callsIn(file)) {
      for (const callee of closureOf(calleesOf(analysis, start), calledFrom)) {
        const home = callee.getSourceFile();
        if (ts.isFunctionDeclaration(callee) && !begun.has(home)) append(found, home, { callee, start });
      }
    }
  }
  return found;
}

/** CommonJS has no exports of a file that has not begun. */
function hoistsAcrossFiles({ workspace }: Analysis, file: ts.SourceFile): boolean {
  const project = workspace.loader.projectOf(file.fileName);
  if (followsNode(project)) return file.impliedNodeFormat === ts.ModuleKind.ESNext;
  return project.options.module !== ts.ModuleKind.CommonJS;
}

type Call = ts.CallExpression | ts.NewExpression;

function callsIn(owner: ts.Node): Call[] {
  const isStatic = (node: ts.Node): boolean =>
    ts.isClassStaticBlockDeclaration(node) ||
    (ts.isPropertyDeclaration(node) && (ts.getCombinedModifierFlags(node) & ts.ModifierFlags.Static) !== 0);
  const parts: ts.Node[] = [];
  ts.forEachChild(owner, (child) => void parts.push(child));
  return parts
    .flatMap(ownNodes)
    .flatMap((node) =>
      isStatic(node) ? callsIn(node) : ts.isCallExpression(node) || ts.isNewExpression(node) ? [node] : [],
    );
}

/** A function that is handed over by name may be called at once. One that is written in place mostly waits. */
function calleesOf(analysis: Analysis, call: Call): ts.Node[] {
  const callees = functionsBehind(analysis, call.expression);
  const isEager =
    isMethodCall(call, CALLS_AT_ONCE) || isGlobal(call.expression, "Promise") || callees.some(callsParameter);
  const handedOver = (call.arguments ?? []).filter((argument) => isEager || ts.isIdentifier(argument));
  return [...callees, ...handedOver.flatMap((argument) => functionsBehind(analysis, argument))];
}

function callsParameter(fn: ts.Node): boolean {
  const names = isImplementation(fn) ? fn.parameters.flatMap((parameter) => nameOf(parameter) ?? []) : [];
  return callsIn(fn).some(({ expression }) => ts.isIdentifier(expression) && names.includes(expression.text));
}

function functionsBehind({ types }: Analysis, expression: ts.Expression): ts.Node[] {
  const inner = withoutWrappers(expression);
  if (isInlineFunction(inner)) return [inner];
  if (!ts.isIdentifier(inner) && !ts.isPropertyAccessExpression(inner)) return [];
  const symbol = types.checker.getSymbolAtLocation(inner);
  const declarations = (symbol && types.original(symbol).declarations) ?? [];
  return declarations.filter((declaration) => isOwnCode(declaration.getSourceFile())).flatMap(runBy);
}

/** What runs when the declared thing is called or constructed. */
function runBy(declaration: ts.Node): ts.Node[] {
  if (ts.isClassLike(declaration))
    return declaration.members.filter(
      (member) => ts.isConstructorDeclaration(member) || ts.isPropertyDeclaration(member),
    );
  const { initializer } = declaration as Partial<ts.VariableDeclaration>;
  const value = initializer ? withoutWrappers(initializer) : declaration;
  return isImplementation(value) ? [value] : [];
}
