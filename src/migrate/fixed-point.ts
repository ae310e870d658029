// A rewrite can take away what blocked another site. Such sites are read again, in the rewritten code and in memory,
// until a pass converts none of them. A second run then has nothing left to do.
import type { ts } from "../compiler.js";
import type { Verified } from "../verify/verify.js";
import type { Skip } from "../vocabulary/change.js";
import { type Rewritten, rewrittenBy } from "./file-changes.js";
import { possiblyFreed } from "./freed.js";
import { History } from "./history.js";
import { keyOf, type TransformOutcome } from "./migration.js";
import { outcomesOf, skipsOf, withLater } from "./outcomes.js";
import { type Pass, type PassSettings, openPass } from "./pass.js";
import { siteOf } from "./sites.js";

export interface Settled extends Rewritten {
  readonly transforms: readonly TransformOutcome[];
}

interface Pending extends Skip {
  readonly transform: string;
}

export async function settle(first: Pass, verified: Verified, settings: PassSettings): Promise<Settled> {
  let settled: Settled = { ...rewrittenBy(verified.plan), transforms: outcomesOf(first, verified) };
  let pending = [...first.proposals].flatMap(([transform, proposal]) =>
    skipsOf(proposal, verified.withdrawn).map((skip) => ({ ...skip, transform })),
  );
  let history = new History(first.program, [verified.plan]);

  for (let { workspace } = first; ;) {
    const doubted = possiblyFreed(history, pending);
    if (doubted.length === 0) return settled;
    const places = new Set(doubted.map(({ site }) => keyOf(siteOf(site))));
    const files = new Set(doubted.map(({ site }) => site.getSourceFile().fileName));
    const { locate } = history;
    workspace = workspace.withTexts(settled.texts);
    const transforms = settings.transforms.filter(({ name }) => doubted.some(({ transform }) => transform === name));
    const isDoubted = (site: ts.Node): boolean =>
      files.has(site.getSourceFile().fileName) && places.has(keyOf(siteOf(site, locate)));
    const pass = await openPass(workspace, { ...settings, transforms }, isDoubted);
    const later = await pass.verify().finally(pass.close);
    const outcomes = outcomesOf(pass, later, locate, first.names());
    const converted = new Map(outcomes.map((outcome) => [outcome.name, new Set(outcome.converted.map(keyOf))]));
    const isConverted = ({ site, transform }: Pending): boolean =>
      converted.get(transform)?.has(keyOf(siteOf(site))) ?? false;
    if (!doubted.some(isConverted)) return settled;

    const { texts, edited } = rewrittenBy(later.plan);
    settled = {
      texts: new Map([...settled.texts, ...texts]),
      edited: new Set([...settled.edited, ...edited]),
      transforms: settled.transforms.map((earlier) => withLater(earlier, outcomes)),
    };
    pending = pending.filter((skip) => !isConverted(skip));
    history = history.followedBy(later.plan);
  }
}
