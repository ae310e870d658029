import { type FileChange, diffOf } from "../files/file-change.js";
import { unifiedLines } from "../files/hunks.js";
import { relative } from "../files/paths.js";
import { type Report, paint, printable } from "./report.js";
import { summaryReport } from "./summary.js";

export function textReport(report: Report): string {
  const diffs = report.files.map((change) => shownDiff(report.cwd, change));
  return [...diffs, summaryReport(report)].join("\n");
}

function shownDiff(cwd: string, change: FileChange): string {
  const { file, before, after, isRuntime } = change;
  const name = printable(relative(cwd, file));
  const header = `${paint.bold(`--- ${before === undefined ? "/dev/null" : `a/${name}`}`)}\n${paint.bold(`+++ b/${name}`)}\n`;
  if (isRuntime)
    return `${header}${paint.cyan(`The runtime, ${after.split("\n").length - 1} lines. --format patch shows it.`)}\n`;
  const colours = { "+": paint.green, "-": paint.red, "@": paint.cyan };
  const coloured = (line: string): string =>
    (colours[line.charAt(0) as keyof typeof colours] ?? String)(printable(line).slice(0, -1));
  return `${header}${unifiedLines(diffOf(change)).map(coloured).join("\n")}\n`;
}
