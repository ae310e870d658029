// What passes between the main thread and the thread that does the work.
import type { CheckOutcome, CheckRequest } from "../../check/outcome.js";
import type { Migration } from "../../migrate/migration.js";
import type { MigrateRequest } from "../../migrate/request.js";
import type { Tester, Trial } from "../../migrate/testing/trial.js";

export interface Jobs {
  migrate: { request: MigrateRequest; result: Migration };
  check: { request: CheckRequest; result: CheckOutcome };
}

export type Job = { [Name in keyof Jobs]: { name: Name; request: Jobs[Name]["request"] } }[keyof Jobs];

/** What a job needs of whoever gave it. */
export interface Follower {
  readonly signal: AbortSignal | undefined;
  readonly tester?: Tester;
  warn(text: string): void;
  announce(phase: string): void;
}

export type RunJob = <Name extends keyof Jobs>(
  name: Name,
  request: Jobs[Name]["request"],
  follower: Follower,
) => Promise<Jobs[Name]["result"]>;

/** Asks the thread to give up its job, at its next phase or in place of a verdict. */
export const STOP = "stop";

export type Message =
  | { readonly type: "progress" | "warning" | "refusal"; readonly text: string }
  /** Answered with a `Verdict`. */
  | { readonly type: "trial"; readonly trial: Trial }
  | { readonly type: "result"; readonly result: unknown; readonly phases: Record<string, number> };
