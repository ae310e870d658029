// What passes between the command line and the thread that does the work.
import type { CheckOutcome, CheckRequest } from "../check/outcome.js";
import type { Migration } from "../migrate/migration.js";
import type { MigrateRequest } from "../migrate/request.js";
import type { Trial } from "../migrate/testing/trial.js";

export interface Jobs {
  migrate: { request: MigrateRequest; result: Migration };
  check: { request: CheckRequest; result: CheckOutcome };
}

export type Job = { [Name in keyof Jobs]: { name: Name; request: Jobs[Name]["request"] } }[keyof Jobs];

export type Message =
  | { readonly type: "progress" | "warning" | "refusal"; readonly text: string }
  /** Answered with a `Verdict`. */
  | { readonly type: "trial"; readonly trial: Trial }
  | { readonly type: "result"; readonly result: unknown; readonly phases: Record<string, number> };
