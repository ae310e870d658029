import type { Surroundings } from "../../migrate/migrate.js";
import type { Transform } from "../../plan/transform.js";
import type { Job } from "./messages.js";

/** Does a job, loading only what it needs. */
export async function perform(
  job: Job,
  loadTransforms: () => Promise<readonly Transform[]>,
  surroundings: Surroundings,
): Promise<unknown> {
  return job.name === "migrate"
    ? (await import("../../migrate/migrate.js")).migrate(job.request, await loadTransforms(), surroundings)
    : (await import("../../check/check.js")).check(job.request, surroundings.warn, surroundings.timings);
}
