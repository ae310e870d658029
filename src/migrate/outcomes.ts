// From changes and nodes to the plain data that reports see.
import type { Proposal } from "../plan/transform.js";
import type { Verified } from "../verify/verify.js";
import { type Blocker, byPlace, placeAt } from "../vocabulary/blocker.js";
import type { Change, Skip } from "../vocabulary/change.js";
import { placedPath } from "../vocabulary/failure-path.js";
import type { SiteNames } from "./choice/site-names.js";
import { detailsOf } from "./details/details.js";
import { type ConvertedSite, keyOf, type SkippedSite, type TransformOutcome } from "./migration.js";
import type { Pass } from "./pass.js";
import { type Locate, located, marksOf, notesIn, siteOf } from "./sites.js";

/** Every site of a pass that stays, with what blocks it. */
export function skipsOf({ changes, skips }: Proposal, withdrawn: ReadonlyMap<Change, Blocker>): Skip[] {
  const failed = changes.flatMap((change) => {
    const blocker = withdrawn.get(change);
    return blocker ? change.sites.map((site) => ({ site, blocker })) : [];
  });
  return [...skips, ...failed];
}

/** The sites of a later pass are placed by `locate`, and named by the `names` of the first. */
export function outcomesOf(
  pass: Pass,
  verified: Verified,
  locate: Locate = placeAt,
  names: SiteNames = pass.names(),
): TransformOutcome[] {
  const { plan, withdrawn } = verified;
  const sitesOf = ({ transform, sites }: Change): ConvertedSite[] => {
    const placed = sites.map((site) => siteOf(site, locate));
    const known = placed.map((site) => names.selectorOf(transform, site)).find((name) => name !== undefined);
    return placed.map((site) => ({ ...site, selector: known ?? keyOf(site) }));
  };
  // A catch that `throws` has turned into tests is no longer there to be skipped.
  const rewritten = new Set(plan.files.flatMap(({ claimed }) => [...claimed]));
  const details = pass.needsDetails ? detailsOf(pass, verified, sitesOf, locate) : [];
  return [...pass.proposals].map(([name, proposal]) => {
    const notes = notesIn(plan).filter(({ change }) => change.transform === name);
    const { bridges, reviews } = marksOf(notes, locate);
    const made = proposal.changes.filter((change) => !withdrawn.has(change));
    const skips = skipsOf(proposal, withdrawn).filter(({ site }) => !rewritten.has(site));
    const failures = proposal.failures?.(plan.isAccepted) ?? [];
    return {
      name,
      converted: made.flatMap(sitesOf).sort(byPlace),
      skipped: skips.map((skip) => skippedSite(skip, locate)).sort(byPlace),
      bridges: bridges.sort(byPlace),
      reviews: reviews.sort(byPlace),
      failures: failures.map((path) => placedPath(path, (node) => siteOf(node, locate))),
      details: details.filter(({ transform }) => transform === name),
    };
  });
}

/** A later pass converts some of what the earlier ones skipped. The rest keep the reason that they had. */
export function withLater(earlier: TransformOutcome, outcomes: readonly TransformOutcome[]): TransformOutcome {
  const later = outcomes.find(({ name }) => name === earlier.name);
  if (!later) return earlier;
  const converted = new Set(later.converted.map(keyOf));
  return {
    name: earlier.name,
    converted: [...earlier.converted, ...later.converted].sort(byPlace),
    skipped: earlier.skipped.filter((site) => !converted.has(keyOf(site))),
    bridges: [...earlier.bridges, ...later.bridges].sort(byPlace),
    reviews: [...earlier.reviews, ...later.reviews].sort(byPlace),
    failures: [...earlier.failures, ...later.failures],
    details: [...earlier.details, ...later.details.map((change) => ({ ...change, isFreed: true }))],
  };
}

/** Gives the sites of these changes, which are skipped already, their true reason. */
export function withReasons(outcome: TransformOutcome, reasons: ReadonlyMap<Change, Blocker>): TransformOutcome {
  const better = [...reasons]
    .filter(([{ transform }]) => transform === outcome.name)
    .flatMap(([{ sites }, blocker]) => sites.map((site) => skippedSite({ site, blocker }, placeAt)));
  const byKey = new Map(better.map((site) => [keyOf(site), site]));
  return { ...outcome, skipped: outcome.skipped.map((site) => byKey.get(keyOf(site)) ?? site) };
}

function skippedSite({ site, blocker: { reason, at, detail } }: Skip, locate: Locate): SkippedSite {
  return { ...siteOf(site, locate), reason, blocker: located(at, locate), ...(detail === undefined ? {} : { detail }) };
}
