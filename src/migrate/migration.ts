// The outcome of a migration as plain data: all that reports and writing see.
import type { FileChange, FileChanges, FileDiff } from "../files/file-change.js";
import type { Place } from "../vocabulary/blocker.js";
import type { Reason } from "../vocabulary/reasons/index.js";
import type { Review } from "../vocabulary/reviews.js";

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

export interface Testing {
  readonly runs: number;
  readonly maxRuns: number;
  /** Whether every change was either kept or blamed. */
  readonly isComplete: boolean;
  readonly isFlaky: boolean;
}

export interface Slice {
  readonly limit: number;
  /** The lines of the smallest change that is left, where that is over the limit. */
  readonly smallest: number | undefined;
}

export interface Migration {
  readonly root: string;
  readonly files: readonly FileDiff[];
  /** Of the same files, where the request `needsTexts`. */
  readonly texts: readonly FileChange[] | undefined;
  readonly transforms: readonly TransformOutcome[];
  /** Installed libraries that could be the target, where none was chosen. */
  readonly otherTargets: readonly string[];
  readonly testing: Testing | undefined;
  readonly slice: Slice | undefined;
}

export function changesOf({ root, texts }: Migration): FileChanges {
  if (!texts) throw new Error("the texts of the files were not asked for");
  return { root, files: texts };
}
