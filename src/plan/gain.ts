// Whether a change makes its callers better: more of its uses outside tests handle the new result than get a bridge.
import { absenceOf } from "../analysis/syntax/expressions.js";
import { groupBy } from "../collections.js";
import { ts } from "../compiler.js";
import type { Note } from "../edit/code.js";
import { type Blocker, blocked } from "../vocabulary/blocker.js";
import type { Change } from "../vocabulary/change.js";
import type { Workspace } from "../workspace/workspace.js";

/** What a change has to win. Its bridges are counted from the notes in the planned code. */
export interface Stake {
  /** The calls and reads that look at the result. Each is handled unless a bridge note stands at it. */
  readonly uses: readonly ts.Node[];
  /** The calls that drop the result or take it for granted. They gain nothing, but they show that the function is not unused. */
  readonly dropped?: readonly ts.Node[];
  /** Why it is never worth it, whatever the count, and the code that shows it. */
  readonly objection?: { readonly at: ts.Node; readonly why: string };
}

export interface Count {
  /** Handled uses minus bridges. */
  readonly gain: number;
  /** Why a default run leaves the change out. */
  readonly refusal: Blocker | undefined;
}

/** A test's bridge is no loss in itself, but with more than this for each use gained, the diff is mostly tests. */
const MOST_TEST_BRIDGES = 10;

export function countGains(
  workspace: Workspace,
  stakes: Iterable<readonly [Change, Stake]>,
  notes: readonly Note[],
): Map<Change, Count> {
  const { isInTest } = workspace;
  const isCounted = (node: ts.Node): boolean => !isInTest(node);
  const bridgesOf = groupBy(
    notes.filter((note) => note.type === "bridge"),
    ({ change }) => change,
  );
  const counts = new Map<Change, Count>();
  for (const [change, { uses, dropped = [], objection }] of stakes) {
    const allBridges = (bridgesOf.get(change) ?? []).map(({ at }) => at);
    const bridges = allBridges.filter(isCounted);
    const bridged = new Set(bridges.flatMap(headsOf));
    const counted = uses.filter(isCounted);
    const handled = counted.filter((use) => !bridged.has(use)).length;
    // With no use of its own it is public API, whose callers are elsewhere. It counts as one use.
    const isUnused = counted.length + bridges.length === 0 && !dropped.some(isCounted);
    const gain = handled - bridges.length;
    const worth = isUnused ? 1 : gain;
    const against = objection ?? (worth > 0 ? floodOf(allBridges.filter(isInTest), worth) : undefined);
    const at = against?.at ?? bridges[0] ?? dropped.find(isCounted) ?? change.sites[0];
    const detail = `${handled} handled, ${bridges.length} bridged${against ? `; ${against.why}` : ""}`;
    const isWorthIt = !against && worth > 0;
    counts.set(change, { gain, refusal: isWorthIt || !at ? undefined : blocked("no-gain", at, detail) });
  }
  return counts;
}

function floodOf(testBridges: readonly ts.Node[], gain: number): Stake["objection"] {
  const [at] = testBridges;
  const isFlood = testBridges.length > MOST_TEST_BRIDGES * gain;
  return at && isFlood ? { at, why: `its tests would need ${testBridges.length} bridges` } : undefined;
}

/** A bridged expression and those that it passes on: the `find(id)` of `await find(id)` and of `find(id) ?? null`. */
function headsOf(node: ts.Node): ts.Node[] {
  if (ts.isBinaryExpression(node)) return [node, ...headsOf(absenceOf(node.right) ? node.left : node.right)];
  const passesOn = ts.isAwaitExpression(node) || ts.isParenthesizedExpression(node) || ts.isOptionalChain(node);
  return passesOn ? [node, ...headsOf(node.expression)] : [node];
}
