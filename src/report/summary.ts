// The report without the diff: what was done, and what to do next.
import type { SkippedSite } from "../migrate/migration.js";
import { REASONS } from "../vocabulary/reasons/index.js";
import { NONE_NEEDED } from "../vocabulary/reasons/wording.js";
import { REVIEWS } from "../vocabulary/reviews.js";
import { counted } from "../wording.js";
import { callsForAction, countedBridges, folderRows, remarks, topBlockers, wayOf } from "./overview.js";
import { allOf, byReason, paint, printable, type Report, shownPlace } from "./report.js";

export function summaryReport(report: Report): string {
  const isExplained = ({ reason }: SkippedSite): boolean =>
    report.explain || report.isPicked ? !["over-limit", "not-chosen"].includes(reason) : reason === "test-failure";
  const sections = [
    ...report.transforms.flatMap(({ name, skipped }) =>
      skipped.filter(isExplained).map((site) => explanation(report.cwd, name, site)),
    ),
    figures(report),
    failureLines(report),
    folders(report),
    blockers(report),
    remarks(report, paint.bold),
    nextSteps(report),
  ];
  return sections
    .filter((lines) => lines.length > 0)
    .map((lines) => `${lines.join("\n")}\n`)
    .join("\n");
}

function explanation(cwd: string, transform: string, site: SkippedSite): string[] {
  const { meaning, remedy } = REASONS[site.reason];
  const heading = `${paint.bold(printable(shownPlace(cwd, site)))} ${printable(site.name)}: ${transform} skipped, ${paint.yellow(site.reason)}`;
  if (remedy === NONE_NEEDED) return [`${heading}. ${meaning}`];
  const detail = printable(site.detail ?? "");
  const cause =
    site.reason === "test-failure"
      ? detail.split("\n").map((line) => `  | ${line}`.trimEnd())
      : [`  blocker: ${printable(shownPlace(cwd, site.blocker))}  ${detail}`.trimEnd()];
  return [heading, `  ${meaning}`, ...cause, `  remedy:  ${remedy}`];
}

function figures({ transforms, cwd }: Report): string[] {
  const width = Math.max(...transforms.map(({ name }) => name.length));
  return transforms.flatMap(({ name, converted, skipped, bridges, reviews }) => {
    const counts = `${skipped.length} skipped, ${countedBridges(bridges)}, ${reviews.length} to review`;
    return [
      `${paint.bold(name.padEnd(width))}  ${paint.green(`${converted.length} converted`)}, ${counts}`,
      ...byReason(skipped.filter(callsForAction)).map(
        ([reason, sites]) => `  ${String(sites.length).padStart(4)} ${paint.yellow(reason)}`,
      ),
      ...reviews.map((site) => `  review ${printable(shownPlace(cwd, site))}: ${REVIEWS[site.review]}`),
    ];
  });
}

function failureLines({ failures }: Report): string[] {
  const lines = failures.map((failure) => `  ${paint.bold(printable(failure.error))} ${wayOf(failure)}`);
  return lines.length > 0 ? [paint.bold("Failures in signatures"), ...lines] : [];
}

function folders(report: Report): string[] {
  const rows = folderRows(report).map(
    ({ name, converted, lines }) =>
      `${String(converted).padStart(9)}  ${String(lines).padStart(6)}  ${printable(name)}`,
  );
  return rows.length > 0 ? [paint.bold("Converted   Lines  Folder"), ...rows] : [];
}

function blockers(report: Report): string[] {
  const lines = topBlockers(report).flatMap(({ reason, place, sites }) => [
    `  ${String(sites.length).padStart(4)} ${paint.yellow(reason)} at ${printable(shownPlace(report.cwd, place))}`,
    `       ${REASONS[reason].remedy}`,
  ]);
  return lines.length > 0 ? [paint.bold("What holds back most"), ...lines] : [];
}

function nextSteps(report: Report): string[] {
  const { files, otherTargets, isWritten, isPicked, explain, command, testing } = report;
  const changed = counted(files.length, "file");
  const skipped = allOf(report, "skipped");
  const isMoreToCome = skipped.some(({ reason }) => reason === "over-limit");
  const afterWriting = isMoreToCome
    ? "commit this slice, and run the same command again"
    : `commit, and guard the result with ${paint.bold(`${report.invocation.program} init`)}`;
  const next = isWritten ? `${testing ? "" : "run your tests, "}${afterWriting}` : paint.bold(`${command} --write`);
  const done = isWritten
    ? `Wrote ${changed}, with no new type error.`
    : `${changed} would change, with no new type error. Nothing was written.`;
  return [
    files.length === 0 ? "Nothing to change." : done,
    ...otherTargets.map((name) => `${name} is installed. To migrate onto it, add --target ${name}.`),
    ...(skipped.some(callsForAction) && !explain && !isPicked
      ? [`Why each site was skipped: ${paint.bold(`${command} --explain`)}`]
      : []),
    ...(files.length === 0 ? [] : [`Next: ${next}`]),
  ];
}
