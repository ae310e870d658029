import type { Place } from "../vocabulary/blocker.js";
import { REASONS } from "../vocabulary/reasons/index.js";
import { REVIEWS } from "../vocabulary/reviews.js";
import { type Report, counted, shownPlace, skipsByReason } from "./report.js";

/** GitHub cuts a description off at 65,536 characters. */
const LISTED_AT_MOST = 40;

/** Text from the user's code, as a code span that no backtick, pipe, tag or mention in it can leave. */
function literal(text: string): string {
  const fence = "`".repeat(Math.max(0, ...(text.match(/`+/g) ?? []).map(({ length }) => length)) + 1);
  const padding = text.includes("`") ? " " : "";
  return `${fence}${padding}${text.replace(/\s+/g, " ")}${padding}${fence}`;
}

export function markdownReport({ cwd, files, transforms, explain }: Report): string {
  const at = (place: Place): string => literal(shownPlace(cwd, place));
  const listed = (items: readonly string[]): string[] =>
    explain || items.length <= LISTED_AT_MOST
      ? [...items]
      : [...items.slice(0, LISTED_AT_MOST), `- and ${items.length - LISTED_AT_MOST} more`];
  const folded = (title: string, items: readonly string[]): string[] =>
    items.length > 0 ? [`<details><summary>${title}</summary>`, "", ...listed(items), "", "</details>", ""] : [];
  const reviews = transforms
    .flatMap((outcome) => outcome.reviews)
    .map((site) => `- [ ] ${at(site)}: ${REVIEWS[site.review]}`);
  const skips = transforms.flatMap((outcome) =>
    skipsByReason(outcome).flatMap(([reason, sites]) => [
      `**${outcome.name}: ${literal(reason)}.** ${REASONS[reason].meaning} Remedy: ${REASONS[reason].remedy}`,
      "",
      ...folded(
        counted(sites.length, "site"),
        sites.map((site) => `- ${literal(site.name)} at ${at(site)}, blocked by ${at(site.blocker)}`),
      ),
    ]),
  );
  return [
    "## Migrate to Option and Result",
    "",
    `Made by unnull. It changes ${counted(files.length, "file")} and adds no type error. A bridge is a place where a caller still needs the old value.`,
    "",
    "| Transform | Converted | Skipped | Bridges | To review |",
    "| --- | ---: | ---: | ---: | ---: |",
    ...transforms.map(
      ({ name, converted, skipped, bridges, reviews: marked }) =>
        `| ${name} | ${converted.length} | ${skipped.length} | ${bridges.length} | ${marked.length} |`,
    ),
    "",
    ...transforms.flatMap(({ name, converted }) =>
      folded(
        `Converted by ${name}`,
        converted.map((site) => `- ${literal(site.name)} at ${at(site)}`),
      ),
    ),
    ...(reviews.length > 0 ? ["### To review", "", ...listed(reviews), ""] : []),
    ...(skips.length > 0 ? ["### Left as it was", "", ...skips] : []),
  ].join("\n");
}
