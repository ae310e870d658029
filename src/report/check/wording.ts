import type { CheckOutcome, Finding } from "../../check/outcome.js";
import { unique } from "../../collections.js";
import { relative } from "../../files/paths.js";
import { type Invocation, commandLine } from "../../shell.js";
import { counted } from "../../wording.js";
import { unreadSentence } from "../report.js";

export function migrateCommand(finding: Finding, base: string, { program, flags }: Invocation): string | undefined {
  const invocation = { program, paths: [relative(base, finding.file)], flags: { "--project": flags["--project"] } };
  return finding.isMigratable ? commandLine(invocation, "migrate") : undefined;
}

export function withAdvice(finding: Finding, base: string, invocation: Invocation): string {
  const command = migrateCommand(finding, base, invocation);
  return command ? `${finding.message} Worth a try: ${command}` : finding.message;
}

/** What the verdict does not cover. */
export function notices({ newlyVisible, unread }: CheckOutcome, invocation: Invocation): string[] {
  const accept = commandLine(invocation, "check", { "--update-baseline": true, "--format": undefined });
  const files = unique(newlyVisible.map(({ file }) => file));
  const visible = `Newly visible: ${counted(newlyVisible.length, "finding")} in ${counted(files.length, "Vue or Svelte component")}. The baseline is from before components were read, so no finding in one fails the check yet. To accept these and fail on later ones: ${accept}`;
  return [newlyVisible.length > 0 ? visible : [], unreadSentence(unread) ?? []].flat();
}

export function verdictLines(outcome: CheckOutcome, cwd: string, invocation: Invocation): string[] {
  const { fresh, known, fixed, against } = outcome;
  const again = (flag: string): string => commandLine(invocation, "check", { [flag]: true, "--format": undefined });
  const found = fresh.length === 0 ? "No new findings" : counted(fresh.length, "new finding");
  if (against.kind === "since") return [`${found} since ${against.ref}.${fixed > 0 ? ` ${fixed} fixed.` : ""}`];
  const name = relative(cwd, against.file);
  if (against.kind === "updated") return [`Wrote ${name}: ${counted(known, "finding")} accepted, ${fixed} fixed.`];
  if (against.kind === "missing") {
    const advice = `There is no ${name}, so every finding is new. To accept today's and fail only on later ones: ${again("--update-baseline")}`;
    return fresh.length > 0 ? [`${found}.`, advice] : [`${found}.`];
  }
  const verdict = `${found}. ${known} in ${name}, ${fixed} fixed.`;
  if (against.kind === "pruned") return [verdict, `Removed ${counted(fixed, "fixed finding")} from ${name}.`];
  return fixed > 0 ? [verdict, `To drop the fixed ones from it: ${again("--prune-baseline")}`] : [verdict];
}
