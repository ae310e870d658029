// What the summaries of all formats say.
import path from "node:path";
import { compareText, groupBy, unique } from "../collections.js";
import { linesChangedIn } from "../files/file-change.js";
import { relative } from "../files/paths.js";
import type { Bridge, PlacedFailure, SkippedSite } from "../migrate/migration.js";
import type { Place } from "../vocabulary/blocker.js";
import { type Reason, REASONS } from "../vocabulary/reasons/index.js";
import { NONE_NEEDED } from "../vocabulary/reasons/wording.js";
import { counted, someOf } from "../wording.js";
import { allOf, printable, type Report, unreadSentence } from "./report.js";

const FOLDERS_SHOWN = 15;
const BLOCKERS_SHOWN = 5;

/** The summary has a sentence of its own for each of these. */
const SAID_APART = new Set<Reason>(["no-gain", "not-chosen", "over-limit", "untested"]);

const needsNoAction = ({ reason }: SkippedSite): boolean => REASONS[reason].remedy === NONE_NEEDED;

export const callsForAction = (site: SkippedSite): boolean => !needsNoAction(site) && !SAID_APART.has(site.reason);

type Styled = (text: string) => string;

export interface FolderRow {
  readonly name: string;
  readonly converted: number;
  readonly lines: number;
}

/** The folders with the most changed lines, and one row for all the others. */
export function folderRows(report: Report): FolderRow[] {
  const folderOf = ({ file }: { file: string }): string => relative(report.cwd, path.dirname(file)) || ".";
  const converted = groupBy(allOf(report, "converted"), folderOf);
  const edited = report.files.filter(({ runtime }) => !runtime);
  const rows = [...groupBy(edited, folderOf)]
    .map(([name, changes]) => ({ name, converted: converted.get(name)?.length ?? 0, lines: linesChangedIn(changes) }))
    .sort((a, b) => b.lines - a.lines || compareText(a.name, b.name));
  if (rows.length <= FOLDERS_SHOWN + 1) return rows;
  const rest = rows.splice(FOLDERS_SHOWN);
  const total = (key: "converted" | "lines"): number => rest.reduce((sum, row) => sum + row[key], 0);
  return [...rows, { name: `${rest.length} other folders`, converted: total("converted"), lines: total("lines") }];
}

export interface TopBlocker {
  readonly reason: Reason;
  readonly place: Place;
  readonly sites: readonly SkippedSite[];
}

export function topBlockers(report: Report): TopBlocker[] {
  // `--include-public` lifts every `public-api` skip, so those count as one blocker.
  const causeOf = ({ reason, blocker }: SkippedSite): string =>
    reason === "public-api" ? reason : [reason, blocker.file, blocker.line, blocker.column].join();
  return [...groupBy(allOf(report, "skipped").filter(callsForAction), causeOf).values()]
    .flatMap((sites) => (sites[0] ? { reason: sites[0].reason, place: sites[0].blocker, sites } : []))
    .sort((a, b) => b.sites.length - a.sites.length)
    .slice(0, BLOCKERS_SHOWN);
}

/** What is left and why, a sentence for each kind. `flag` styles a flag or a reason code. */
export function remarks(report: Report, flag: Styled): string[] {
  const skipped = allOf(report, "skipped");
  const count = (reason: Reason): number => skipped.filter((site) => site.reason === reason).length;
  const harmless = [...groupBy(skipped.filter(needsNoAction), ({ reason }) => reason)].map(
    ([reason, sites]) => `${sites.length} ${flag(reason)}`,
  );
  return [
    harmless.length > 0 && `Right as they are: ${harmless.join(", ")}.`,
    count("no-gain") > 0 &&
      `${counted(count("no-gain"), "site")} would gain nothing (${flag("no-gain")}). To convert those too, add ${flag("--all")}.`,
    count("not-chosen") > 0 && `Left out by name: ${counted(count("not-chosen"), "site")} (${flag("not-chosen")}).`,
    unreadSentence(report.unread),
    report.throwers > 0 &&
      `An error class is thrown by ${counted(report.throwers, "function")}. To put such failures in the signatures, add ${flag("--throws")}.`,
    (report.fixedByCommands ?? 0) > 0 &&
      `Your command then changed ${counted(report.fixedByCommands ?? 0, "file")}. unnull has not type-checked that.`,
    ...sliceRemarks(report, count("over-limit"), flag),
    ...testRemarks(report, count("test-failure"), count("untested"), flag),
  ].filter((remark) => typeof remark === "string");
}

function sliceRemarks({ slice, files }: Report, left: number, flag: Styled): (string | false)[] {
  if (!slice) return [];
  const rest = left > 0 ? `Left for later slices: ${counted(left, "site")}.` : "Nothing is left for a later slice.";
  return [
    `This slice changes ${linesChangedIn(files)} of at most ${counted(slice.limit, "line")}. ${rest}`,
    slice.smallest !== undefined &&
      `The smallest change that is left takes ${counted(slice.smallest, "line")}: raise ${flag("--limit")} to that.`,
  ];
}

function testRemarks({ testing }: Report, failed: number, untested: number, flag: Styled): (string | false)[] {
  if (!testing) return [];
  const { runs, maxRuns, isComplete, isFlaky } = testing;
  return [
    `The test command ran ${counted(runs, "time")}, and has passed on the files as they are now.${failed > 0 ? ` Withdrawn because it failed: ${counted(failed, "site")}.` : ""}`,
    isFlaky && "The test command is flaky: it both passed and failed on the same files.",
    !isComplete &&
      runs >= maxRuns &&
      `That is all the runs that ${flag("--max-test-runs")} allows, so the largest state that passed was kept.`,
    untested > 0 && `Left untested: ${counted(untested, "site")}.`,
  ];
}

const STOPS = { handled: "handled in", boundary: "thrown at a boundary in", bridged: "unwrapped in" };
const MOST_NAMES = 3;

/** How far an error class travels, and where it stops: "from 2 places through 3 functions; handled in put" */
export function wayOf(
  { thrownAt, through, stops }: PlacedFailure,
  shown: (name: string) => string = printable,
): string {
  const ends = [...groupBy(stops, ({ how }) => how)].map(([how, places]) => {
    const names = unique(places.map(({ at }) => shown(at.name)));
    return `${STOPS[how]} ${someOf(names, MOST_NAMES)}`;
  });
  const way = `from ${counted(thrownAt.length, "place")} through ${counted(through.length, "function")}`;
  return [way, ...ends].join("; ");
}

export function countedBridges(bridges: readonly Bridge[]): string {
  const atBoundary = bridges.filter(({ isAtBoundary }) => isAtBoundary).length;
  return counted(bridges.length, "bridge") + (atBoundary > 0 ? ` (${atBoundary} at a boundary)` : "");
}
