// A function declaration is hoisted, so in a cycle it can be called before its own file has begun to load:
//
//   // index.ts: export * from "./settings.js"; export * from "./env.js";
//   // settings.ts
//   import { env } from "./index.js";
//   export const port = env("PORT"); // env.ts has not imported anything yet
//
// No place for an import in env.ts helps, so such a function must not come to need one.
import { type Routine, callGraphOf, stepsOf } from "../../analysis/effects/call-graph.js";
import type { Analysis } from "../../analysis/semantics/analysis.js";
import { isGlobal, isMethodCall } from "../../analysis/syntax/expressions.js";
import { ownNodes } from "../../analysis/syntax/functions.js";
import { append, memoize } from "../../collections.js";
import { ts } from "../../compiler.js";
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
  const graph = callGraphOf(analysis);
  const { routines } = graph.calleesOf(call);
  const callsParameter = (fn: Routine): boolean =>
    stepsOf(fn).some((step) => graph.calleesOf(step).parameters.length > 0);
  const isEager =
    isMethodCall(call, CALLS_AT_ONCE) || isGlobal(call.expression, "Promise") || routines.some(callsParameter);
  const handedOver = (call.arguments ?? []).filter((argument) => isEager || ts.isIdentifier(argument));
  return [...routines, ...handedOver.flatMap((argument) => graph.functionsBehind(argument).routines)];
}
