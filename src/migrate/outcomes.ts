// From changes and nodes to the plain data that reports see.
import { holderOf, qualifiedName } from "../analysis/syntax/functions.js";
import { ts } from "../compiler.js";
import type { Proposal } from "../plan/transform.js";
import type { Verified } from "../verify/verify.js";
import { type Blocker, type Place, byPlace, placeOf } from "../vocabulary/blocker.js";
import type { Change, Skip } from "../vocabulary/change.js";
import type { Site, SkippedSite, TransformOutcome } from "./migration.js";
import type { Pass } from "./pass.js";

/** Where a node stands in the files on disk. A later pass reads other texts. */
export type Locate = (at: ts.Node | Place) => Place;

export const keyOf = ({ file, line, column }: Place): string => `${file}:${line}:${column}`;

/** Every site of a pass that stays, with what blocks it. */
export function skipsOf({ changes, skips }: Proposal, withdrawn: ReadonlyMap<Change, Blocker>): Skip[] {
  const failed = changes.flatMap((change) => {
    const blocker = withdrawn.get(change);
    return blocker ? change.sites.map((site) => ({ site, blocker })) : [];
  });
  return [...skips, ...failed];
}

export function outcomesOf(
  { proposals }: Pass,
  { plan, withdrawn }: Verified,
  locate: Locate = placeOf,
): TransformOutcome[] {
  return [...proposals].map(([name, proposal]) => {
    const notes = plan.files.flatMap((file) => file.notes).filter(({ change }) => change.transform === name);
    return {
      name,
      converted: proposal.changes
        .filter((change) => !withdrawn.has(change))
        .flatMap(({ sites }) => sites.map((site) => siteOf(site, locate)))
        .sort(byPlace),
      skipped: skipsOf(proposal, withdrawn)
        .map((skip) => skippedSite(skip, locate))
        .sort(byPlace),
      bridges: notes.flatMap((note) => (note.type === "bridge" ? locate(note.at) : [])).sort(byPlace),
      reviews: notes
        .flatMap((note) => (note.type === "review" ? { ...locate(note.at), review: note.review } : []))
        .sort(byPlace),
    };
  });
}

export function siteOf(node: ts.Node, locate: Locate = placeOf): Site {
  const name = ts.isFunctionLike(node) ? holderOf(node)?.name : undefined;
  return { ...locate(name ?? node), name: qualifiedName(node) || "(top level)" };
}

/** A later pass converts some of what the earlier ones skipped. The rest keep the reason that they had. */
export function withLater(earlier: TransformOutcome, later: TransformOutcome | undefined): TransformOutcome {
  if (!later) return earlier;
  const converted = new Set(later.converted.map(keyOf));
  return {
    name: earlier.name,
    converted: [...earlier.converted, ...later.converted].sort(byPlace),
    skipped: earlier.skipped.filter((site) => !converted.has(keyOf(site))),
    bridges: [...earlier.bridges, ...later.bridges].sort(byPlace),
    reviews: [...earlier.reviews, ...later.reviews].sort(byPlace),
  };
}

/** Gives the sites of these changes, which are skipped already, their true reason. */
export function withReasons(outcome: TransformOutcome, reasons: ReadonlyMap<Change, Blocker>): TransformOutcome {
  const better = [...reasons]
    .filter(([{ transform }]) => transform === outcome.name)
    .flatMap(([{ sites }, blocker]) => sites.map((site) => skippedSite({ site, blocker }, placeOf)));
  const byKey = new Map(better.map((site) => [keyOf(site), site]));
  return { ...outcome, skipped: outcome.skipped.map((site) => byKey.get(keyOf(site)) ?? site) };
}

function skippedSite({ site, blocker: { reason, at, detail } }: Skip, locate: Locate): SkippedSite {
  return { ...siteOf(site, locate), reason, blocker: locate(at), ...(detail === undefined ? {} : { detail }) };
}
