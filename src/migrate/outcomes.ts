import { holderOf, qualifiedName } from "../analysis/syntax/functions.js";
import { ts } from "../compiler.js";
import type { Proposal } from "../plan/transform.js";
import type { Verified } from "../verify/verify.js";
import { type Blocker, byPlace, placeOf } from "../vocabulary/blocker.js";
import type { Site, SkippedSite, TransformOutcome } from "./migration.js";

export function outcomeOf(name: string, { changes, skips }: Proposal, { plan, withdrawn }: Verified): TransformOutcome {
  const notes = plan.files.flatMap((file) => file.notes).filter(({ change }) => change.transform === name);
  const failed = changes.flatMap((change) => {
    const blocker = withdrawn.get(change);
    return blocker ? change.sites.map((site) => ({ site, blocker })) : [];
  });
  return {
    name,
    converted: changes
      .filter((change) => !withdrawn.has(change))
      .flatMap(({ sites }) => sites.map(siteOf))
      .sort(byPlace),
    skipped: [...skips, ...failed].map(({ site, blocker }) => skipped(site, blocker)).sort(byPlace),
    bridges: notes.flatMap((note) => (note.type === "bridge" ? placeOf(note.at) : [])).sort(byPlace),
    reviews: notes
      .flatMap((note) => (note.type === "review" ? { ...placeOf(note.at), review: note.review } : []))
      .sort(byPlace),
  };
}

function siteOf(node: ts.Node): Site {
  const name = ts.isFunctionLike(node) ? holderOf(node)?.name : undefined;
  return { ...placeOf(name ?? node), name: qualifiedName(node) || "(top level)" };
}

function skipped(site: ts.Node, { reason, at, detail }: Blocker): SkippedSite {
  return { ...siteOf(site), reason, blocker: placeOf(at), ...(detail === undefined ? {} : { detail }) };
}
