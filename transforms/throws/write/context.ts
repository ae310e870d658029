import { ts } from "../../../src/compiler.js";
import { conflict } from "../../../src/edit/code.js";
import type { FilePlan } from "../../../src/plan/file-plan.js";
import { blocked } from "../../../src/vocabulary/blocker.js";
import type { Change } from "../../../src/vocabulary/change.js";
import { type Call, isConverted } from "../flow/calls.js";
import type { Flow } from "../flow/flow.js";
import type { FailureGraph } from "../flow/graph.js";

/** What the edits of one file are made from. */
export interface Writing {
  readonly plan: FilePlan;
  readonly graph: FailureGraph;
  readonly flow: Flow;
}

/** The changes behind the test of a call, the cheapest to give up first. */
export function ownersOf({ flow }: Writing, { refinement, catcher, caller, from }: Call): Change[] {
  const removal = flow.removalOf(catcher);
  const own = removal ? [removal] : [refinement, ...(caller ? [caller] : [])];
  return isConverted(from) ? [...own, from] : own;
}

/** The try/catch transform moves blocks into callbacks, where a new `return` would not leave the function. */
export function keepCatchesAround({ plan, graph }: Writing, node: ts.Node): void {
  const why = graph.survey.preferences.all ? "returns-failure" : "no-gain";
  for (let at = node.parent; !ts.isFunctionLike(at) && !ts.isSourceFile(at); at = at.parent)
    if (ts.isTryStatement(at)) plan.keep(at, blocked(why, node, "it now returns a failure"));
}

export function withdraw({ plan }: Writing, at: ts.Node, change: Change): void {
  plan.conflicts.push(conflict(change, "nothing-to-pass-on", at));
}
