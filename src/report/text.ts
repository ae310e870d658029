import type { FileChange } from "../files/file-change.js";
import { hunksOf, unifiedLines } from "../files/hunks.js";
import { relative } from "../files/paths.js";
import type { TransformOutcome } from "../migrate/migration.js";
import { REASONS } from "../vocabulary/reasons/index.js";
import { REVIEWS } from "../vocabulary/reviews.js";
import { type Report, counted, paint, printable, shownPlace, skipsByReason } from "./report.js";

export function textReport(report: Report): string {
  const diffs = report.files.map((change) => diffOf(report.cwd, change));
  const sections = [
    ...diffs,
    ...(report.explain ? report.transforms.map((outcome) => explanation(report, outcome)) : []),
    summary(report),
    nextSteps(report),
  ];
  return sections.filter(Boolean).join("\n");
}

function diffOf(cwd: string, { file, before, after, isRuntime }: FileChange): string {
  const name = printable(relative(cwd, file));
  const header = `${paint.bold(`--- ${before === undefined ? "/dev/null" : `a/${name}`}`)}\n${paint.bold(`+++ b/${name}`)}\n`;
  if (isRuntime)
    return `${header}${paint.cyan(`The runtime, ${after.split("\n").length - 1} lines. --format patch shows it.`)}\n`;
  const colours = { "+": paint.green, "-": paint.red, "@": paint.cyan };
  const coloured = (line: string): string =>
    (colours[line.charAt(0) as keyof typeof colours] ?? String)(printable(line).slice(0, -1));
  return `${header}${unifiedLines(hunksOf(before ?? "", after))
    .map(coloured)
    .join("\n")}\n`;
}

function explanation({ cwd }: Report, { name, skipped }: TransformOutcome): string {
  return skipped
    .map((site) => {
      const { meaning, remedy } = REASONS[site.reason];
      const heading = `${paint.bold(printable(shownPlace(cwd, site)))} ${printable(site.name)}: ${name} skipped, ${paint.yellow(site.reason)}`;
      const blocker = printable(`${shownPlace(cwd, site.blocker)}${site.detail ? `  ${site.detail}` : ""}`);
      return `${heading}\n  ${meaning}\n  blocker: ${blocker}\n  remedy:  ${remedy}\n`;
    })
    .join("\n");
}

export function summary({ transforms, cwd }: Report): string {
  const width = Math.max(...transforms.map(({ name }) => name.length));
  const lines = transforms.flatMap((outcome) => {
    const { name, converted, skipped, bridges, reviews } = outcome;
    const figures = [
      paint.green(`${converted.length} converted`),
      `${skipped.length} skipped`,
      counted(bridges.length, "bridge"),
      `${reviews.length} to review`,
    ];
    return [
      `${paint.bold(name.padEnd(width))}  ${figures.join(", ")}`,
      ...skipsByReason(outcome).map(
        ([reason, sites]) => `  ${String(sites.length).padStart(4)} ${paint.yellow(reason)}`,
      ),
      ...reviews.map((site) => `  review ${printable(shownPlace(cwd, site))}: ${REVIEWS[site.review]}`),
    ];
  });
  return `${lines.join("\n")}\n`;
}

function nextSteps({ files, transforms, otherTargets, isWritten, explain, command }: Report): string {
  const changed = counted(files.length, "file");
  const hasSkips = transforms.some(({ skipped }) => skipped.length > 0);
  const lines = [
    files.length === 0
      ? "Nothing to change."
      : isWritten
        ? `Wrote ${changed}, with no new type error.`
        : `${changed} would change, with no new type error. Nothing was written.`,
    ...otherTargets.map((name) => `${name} is installed. To migrate onto it, add --target ${name}.`),
    ...(hasSkips && !explain ? [`Why each site was skipped: ${paint.bold(`${command} --explain`)}`] : []),
    ...(files.length === 0
      ? []
      : [
          isWritten
            ? `Next: run your tests, then ${paint.bold("unnull check --update-baseline")}`
            : `Next: ${paint.bold(`${command} --write`)}`,
        ]),
  ];
  return `${lines.join("\n")}\n`;
}
