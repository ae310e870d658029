import type { CheckOutcome, Finding } from "../../check/outcome.js";
import { relative } from "../../files/paths.js";
import { counted } from "../../wording.js";
import { shellWord } from "../report.js";

export function migrateCommand({ isMigratable, file }: Finding, base: string): string | undefined {
  return isMigratable ? `unnull migrate ${shellWord(relative(base, file))}` : undefined;
}

export function withAdvice(finding: Finding, base: string): string {
  const command = migrateCommand(finding, base);
  return command ? `${finding.message} Worth a try: ${command}` : finding.message;
}

export function verdictLines({ fresh, known, fixed, against }: CheckOutcome, cwd: string): string[] {
  const found = fresh.length === 0 ? "No new findings" : counted(fresh.length, "new finding");
  if (against.kind === "since") return [`${found} since ${against.ref}.${fixed > 0 ? ` ${fixed} fixed.` : ""}`];
  const name = relative(cwd, against.file);
  if (against.kind === "updated") return [`Wrote ${name}: ${counted(known, "finding")} accepted, ${fixed} fixed.`];
  if (against.kind === "missing") {
    return [
      `${found}.`,
      ...(fresh.length > 0
        ? [
            `There is no ${name}, so every finding is new. To accept today's and fail only on later ones: unnull check --update-baseline`,
          ]
        : []),
    ];
  }
  const pruning =
    against.kind === "pruned"
      ? [`Removed ${counted(fixed, "fixed finding")} from ${name}.`]
      : fixed > 0
        ? ["To drop the fixed ones from it: unnull check --prune-baseline"]
        : [];
  return [`${found}. ${known} in ${name}, ${fixed} fixed.`, ...pruning];
}
