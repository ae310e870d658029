// People go on working during a run. A call that is saved after the plan was made would not be migrated, so before the
// plan is kept, it is made again from the tree as it is now.
import fs from "node:fs";
import { UserError } from "../../errors.js";
import type { FileChange } from "../../files/file-change.js";
import { ignoredPaths } from "../../files/git.js";
import { relative } from "../../files/paths.js";
import { isTypedSource } from "../../files/source-kinds.js";
import { type Migration, changesOf } from "../../migrate/migration.js";
import type { MigrateRequest } from "../../migrate/request.js";
import { digestOf } from "../../migrate/testing/trial.js";
import { listFiles } from "../../workspace/listing.js";
import type { Follower, RunJob } from "../thread/messages.js";

export interface Planned {
  readonly request: MigrateRequest;
  /** When the run began, as `Date.now()` gives it. */
  readonly start: number;
  /** What would be written if no change were withdrawn by the tests. */
  readonly whole: readonly FileChange[];
  readonly kept: Migration;
}

export async function refuseIfStale(planned: Planned, runJob: RunJob, follower: Follower): Promise<void> {
  const { request, whole, kept } = planned;
  const saved = savedMeanwhile(planned);
  // Over a run with tests anything may change, even a dependency or a file that git ignores.
  if (saved.length === 0 && !kept.testing) return;

  const untested = { ...request, maxTestRuns: undefined, needsDetails: false };
  const comesTo = async (files: readonly FileChange[], pick: MigrateRequest["pick"]): Promise<boolean> => {
    try {
      const again = await runJob("migrate", { ...untested, pick }, follower);
      return digestOf(changesOf(again).files) === digestOf(files);
    } catch (error) {
      // A name or a path that no longer exists.
      if (error instanceof UserError && !follower.signal?.aborted) return false;
      throw error;
    }
  };
  const selectors = kept.transforms.flatMap(({ converted }) => converted.map(({ selector }) => selector));
  // A new function elsewhere makes the whole plan larger, but does the kept changes no harm.
  const holds = (await comesTo(whole, request.pick)) || (await comesTo(changesOf(kept).files, selectors));

  const names = saved
    .filter(isTypedSource)
    .map((file) => relative(request.cwd, file))
    .join(", ");
  if (!holds)
    throw new UserError(
      `${names || "The project"} changed during the run, and the plan no longer holds, so nothing was written. Run unnull again.`,
    );
  if (names && kept.testing)
    follower.warn(`Saved during the run: ${names}. The plan still holds, but the tests may have run before that.`);
}

/** The plan's own files are left out: trials write them, and they are compared byte for byte. */
function savedMeanwhile({ start, whole, kept: { root } }: Planned): string[] {
  const own = new Set(whole.map(({ file }) => file));
  return listFiles(root, new Set(ignoredPaths(root))).filter(
    (file) => !own.has(file) && (fs.statSync(file, { throwIfNoEntry: false })?.ctimeMs ?? start) >= start,
  );
}
