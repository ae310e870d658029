import type { CheckOutcome, Finding } from "../../check/outcome.js";
import type { Invocation } from "../../shell.js";
import { paint, printable, shownPlace } from "../report.js";
import { migrateCommand, notices, verdictLines } from "./wording.js";

export function textReport(outcome: CheckOutcome, cwd: string, invocation: Invocation): string {
  const findings = outcome.fresh.map((finding) => {
    const command = migrateCommand(finding, cwd, invocation);
    const heading = `${paint.bold(printable(shownPlace(cwd, finding)))} ${paint.red(finding.rule)} ${printable(finding.message)}`;
    const advice = command ? [`  Worth a try: ${printable(command)}`] : [];
    return [heading, ...codeFrame(finding), ...advice, ""].join("\n");
  });
  const visible = outcome.newlyVisible.map((finding) =>
    printable(`${shownPlace(cwd, finding)} ${finding.rule} ${finding.message}`),
  );
  return `${[...findings, ...visible, ...notices(outcome, invocation), ...verdictLines(outcome, cwd, invocation)].join("\n")}\n`;
}

function codeFrame({ frame, line, column, endLine, endColumn }: Finding): string[] {
  const width = String(frame.firstLine + frame.lines.length).length;
  return frame.lines.flatMap((text, at) => {
    const number = frame.firstLine + at;
    const row =
      `${number === line ? paint.red(">") : " "} ${paint.dim(`${String(number).padStart(width)} |`)} ${printable(text)}`.trimEnd();
    const marker =
      text.slice(0, column - 1).replace(/[^\t]/g, " ") +
      paint.red("^".repeat(endLine === line ? Math.max(1, endColumn - column) : 1));
    return number === line && column <= text.length
      ? [row, `  ${paint.dim(`${" ".repeat(width)} |`)} ${marker}`]
      : [row];
  });
}
