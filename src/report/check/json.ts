import type { CheckOutcome, Finding } from "../../check/outcome.js";
import { relative } from "../../files/paths.js";
import type { CheckFinding, CheckReport } from "./json-shape.js";

export function jsonData(outcome: CheckOutcome, cwd: string): CheckReport {
  const { fresh, newlyVisible, unread, known, fixed, against, warnings = [] } = outcome;
  const asData = (finding: Finding): CheckFinding => {
    const { line, column, endLine, endColumn, rule, scope, message, isMigratable: migratable } = finding;
    return { file: relative(cwd, finding.file), line, column, endLine, endColumn, rule, scope, message, migratable };
  };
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
