import type { CheckOutcome } from "../../check/outcome.js";
import { relative } from "../../files/paths.js";
import type { CheckReport } from "./json-shape.js";

export function jsonData({ fresh, known, fixed, against, warnings = [] }: CheckOutcome, cwd: string): CheckReport {
  return {
    version: 1,
    against: against.kind === "since" ? against : { ...against, file: relative(cwd, against.file) },
    summary: { new: fresh.length, known, fixed },
    findings: fresh.map(({ file, line, column, endLine, endColumn, rule, scope, message, isMigratable }) => ({
      file: relative(cwd, file),
      line,
      column,
      endLine,
      endColumn,
      rule,
      scope,
      message,
      migratable: isMigratable,
    })),
    warnings,
  };
}

export function jsonReport(outcome: CheckOutcome, cwd: string): string {
  return `${JSON.stringify(jsonData(outcome, cwd), undefined, 2)}\n`;
}
