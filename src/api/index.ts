// `import { migrate, check } from "unnull"`. All that is exported here is kept in every later release.
import { UserError, isSystemError, messageOf } from "../errors.js";
import { TreeChanged } from "../files/write.js";
import type { CheckReport } from "../report/check/json-shape.js";
import { jsonData as checkData } from "../report/check/json.js";
import type { MigrateReport } from "../report/json-shape.js";
import { jsonData as migrateData } from "../report/json.js";
import { runCheck } from "./check.js";
import { runMigrate } from "./migrate.js";
import { CHECK_OPTIONS, MIGRATE_OPTIONS, refuseInvalid } from "./options-schema.js";
import type { CheckOptions, CommonOptions, MigrateOptions } from "./options.js";
import { type Settings, loadSettings } from "./settings.js";
import { runInOwnThread } from "./thread/job.js";

export { UserError as UnnullError } from "../errors.js";
export type { CheckOptions, CheckReport, MigrateOptions, MigrateReport };
export type { Progress } from "./options.js";

/** Resolves to what `unnull migrate --format json` prints. It writes only with `write: true`. */
export async function migrate(options: MigrateOptions = {}): Promise<MigrateReport> {
  refuseInvalid(MIGRATE_OPTIONS, options);
  return reported(options, async (settings) =>
    migrateData(await runMigrate(options, settings, runInOwnThread, "json")),
  );
}

/** Resolves to what `unnull check --format json` prints. New findings are a result, not an error. */
export async function check(options: CheckOptions = {}): Promise<CheckReport> {
  refuseInvalid(CHECK_OPTIONS, options);
  return reported(options, async (settings) =>
    checkData(await runCheck(options, settings, runInOwnThread), settings.selection.cwd),
  );
}

async function reported<Report>(options: CommonOptions, run: (settings: Settings) => Promise<Report>): Promise<Report> {
  const { signal } = options;
  try {
    signal?.throwIfAborted();
    // Through JSON, so that a field that the CLI leaves out is not there as `undefined`.
    return JSON.parse(JSON.stringify(await run(await loadSettings(options)))) as Report;
  } catch (error) {
    if (signal?.aborted && !(error instanceof TreeChanged)) throw signal.reason;
    throw isSystemError(error) ? new UserError(messageOf(error), { cause: error }) : error;
  }
}
