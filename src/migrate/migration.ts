// The outcome of a migration as plain data: all that reports and writing see.
import type { Place } from "../plan/blocker.js";
import type { Reason, Review } from "../plan/reasons.js";
import type { Encoding } from "../workspace/encoding.js";

export interface FileChange {
  readonly file: string;
  /** Undefined for a new file. */
  readonly before: string | undefined;
  readonly after: string;
  readonly encoding: Encoding;
  readonly isRuntime: boolean;
}

export interface Site extends Place {
  readonly name: string;
}

export interface SkippedSite extends Site {
  readonly reason: Reason;
  readonly blocker: Place;
  readonly detail?: string;
}

export interface TransformOutcome {
  readonly name: string;
  readonly converted: readonly Site[];
  readonly skipped: readonly SkippedSite[];
  readonly bridges: readonly Place[];
  readonly reviews: readonly (Place & { readonly review: Review })[];
}

export interface Migration {
  readonly root: string;
  readonly files: readonly FileChange[];
  readonly transforms: readonly TransformOutcome[];
  /** Installed libraries that could be the target, where none was chosen. */
  readonly otherTargets: readonly string[];
  readonly rounds: number;
}
