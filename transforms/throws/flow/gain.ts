// A function converts unless more of its uses outside tests get a bridge than handle its Result.
// A use at a boundary is neither: the failure would have been thrown there in any case.
import { memoize } from "../../../src/collections.js";
import { type Blocker, blocked } from "../../../src/vocabulary/blocker.js";
import { type Call, isConverted } from "./calls.js";
import type { FailureGraph } from "./graph.js";
import { isAtBoundary } from "./positions.js";
import type { ThrowsChange } from "./shape.js";

export interface Gains {
  /** Handled uses minus bridged ones. */
  readonly gains: ReadonlyMap<ThrowsChange, number>;
  readonly refusals: ReadonlyMap<ThrowsChange, Blocker>;
}

/** A function that stays needs a bridge at each of its own calls, so those it calls are counted again. */
export function weigh(graph: FailureGraph, canConvert: (change: ThrowsChange) => boolean, takesAll: boolean): Gains {
  const gains = new Map<ThrowsChange, number>();
  const refusals = new Map<ThrowsChange, Blocker>();
  const isNeutral = memoize(({ outcome, catcher }: Call) => isAtBoundary(graph.survey, outcome, catcher));
  const isPassedOn = ({ catcher, caller, lifting }: Call): boolean =>
    !catcher && caller !== undefined && canConvert(caller) && !refusals.has(caller) && lifting !== undefined;
  const isHandled = (call: Call): boolean => call.catcher?.isPicking || isPassedOn(call);

  const pending = new Set(graph.changes.filter(canConvert));
  for (const change of pending) {
    pending.delete(change);
    const uses = graph
      .callsTo(change)
      .filter(({ outcome, caller }) => !graph.survey.workspace.isInTest(outcome) && caller !== change);
    const handled = uses.filter(isHandled).length;
    const bridged = uses.filter((call) => !isHandled(call) && !isNeutral(call));
    gains.set(change, handled - bridged.length);
    if (takesAll || !bridged[0] || bridged.length <= handled) continue;
    refusals.set(change, blocked("no-gain", bridged[0].outcome, `${handled} handled, ${bridged.length} bridged`));
    for (const { from } of graph.callsIn(change))
      if (isConverted(from) && canConvert(from) && !refusals.has(from)) pending.add(from);
  }
  return { gains, refusals };
}
