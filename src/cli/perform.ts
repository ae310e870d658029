import type { Transform } from "../plan/transform.js";
import type { Timings } from "../timings.js";
import type { Warn } from "../workspace/layout.js";
import type { Job } from "./messages.js";

/** Does a job, loading only what it needs. */
export async function perform(
  job: Job,
  loadTransforms: () => Promise<readonly Transform[]>,
  warn: Warn,
  timings: Timings,
): Promise<unknown> {
  return job.name === "migrate"
    ? (await import("../migrate/migrate.js")).migrate(job.request, await loadTransforms(), warn, timings)
    : (await import("../check/check.js")).check(job.request, warn, timings);
}
