import { type Migrated, runMigrate } from "../api/migrate.js";
import type { MigrateOptions } from "../api/options.js";
import { loadSettings } from "../api/settings.js";
import { type MigrateFormat, MIGRATE_FORMATS } from "../choices.js";
import { UserError } from "../errors.js";
import { readText } from "../files/encoding.js";
import { absolute, relative } from "../files/paths.js";
import { type Flags, type Invocation, commandLine } from "../shell.js";
import { withProgress } from "./progress.js";
import { type Terminal, printReport } from "./terminal.js";

export interface MigrateFlags extends MigrateOptions {
  readonly format?: MigrateFormat;
  readonly explain?: boolean;
}

/** The report suggests this run as a preview, with one flag added. */
const NOT_IN_PREVIEW: Flags = Object.fromEntries(
  ["--write", "--explain", "--tidy", "--test", "--max-test-runs", "--test-timeout"].map((flag) => [flag, undefined]),
);

export async function migrateCommand(flags: MigrateFlags, invocation: Invocation, terminal: Terminal): Promise<void> {
  const settings = await loadSettings({ ...flags, cwd: terminal.cwd });
  const { config, selection } = settings;
  const format = flags.format ?? MIGRATE_FORMATS.find((name) => name === config.format) ?? "text";
  const [pick, except] = [flags.pick, flags.except].map((names) =>
    names?.flatMap((name) => expanded(name, selection.cwd)),
  );
  const run = (signal?: AbortSignal): Promise<Migrated> =>
    withProgress(
      terminal,
      (onProgress) => runMigrate({ ...flags, pick, except, signal, onProgress }, settings, terminal.runJob, format),
      signal !== undefined,
    );
  const [migrated, { MIGRATE_REPORTS }] = await Promise.all([
    flags.write ? interruptibly(run) : run(),
    import("../report/formats.js"),
  ]);

  const where = format === "patch" && !flags.write && (await import("../report/patch.js")).patchWarning(migrated);
  if (where) terminal.complain(`unnull: warning: ${where}\n`);
  const written = flags.write ? migrated.files.map(({ file }) => relative(migrated.cwd, file)) : [];
  const report = {
    ...migrated,
    explain: flags.explain ?? config.explain ?? false,
    invocation,
    command: commandLine(invocation, "migrate", NOT_IN_PREVIEW),
  };
  await printReport(terminal, written, () => MIGRATE_REPORTS[format](report));
}

/** `@choice.txt` stands for the names in that file, one on each line. */
function expanded(name: string, cwd: string): string[] {
  if (!name.startsWith("@")) return [name];
  const lines = readText(absolute(cwd, name.slice(1))).text.split("\n");
  return lines.map((line) => line.trim()).filter(Boolean);
}

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP", "SIGQUIT"] as const;

/** Keeps Ctrl-C and its like from ending the process while the action runs. They abort its signal instead. */
async function interruptibly<Result>(action: (signal: AbortSignal) => Promise<Result>): Promise<Result> {
  const controller = new AbortController();
  const interrupt = (name: string): void => controller.abort(new UserError(`Interrupted by ${name}.`));
  for (const name of SIGNALS) process.on(name, interrupt);
  try {
    return await action(controller.signal);
  } finally {
    for (const name of SIGNALS) process.off(name, interrupt);
  }
}
