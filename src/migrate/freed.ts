// Which skipped sites a rewrite may have freed. Reading one again costs a whole pass, so each reason is asked what
// code it rests on.
import { isAccess, statementsAfter } from "../analysis/syntax/expressions.js";
import { ts } from "../compiler.js";
import type { Skip } from "../vocabulary/change.js";
import { CALLER_REASONS } from "../vocabulary/reasons/callers.js";
import { FILE_REASONS } from "../vocabulary/reasons/files.js";
import type { Reason } from "../vocabulary/reasons/index.js";
import { THROWS_REASONS } from "../vocabulary/reasons/throws.js";
import type { History } from "./history.js";

/** An exact rewrite keeps what runs when, and which values a use can tell apart. It adds and removes no overload. */
const KEPT_BY_REWRITES: readonly Reason[] = ["new-suspension", "null-and-undefined", "overloads"];

/** Who calls a function, and which files may be edited, stays the same too. Gain has a fixed point of its own. */
const LASTING = new Set<string>([
  ...KEPT_BY_REWRITES,
  ...Object.keys(CALLER_REASONS),
  ...Object.keys(FILE_REASONS),
  ...Object.keys(THROWS_REASONS).filter((reason) => reason !== "returns-failure"),
  "no-gain",
  "not-chosen",
  "untested",
]);

/** By the last plan of the history. The sites of a family go together. */
export function possiblyFreed<Pending extends Skip>(history: History, skips: readonly Pending[]): Pending[] {
  const blockers = new Set(skips.filter((skip) => mayBeFreed(history, skip)).map(({ blocker }) => blocker));
  return skips.filter(({ blocker }) => blockers.has(blocker));
}

function mayBeFreed(history: History, { site, blocker: { reason, at } }: Skip): boolean {
  // A try block can be too long to gain, and a rewrite inside it may have left fewer statements.
  if (reason === "no-gain" && ts.isTryStatement(site) && at === site.tryBlock)
    return history.wasShortenedWithin(site.tryBlock);
  if (LASTING.has(reason)) return false;
  // A variable can become a constant, but no narrowing of a member reaches into a closure.
  if (reason === "lost-narrowing" && "kind" in at && isAccess(at)) return history.wasEditedWithin(site);
  // What the paths do is decided in the statement and the one after it. With none after it, its block may become a closure.
  const [next] = reason === "returns-on-some-paths" && ts.isStatement(site) ? statementsAfter(site) : [];
  if (next) return history.wasEditedWithin(site) || history.wasEditedWithin(next);
  return history.wasEditedAround(site) || history.wasEditedAround(at);
}
