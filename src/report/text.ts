import type { FileDiff } from "../files/file-change.js";
import { unifiedLines } from "../files/hunks.js";
import { relative } from "../files/paths.js";
import { type Report, paint, printable } from "./report.js";
import { summaryReport } from "./summary.js";

export function textReport(report: Report): string {
  const diffs = report.files.map((diff) => shownDiff(report.cwd, diff));
  return [...diffs, summaryReport(report)].join("\n");
}

function shownDiff(cwd: string, { file, isNew, hunks, runtime }: FileDiff): string {
  const name = printable(relative(cwd, file));
  const header = `${paint.bold(`--- ${isNew ? "/dev/null" : `a/${name}`}`)}\n${paint.bold(`+++ b/${name}`)}\n`;
  if (runtime) return `${header}${paint.cyan(`The runtime, ${runtime.lines} lines. --format patch shows it.`)}\n`;
  const colours = { "+": paint.green, "-": paint.red, "@": paint.cyan };
  const coloured = (line: string): string =>
    (colours[line.charAt(0) as keyof typeof colours] ?? String)(printable(line).slice(0, -1));
  return `${header}${unifiedLines(hunks).map(coloured).join("\n")}\n`;
}
