// Which skipped sites may have lost their blocker to a rewrite. Finding out costs a whole pass, so a site is tried
// again only where the code that its reason depends on was edited.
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

/** Reasons that no rewrite lifts. Callers and frozen files stay the same, and the planner has settled the gains. */
const LASTING = new Set<string>([
  ...KEPT_BY_REWRITES,
  ...Object.keys(CALLER_REASONS),
  ...Object.keys(FILE_REASONS),
  ...Object.keys(THROWS_REASONS).filter((reason) => reason !== "returns-failure"),
  "no-gain",
  "nothing-to-pass-on",
  "not-chosen",
  "untested",
]);

/** The skips that the last plan of the history may have freed, each with the others that share its blocker. */
export function possiblyFreed<Pending extends Skip>(history: History, skips: readonly Pending[]): Pending[] {
  const blockers = new Set(skips.filter((skip) => mayBeFreed(history, skip)).map(({ blocker }) => blocker));
  return skips.filter(({ blocker }) => blockers.has(blocker));
}

function mayBeFreed(history: History, { site, blocker: { reason, at } }: Skip): boolean {
  // A try block can be too long to gain, and a rewrite inside it may have left fewer statements.
  if (reason === "no-gain" && ts.isTryStatement(site) && at === site.tryBlock)
    return history.wasShortenedWithin(site.tryBlock);
  if (LASTING.has(reason)) return false;
  // The narrowing of `user.name` never reaches into a closure, so only an edit of the statement itself can help.
  if (reason === "lost-narrowing" && "kind" in at && isAccess(at)) return history.wasEditedWithin(site);
  // Which paths return depends on the try statement and the next one. With no next one, it depends on the code around.
  const [next] = reason === "returns-on-some-paths" && ts.isStatement(site) ? statementsAfter(site) : [];
  if (next) return history.wasEditedWithin(site) || history.wasEditedWithin(next);
  return history.wasEditedAround(site) || history.wasEditedAround(at);
}
