import { type MigrateFormat, type TargetName, MIGRATE_FORMATS } from "../choices.js";
import { loadSettings } from "./config.js";
import { runJob } from "./job.js";

export interface MigrateFlags {
  readonly write?: boolean;
  readonly project?: string[];
  readonly only?: string[];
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
  worker: URL,
): Promise<void> {
  const { config, selection, pathFrom } = await loadSettings(paths, flags.project);
  const [{ result, warnings }, { MIGRATE_REPORTS }, { shellWord }, { writeChanges }] = await Promise.all([
    runJob(worker, "migrate", {
      ...selection,
      only: flags.only ?? config.only,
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
  process.stdout.write(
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
