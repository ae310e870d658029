// The outcome of a migration as plain data: all that reports and writing see.
import type { FileChange, FileChanges, FileDiff } from "../files/file-change.js";
import type { Place } from "../vocabulary/blocker.js";
import type { FailurePath } from "../vocabulary/failure-path.js";
import type { Reason } from "../vocabulary/reasons/index.js";
import type { Review } from "../vocabulary/reviews.js";
import type { UnreadKind } from "../workspace/unreadable.js";

export interface Site extends Place {
  readonly name: string;
}

export const keyOf = ({ file, line, column }: Place): string => `${file}:${line}:${column}`;

export interface ConvertedSite extends Site {
  /** The name by which `--pick` and `--except` select its change alone. */
  readonly selector: string;
}

export interface SkippedSite extends Site {
  readonly reason: Reason;
  readonly blocker: Place;
  readonly detail?: string;
  /** The line of source at the blocker, where the request `needsDetails`. */
  readonly blockerLine?: string;
}

export type ReviewSite = Place & { readonly review: Review };

export interface Signature {
  readonly before: string;
  readonly after: string;
  /** Whether the return type is written out in neither. `before` then ends in the one that the compiler infers. */
  readonly isInferred: boolean;
}

/** Lines of a file as it was. */
export interface EditedLines {
  readonly file: string;
  readonly firstLine: number;
  readonly lastLine: number;
  /** Whether they lie in the converted function or statement, and not in a caller. */
  readonly isOwn: boolean;
}

/** What leaving a change out does to another. One that no longer gains anything is still made if it is picked. */
export interface Consequence {
  readonly selector: string;
  readonly effect: "bridge" | "no-gain" | "impossible";
  readonly at: Place;
}

export interface ChangeDetails {
  readonly selector: string;
  readonly transform: string;
  readonly sites: readonly Site[];
  /** Handled uses minus bridges. A statement has none. */
  readonly gain: number | undefined;
  /** The signature of its first site, if that is a function. */
  readonly signature: Signature | undefined;
  readonly edits: readonly EditedLines[];
  readonly bridges: readonly Place[];
  readonly reviews: readonly ReviewSite[];
  /** Undefined where it shares a function with too many changes to work that out. */
  readonly ifLeftOut: readonly Consequence[] | undefined;
  /** Whether it became possible only through other changes. */
  readonly isFreed: boolean;
}

/** An `unwrap()` says whether it stands where the failure was thrown in any case, as in a controller. */
export type Bridge = Place & { readonly isAtBoundary?: boolean };

export type PlacedFailure = FailurePath<Site>;

export interface TransformOutcome {
  readonly name: string;
  readonly converted: readonly ConvertedSite[];
  readonly skipped: readonly SkippedSite[];
  readonly bridges: readonly Bridge[];
  readonly reviews: readonly ReviewSite[];
  readonly failures: readonly PlacedFailure[];
  /** Empty unless the request `needsDetails`. */
  readonly details: readonly ChangeDetails[];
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
  /** The whole texts of `files`, where the request `needsTexts`. */
  readonly texts: readonly FileChange[] | undefined;
  readonly transforms: readonly TransformOutcome[];
  /** Installed libraries that could be the target, where none was chosen. */
  readonly otherTargets: readonly string[];
  readonly unread: readonly UnreadKind[];
  readonly failures: readonly PlacedFailure[];
  /** How many functions throw an expected failure, where `throws` was not run. */
  readonly throwers: number;
  /** How many of the written files the user's commands went on to change. Those changes are not type-checked. */
  readonly fixedByCommands?: number;
  readonly testing: Testing | undefined;
  readonly slice: Slice | undefined;
  /** Whether `--pick` has chosen the sites. */
  readonly isPicked: boolean;
}

export function changesOf({ root, texts }: Migration): FileChanges {
  if (!texts) throw new Error("the texts of the files were not asked for");
  return { root, files: texts };
}
