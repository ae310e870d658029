import { type MigrateFormat, USUAL_MAX_TEST_RUNS } from "../choices.js";
import { UserError } from "../errors.js";
import type { Migration } from "../migrate/migration.js";
import type { MigrateRequest } from "../migrate/request.js";
import { following } from "./following.js";
import type { MigrateOptions } from "./options.js";
import type { Settings } from "./settings.js";
import type { RunJob } from "./thread/messages.js";

export interface Migrated extends Migration {
  readonly cwd: string;
  readonly isWritten: boolean;
  readonly warnings: readonly string[];
}

/** `format` decides how much of the outcome has to leave the thread. */
export async function runMigrate(
  options: MigrateOptions,
  { config, selection, pathFrom }: Settings,
  runJob: RunJob,
  format: MigrateFormat,
): Promise<Migrated> {
  refuseIdleOptions(options);
  const { write = false, test } = options;
  const request: MigrateRequest = {
    ...selection,
    only: options.only ?? config.only,
    throws: options.throws ?? config.throws ?? false,
    expectedErrors: options.expectedErrors ?? config.expectedErrors,
    all: options.all ?? config.all ?? false,
    unwrapAssertions: options.unwrapAssertions ?? config.unwrapAssertions ?? false,
    includePublic: options.includePublic ?? config.includePublic ?? false,
    runtime: pathFrom(options.runtime, config.runtime),
    target: options.target ?? config.target,
    limit: options.limit,
    pick: options.pick,
    except: options.except,
    configuredExcept: config.except,
    needsTexts: write || format === "patch",
    needsDetails: format === "html",
    maxTestRuns: test === undefined ? undefined : (options.maxTestRuns ?? USUAL_MAX_TEST_RUNS),
  };
  if (options.expectedErrors?.length === 0) throw new UserError("--expected-errors needs the name of a class.");
  if (options.expectedErrors && !request.throws && !request.only?.includes("throws"))
    throw new UserError("--expected-errors needs --throws.");
  const follower = following(options);
  const writing = { ...options, cwd: selection.cwd, allowDirty: options.allowDirty ?? config.allowDirty ?? false };
  const migration = write
    ? await (await import("./writing/apply.js")).apply(request, writing, runJob, follower)
    : await runJob("migrate", request, follower);
  return { ...migration, cwd: selection.cwd, isWritten: write, warnings: follower.warnings };
}

function refuseIdleOptions({ write, tidy, test, maxTestRuns, testTimeout }: MigrateOptions): void {
  for (const [flag, command, example] of [
    ["--test", test, "npm test"],
    ["--tidy", tidy, "npx eslint --fix"],
  ]) {
    if (command?.trim() === "") throw new UserError(`${flag} needs a command, such as ${flag} "${example}".`);
    if (command !== undefined && !write)
      throw new UserError(`${flag} runs the command on changed files, so it needs --write.`);
  }
  if (test === undefined && maxTestRuns !== undefined) throw new UserError("--max-test-runs needs --test.");
  if (test === undefined && testTimeout !== undefined) throw new UserError("--test-timeout needs --test.");
}
