import type { Site, SkippedSite } from "../migrate/migration.js";
import type { Place } from "../vocabulary/blocker.js";
import { REASONS } from "../vocabulary/reasons/index.js";
import { REVIEWS } from "../vocabulary/reviews.js";
import { counted } from "../wording.js";
import { callsForAction, folderRows, remarks, topBlockers, wayOf } from "./overview.js";
import { allOf, byReason, printable, type Report, shownPlace } from "./report.js";

/** GitHub refuses a longer description. */
const MOST_CHARACTERS = 65_536;
const MOST_LISTED = 40;
const LONGEST_LITERAL = 300;
const FOLDER_HEADING = ["| Folder | Converted | Lines |", "| --- | ---: | ---: |"];

const fenceFor = (text: string, least: number): string =>
  "`".repeat(Math.max(least, ...(text.match(/`+/g) ?? []).map(({ length }) => length + 1)));

/** Text from the user's code, as a code span that no backtick, tag or mention in it can leave. */
function literal(whole: string): string {
  const text = (whole.length > LONGEST_LITERAL ? `…${whole.slice(-LONGEST_LITERAL)}` : whole).replace(/\s+/g, " ");
  const padding = text.includes("`") ? " " : "";
  return `${fenceFor(text, 1)}${padding}${text}${padding}${fenceFor(text, 1)}`;
}

/** Every list gets shorter until the whole fits. */
export function markdownReport(report: Report): string {
  if (report.explain) return description(report, Number.POSITIVE_INFINITY);
  for (let listed = MOST_LISTED; ; listed >>= 1) {
    const text = description(report, listed);
    if (text.length <= MOST_CHARACTERS || listed === 0) return text;
  }
}

function description(report: Report, most: number): string {
  const { cwd, files, transforms } = report;
  const at = (place: Place): string => literal(shownPlace(cwd, place));
  const listed = (items: readonly string[]): string[] =>
    items.length <= most ? [...items] : [...items.slice(0, most), `- and ${items.length - most} more`];
  const folded = (title: string, items: readonly string[]): string[] =>
    items.length > 0 ? [`<details><summary>${title}</summary>`, "", ...listed(items), "", "</details>", ""] : [];
  const item = (site: Site): string => `- ${literal(site.name)} at ${at(site)}`;
  const skip = ({ reason, detail = "", ...site }: SkippedSite): string =>
    reason === "test-failure"
      ? [item(site), fenceFor(detail, 3), ...printable(detail).split("\n"), fenceFor(detail, 3)].join("\n  ")
      : `${item(site)}, blocked by ${at(site.blocker)}`;

  const reviews = allOf(report, "reviews").map((site) => `- [ ] ${at(site)}: ${REVIEWS[site.review]}`);
  const skips = transforms.flatMap(({ name, skipped }) =>
    byReason(skipped.filter((site) => report.explain || callsForAction(site))).flatMap(([reason, sites]) => [
      `**${name}: ${literal(reason)}.** ${REASONS[reason].meaning} Remedy: ${REASONS[reason].remedy}`,
      "",
      ...folded(counted(sites.length, "site"), sites.map(skip)),
    ]),
  );
  const folders = folderRows(report).map(
    ({ name, converted, lines }) => `| ${literal(name).replaceAll("|", "\\|")} | ${converted} | ${lines} |`,
  );
  const blockers = topBlockers(report).map(
    ({ reason, place, sites }) =>
      `1. ${literal(reason)} at ${at(place)} holds back ${counted(sites.length, "site")}. ${REASONS[reason].remedy}`,
  );
  const failures = report.failures.map((failure) => `- ${literal(failure.error)} ${wayOf(failure, literal)}`);
  const section = (title: string, lines: readonly string[]): string[] =>
    lines.length > 0 ? [title, "", ...lines, ""] : [];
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
    ...transforms.flatMap(({ name, converted }) => folded(`Converted by ${name}`, converted.map(item))),
    ...section("### Failures in signatures", listed(failures)),
    ...section("### To review", listed(reviews)),
    ...section("### Left as it was", skips.slice(0, -1)),
    ...section("### By folder", folders.length > 0 ? [...FOLDER_HEADING, ...folders] : []),
    ...section("### What holds back most", blockers),
    ...remarks(report, literal).flatMap((remark) => [remark, ""]),
  ].join("\n");
}
