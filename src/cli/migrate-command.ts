import { type MigrateFormat, type TargetName, MIGRATE_FORMATS, USUAL_MAX_TEST_RUNS } from "../choices.js";
import { UserError } from "../errors.js";
import { changesOf } from "../migrate/migration.js";
import { loadSettings } from "./config.js";
import type { Terminal } from "./terminal.js";

export interface MigrateFlags {
  readonly write?: boolean;
  readonly test?: string;
  readonly maxTestRuns?: number;
  readonly limit?: number;
  readonly project?: string[];
  readonly only?: string[];
  readonly all?: boolean;
  readonly unwrapAssertions?: boolean;
  readonly includePublic?: boolean;
  readonly runtime?: string;
  readonly target?: TargetName;
  readonly format?: MigrateFormat;
  readonly explain?: boolean;
  readonly allowDirty?: boolean;
}

export async function migrateCommand(
  paths: readonly string[],
  flags: MigrateFlags,
  args: readonly string[],
  terminal: Terminal,
): Promise<void> {
  refuseIdleTestFlags(flags);
  const { config, selection, pathFrom } = await loadSettings(terminal.cwd, paths, flags.project);
  const allowDirty = flags.allowDirty ?? config.allowDirty ?? false;
  const format = flags.format ?? MIGRATE_FORMATS.find((name) => name === config.format) ?? "text";
  const tester =
    flags.test === undefined
      ? undefined
      : (await import("./test-command.js")).testerFor(flags.test, selection.cwd, allowDirty);
  const [{ result, warnings }, { MIGRATE_REPORTS }, { shellWord }, { writeChanges }] = await Promise.all([
    terminal.runJob(
      "migrate",
      {
        ...selection,
        only: flags.only ?? config.only,
        all: flags.all ?? config.all ?? false,
        unwrapAssertions: flags.unwrapAssertions ?? config.unwrapAssertions ?? false,
        includePublic: flags.includePublic ?? config.includePublic ?? false,
        runtime: pathFrom(flags.runtime, config.runtime),
        target: flags.target ?? config.target,
        limit: flags.limit,
        needsTexts: flags.write === true || format === "patch",
        maxTestRuns: tester && (flags.maxTestRuns ?? USUAL_MAX_TEST_RUNS),
      },
      tester,
    ),
    import("../report/formats.js"),
    import("../report/report.js"),
    import("../files/write.js"),
  ]);
  if (flags.write) await writeChanges(changesOf(result), allowDirty);

  const where =
    format === "patch" &&
    !flags.write &&
    (await import("../report/patch.js")).patchWarning({ ...result, cwd: selection.cwd });
  if (where) terminal.complain(`unnull: warning: ${where}\n`);
  const command = ["unnull", ...asPreview(args)].map(shellWord).join(" ");
  const explain = flags.explain ?? config.explain ?? false;
  terminal.print(
    MIGRATE_REPORTS[format]({
      ...result,
      cwd: selection.cwd,
      isWritten: flags.write ?? false,
      explain,
      command,
      warnings,
    }),
  );
}

function refuseIdleTestFlags({ test, maxTestRuns, write }: MigrateFlags): void {
  if (test?.trim() === "") throw new UserError('--test needs a command, such as --test "npm test".');
  if (test !== undefined && !write)
    throw new UserError("--test runs the command on changed files, so it needs --write.");
  if (test === undefined && maxTestRuns !== undefined) throw new UserError("--max-test-runs needs --test.");
}

/** The arguments without those that write or explain. */
function asPreview(args: readonly string[]): string[] {
  const isValue = (at: number): boolean => /^--(test|max-test-runs)$/.test(args[at - 1] ?? "");
  return args.filter((word, at) => !/^--(write|explain|test|max-test-runs)(=|$)/.test(word) && !isValue(at));
}
