import type { CheckOutcome, Finding } from "../../check/outcome.js";
import { relative } from "../../files/paths.js";
import type { CheckFinding, CheckReport } from "./json-shape.js";

export function jsonData(outcome: CheckOutcome, cwd: string): CheckReport {
  const { fresh, newlyVisible, unread, known, fixed, against, warnings = [] } = outcome;
  const asData = ({
    file,
    line,
    column,
    endLine,
    endColumn,
    rule,
    scope,
    message,
    isMigratable,
  }: Finding): CheckFinding => ({
    file: relative(cwd, file),
    line,
    column,
    endLine,
    endColumn,
    rule,
    scope,
    message,
    migratable: isMigratable,
  });
  return {
    version: 1,
    against: against.kind === "since" ? against : { ...against, file: relative(cwd, against.file) },
    summary: { new: fresh.length, known, fixed },
    findings: fresh.map(asData),
    newlyVisible: newlyVisible.map(asData),
    unread,
    warnings,
  };
}

export function jsonReport(outcome: CheckOutcome, cwd: string): string {
  return `${JSON.stringify(jsonData(outcome, cwd), undefined, 2)}\n`;
}
