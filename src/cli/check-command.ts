import { runCheck } from "../api/check.js";
import type { CheckOptions } from "../api/options.js";
import { loadSettings } from "../api/settings.js";
import { type CheckFormat, CHECK_FORMATS } from "../choices.js";
import { relative } from "../files/paths.js";
import type { Invocation } from "../shell.js";
import { withProgress } from "./progress.js";
import { type Terminal, printReport } from "./terminal.js";

export interface CheckFlags extends CheckOptions {
  readonly format?: CheckFormat;
}

const FOUND_SOMETHING_NEW = 1;

export async function checkCommand(flags: CheckFlags, invocation: Invocation, terminal: Terminal): Promise<void> {
  const settings = await loadSettings({ ...flags, cwd: terminal.cwd });
  const { cwd } = settings.selection;
  const [outcome, { CHECK_REPORTS }] = await Promise.all([
    withProgress(terminal, (onProgress) => runCheck({ ...flags, onProgress }, settings, terminal.runJob)),
    import("../report/check/formats.js"),
  ]);
  const { fresh, against } = outcome;
  if (fresh.length > 0) terminal.setExitStatus(FOUND_SOMETHING_NEW);
  const format = flags.format ?? CHECK_FORMATS.find((name) => name === settings.config.format) ?? "text";
  const written = against.kind === "updated" || against.kind === "pruned" ? [relative(cwd, against.file)] : [];
  await printReport(terminal, written, () => CHECK_REPORTS[format](outcome, cwd, invocation));
}
