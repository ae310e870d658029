import { type MigrateFormat, type TargetName, MIGRATE_FORMATS } from "../choices.js";
import { loadSettings } from "./config.js";
import type { Terminal } from "./terminal.js";

export interface MigrateFlags {
  readonly write?: boolean;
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
  const { config, selection, pathFrom } = await loadSettings(terminal.cwd, paths, flags.project);
  const [{ result, warnings }, { MIGRATE_REPORTS }, { shellWord }, { writeChanges }] = await Promise.all([
    terminal.runJob("migrate", {
      ...selection,
      only: flags.only ?? config.only,
      all: flags.all ?? config.all ?? false,
      unwrapAssertions: flags.unwrapAssertions ?? config.unwrapAssertions ?? false,
      includePublic: flags.includePublic ?? config.includePublic ?? false,
      runtime: pathFrom(flags.runtime, config.runtime),
      target: flags.target ?? config.target,
    }),
    import("../report/formats.js"),
    import("../report/report.js"),
    import("../files/write.js"),
  ]);
  if (flags.write) await writeChanges(result, flags.allowDirty ?? config.allowDirty ?? false);

  const format = flags.format ?? MIGRATE_FORMATS.find((name) => name === config.format) ?? "text";
  const command = ["unnull", ...args.filter((word) => word !== "--write" && word !== "--explain")]
    .map(shellWord)
    .join(" ");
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
