// A function declaration is hoisted, so in a cycle it can be called before its own file has begun to load:
//
//   // index.ts: export * from "./settings.js"; export * from "./env.js";
//   // settings.ts
//   import { env } from "./index.js";
//   export const port = env("PORT"); // env.ts has not imported anything yet
//
// No place for an import in env.ts helps, so such a function must not come to need one.
import type { Analysis } from "../../analysis/semantics/analysis.js";
import { isMethodCall, withoutWrappers } from "../../analysis/syntax/expressions.js";
import { isImplementation, isInlineFunction, ownNodes } from "../../analysis/syntax/functions.js";
import { append, memoize } from "../../collections.js";
import { ts } from "../../compiler.js";
import { isOwnCode } from "../../workspace/workspace.js";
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
  const { module = ts.ModuleKind.ESNext } = workspace.loader.projectOf(file.fileName).options;
  const isNode = module >= ts.ModuleKind.Node16 && module <= ts.ModuleKind.NodeNext;
  return isNode ? file.impliedNodeFormat === ts.ModuleKind.ESNext : module !== ts.ModuleKind.CommonJS;
}

type Call = ts.CallExpression | ts.NewExpression;

function callsIn(owner: ts.Node): Call[] {
  const isStatic = (node: ts.Node): boolean =>
    ts.isClassStaticBlockDeclaration(node) ||
    (ts.isPropertyDeclaration(node) && (ts.getCombinedModifierFlags(node) & ts.ModifierFlags.Static) !== 0);
  const body = isImplementation(owner) ? [...owner.parameters, owner.body] : [];
  if (body.length === 0) ts.forEachChild(owner, (child) => void body.push(child as ts.Expression));
  return body
    .flatMap(ownNodes)
    .flatMap((node) =>
      isStatic(node) ? callsIn(node) : ts.isCallExpression(node) || ts.isNewExpression(node) ? [node] : [],
    );
}

function calleesOf({ types }: Analysis, call: Call): ts.Node[] {
  const callbacks = isMethodCall(call, CALLS_AT_ONCE) ? call.arguments : [];
  return [call.expression, ...callbacks].map(withoutWrappers).flatMap((called): ts.Node[] => {
    if (isInlineFunction(called)) return [called];
    if (!ts.isIdentifier(called) && !ts.isPropertyAccessExpression(called)) return [];
    const symbol = types.checker.getSymbolAtLocation(called);
    const declarations = (symbol && types.original(symbol).declarations) ?? [];
    return declarations.filter((declaration) => isOwnCode(declaration.getSourceFile())).flatMap(runBy);
  });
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
