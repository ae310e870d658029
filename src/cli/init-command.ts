import { following } from "../api/following.js";
import { CONFIG_NAME, loadSettings } from "../api/settings.js";
import { readBaseline, writeBaseline } from "../check/baseline.js";
import type { CheckRequest, Finding } from "../check/outcome.js";
import { DEFAULT_RULES, GUARD_RULES } from "../choices.js";
import { unique } from "../collections.js";
import { absolute, folderOf, isFile, nearestFile, relative } from "../files/paths.js";
import { ciStep } from "../report/check/ci-step.js";
import { printable, shownPlace } from "../report/report.js";
import { commandLine, type Invocation } from "../shell.js";
import { counted } from "../wording.js";
import { missingSettings, spelled, writeSettings } from "./init-config.js";
import { eslintAdvice } from "./init-eslint.js";
import { withProgress } from "./progress.js";
import { printReport, type Terminal } from "./terminal.js";

export interface InitFlags {
  readonly project?: string[];
  readonly force?: boolean;
}

const LISTED_AT_MOST = 10;

export async function initCommand(flags: InitFlags, invocation: Invocation, terminal: Terminal): Promise<void> {
  const { config, selection, pathFrom } = await loadSettings({ ...flags, cwd: terminal.cwd });
  const { cwd } = selection;
  const rules = unique([...(config.rules ?? DEFAULT_RULES), ...GUARD_RULES]);
  const baseline = pathFrom(undefined, config.baseline);
  const request: CheckRequest = { ...selection, rules, baseline, action: "compare", since: undefined };
  const result = await withProgress(terminal, (onProgress) =>
    terminal.runJob("check", request, following({ onProgress })),
  );
  const { fresh, against } = result;
  if (against.kind === "since") throw new Error("init did not compare with a baseline");

  const lines: string[] = [];
  const written: string[] = [];
  let isHeldBack = false;
  /** A file that exists is changed only with --force. */
  const settle = (file: string, changes: readonly string[], write: () => void): void => {
    const [name, exists] = [relative(cwd, file), isFile(file)];
    if (exists && changes.length === 0) return void lines.push(`${name} needs no change.`);
    if (exists && !flags.force) isHeldBack = true;
    else {
      write();
      written.push(name);
    }
    const change = flags.force ? `Changed ${name}` : `${name} exists. --force would change it`;
    lines.push(`${exists ? change : `Wrote ${name}`}:`, ...changes.map((line) => `  ${line}`));
  };

  const home = folderOf(nearestFile(cwd, CONFIG_NAME) ?? against.file);
  const project = flags.project?.map((given) => relative(home, absolute(cwd, given)) || ".");
  const { settings, notes } = missingSettings(home, result.packages, config, { rules, project });
  const configFile = `${home}/${CONFIG_NAME}`;
  const shown = Object.entries(settings).map(([key, value]) => `"${key}": ${spelled(value)}`);
  settle(configFile, shown, () => writeSettings(configFile, settings));

  // With `since` in the config, `check` reads no baseline.
  if (config.since === undefined) {
    const isNew = against.kind === "missing";
    const accepted =
      isNew || fresh.length > 0 ? [`${counted(fresh.length, isNew ? "finding" : "more finding")} accepted`] : [];
    settle(against.file, accepted, () =>
      writeBaseline(against.file, [...(isNew ? [] : readBaseline(against.file, false)), ...fresh]),
    );
  }
  if (isHeldBack) notes.push(`To make those changes: ${commandLine(invocation, "init", { "--force": true })}`);
  const paragraphs = [
    lines,
    notes,
    likelyBugs(fresh, cwd),
    eslintAdvice(cwd, result.root),
    ciStep(home, config.since !== undefined),
  ];
  const report = `${printable(paragraphs.flatMap((part) => part.join("\n") || []).join("\n\n"))}\n`;
  await printReport(terminal, written, () => report);
}

/** Findings of the rules that find bugs are listed, because nobody looks at them again once they are in the baseline. */
function likelyBugs(findings: readonly Finding[], cwd: string): string[] {
  const bugs = findings.filter(({ rule }) => GUARD_RULES.some((name) => name === rule));
  if (bugs.length === 0) return [];
  const listed = bugs.slice(0, LISTED_AT_MOST).map((bug) => `  ${shownPlace(cwd, bug)} ${bug.rule} ${bug.message}`);
  const more = bugs.length - listed.length;
  return [
    `Worth mending now, ${counted(bugs.length, "likely bug")}:`,
    ...listed,
    ...(more > 0 ? [`  and ${more} more`] : []),
  ];
}
