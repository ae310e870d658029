// What stays as it is, by reason.
import { groupBy } from "../../collections.js";
import type { SkippedSite } from "../../migrate/migration.js";
import { REASONS, type Reason } from "../../vocabulary/reasons/index.js";
import { counted } from "../../wording.js";
import { callsForAction } from "../overview.js";
import type { Report } from "../report.js";
import type { Context } from "./context.js";
import { type Markup, markup, prose } from "./markup.js";

/** A minified file is one line. */
const LONGEST_LINE = 240;

/** For these the site itself is the blocker, and its line explains nothing. */
const WITHOUT_BLOCKER = new Set<Reason>(["not-chosen", "over-limit", "untested"]);

type Skipped = SkippedSite & { readonly transform: string };

/** Reasons that the user can act on come first, and then the commonest. */
export function skipGroups({ transforms }: Report): [Reason, Skipped[]][] {
  const skipped = transforms.flatMap((outcome) =>
    outcome.skipped.map((site) => ({ ...site, transform: outcome.name })),
  );
  return [...groupBy(skipped, ({ reason }) => reason)].sort(
    ([, a], [, b]) => Number(b.some(callsForAction)) - Number(a.some(callsForAction)) || b.length - a.length,
  );
}

export function skipCards(context: Context): Markup[] {
  return skipGroups(context.report).map(
    ([reason, sites]) => markup`<article class="card group" id="reason-${reason}" tabindex="-1">
<header><h3><a href="#reason-${reason}">${reason}</a></h3><span class="figures"><span class="tag">${counted(sites.length, "site")}</span></span></header>
<dl class="signature"><dt>Why</dt><dd>${prose(REASONS[reason].meaning)}</dd><dt>Remedy</dt><dd>${prose(REASONS[reason].remedy)}</dd></dl>
<ul class="skips">${sites.map((site) => skipItem(context, site))}</ul>
</article>
`,
  );
}

function skipItem(context: Context, site: Skipped): Markup {
  const { name, transform, reason, blocker, blockerLine = "", detail } = site;
  const start = blockerLine.length > LONGEST_LINE ? Math.max(0, blocker.column - LONGEST_LINE / 2) : 0;
  const line = blockerLine.slice(start, start + LONGEST_LINE).trim();
  const cause = markup`<div class="blocker"><small>Blocked at ${context.place(blocker)}</small><code class="source">${line}</code></div>`;
  return markup`<li class="item" ${context.facets([transform], [site.file], reason)}>
<div><code><b>${name}</b></code> <span class="tag">${transform}</span> ${context.place(site)}</div>
${!WITHOUT_BLOCKER.has(reason) && cause}${detail !== undefined && markup`<p class="detail">${detail}</p>`}
</li>`;
}
