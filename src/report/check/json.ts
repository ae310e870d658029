import type { CheckOutcome } from "../../check/outcome.js";
import { relative } from "../../files/paths.js";

export function jsonReport({ fresh, known, fixed, against }: CheckOutcome, cwd: string): string {
  const report = {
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
  };
  return `${JSON.stringify(report, undefined, 2)}\n`;
}
