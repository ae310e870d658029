// A function declaration is hoisted, so in a cycle it can be called before its own file has begun to load:
//
//   // index.ts: export * from "./settings.js"; export * from "./env.js";
//   // settings.ts
//   import { env } from "./index.js";
//   export const port = env("PORT"); // env.ts has not imported anything yet
//
// No place for an import in env.ts helps, so such a function must not come to need one.
import { callGraphOf, isClosed, type Routine, stepsOf } from "../../analysis/effects/call-graph.js";
import type { Analysis } from "../../analysis/semantics/analysis.js";
import { childrenOf, lastNameOf } from "../../analysis/syntax/expressions.js";
import { ownNodes } from "../../analysis/syntax/functions.js";
import { isMarked } from "../../analysis/syntax/members.js";
import { append, closureOf, memoize } from "../../collections.js";
import { ts } from "../../compiler.js";
import { followsNode } from "./builds.js";
import type { ModuleGraph } from "./module-graph.js";

export interface EarlyCall {
  readonly callee: ts.Node;
  /** The call that a module makes while it loads. */
  readonly start: ts.Node;
}

const WAITS = /^(then|catch|finally|set(Timeout|Interval|Immediate)|queueMicrotask|nextTick|addEventListener|on|once)$/;

export function earlyCallsByFile(analysis: Analysis, graph: ModuleGraph): Map<ts.SourceFile, EarlyCall[]> {
  const found = new Map<ts.SourceFile, EarlyCall[]>();
  const calledFrom = memoize((fn: ts.Node) => stepsIn(fn).flatMap((step) => calleesOf(analysis, step)));
  for (const file of analysis.index.files) {
    const inCycle = (other: ts.SourceFile): boolean => graph.areInOneCycle(file, other);
    const imported = graph.loadedBy(file);
    if (!imported.some(inCycle) || !hoistsAcrossFiles(analysis, file)) continue;
    // A file of the cycle has begun to load, but what it imports may not have.
    const begun = closureOf([file, ...imported], (at) => (inCycle(at) ? [] : graph.loadedBy(at)));
    for (const start of stepsIn(file)) {
      for (const callee of closureOf(calleesOf(analysis, start), calledFrom)) {
        const home = callee.getSourceFile();
        if (ts.isFunctionDeclaration(callee) && !begun.has(home)) append(found, home, { callee, start });
      }
    }
  }
  return found;
}

/** Under CommonJS a file's exports do not exist before it begins to load, so nothing can be called that early. */
function hoistsAcrossFiles({ workspace }: Analysis, file: ts.SourceFile): boolean {
  const project = workspace.loader.projectOf(file.fileName);
  if (followsNode(project)) return file.impliedNodeFormat === ts.ModuleKind.ESNext;
  return project.options.module !== ts.ModuleKind.CommonJS;
}

/** What runs when a file loads or a function is called, the static parts of its classes included. */
function stepsIn(owner: ts.Node): ts.Node[] {
  const isStatic = (node: ts.Node): boolean =>
    ts.isClassStaticBlockDeclaration(node) || (ts.isPropertyDeclaration(node) && isMarked(node, "Static"));
  const steps = childrenOf(owner).flatMap(ownNodes);
  return steps.flatMap((node) => (isStatic(node) ? stepsIn(node) : node));
}

/** A callback may run at once, unless its receiver is known to wait or only to keep it. */
function calleesOf(analysis: Analysis, step: ts.Node): Routine[] {
  const graph = callGraphOf(analysis);
  const callees = graph.calleesOf(step);
  const callbacks = graph.callbacksOf(step).routines;
  // `constructor(private load: () => User) {}` calls nothing, and so does not call `load`.
  const callsNothing = (fn: Routine): boolean => !stepsOf(fn).some(ts.isCallLikeExpression);
  const waits = (): boolean =>
    isClosed(callees)
      ? callees.routines.every(callsNothing)
      : ts.isCallExpression(step) && WAITS.test(lastNameOf(step.expression));
  return [...callees.routines, ...(callbacks.length === 0 || waits() ? [] : callbacks)];
}
