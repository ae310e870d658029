// What `migrate --format json` prints and the library returns. It imports nothing, so that it compiles in any project.

/** The file is relative to the working directory, as it was before the migration. Both numbers count from 1. */
export interface ReportedPlace {
  readonly file: string;
  readonly line: number;
  readonly column: number;
}

export interface ReportedSite extends ReportedPlace {
  /** The name of the function, or of the function around the statement. */
  readonly name: string;
}

export interface ReportedConversion extends ReportedSite {
  /** The name by which `pick` and `except` select its change alone. */
  readonly selector: string;
}

export interface ReportedSkip extends ReportedSite {
  readonly reason: string;
  readonly message: string;
  readonly remedy: string;
  readonly blocker: ReportedPlace;
  readonly detail?: string;
}

export interface ReportedTransform {
  readonly name: string;
  readonly converted: readonly ReportedConversion[];
  readonly skipped: readonly ReportedSkip[];
  readonly skippedByReason: Readonly<Record<string, number>>;
  /** An `unwrap()` has `isAtBoundary` where the failure was thrown in any case, as in a controller. */
  readonly bridges: readonly (ReportedPlace & { readonly isAtBoundary?: boolean })[];
  readonly reviews: readonly (ReportedPlace & { readonly review: string; readonly message: string })[];
}

/** The way of one error class through the signatures. */
export interface ReportedFailure {
  readonly error: string;
  readonly thrownAt: readonly ReportedSite[];
  /** The functions that return it. */
  readonly through: readonly ReportedSite[];
  readonly stops: readonly { readonly at: ReportedSite; readonly how: "handled" | "boundary" | "bridged" }[];
  /** From a function to its caller, or to a stop. */
  readonly edges: readonly { readonly from: ReportedSite; readonly to: ReportedSite }[];
}

export interface ReportedFile {
  readonly file: string;
  readonly status: "created" | "modified";
  /** Unified hunks. */
  readonly diff: string;
}

export interface MigrateReport {
  readonly version: 1;
  readonly written: boolean;
  readonly files: readonly ReportedFile[];
  readonly transforms: readonly ReportedTransform[];
  /** Only where `throws` has converted something. */
  readonly failures?: readonly ReportedFailure[] | undefined;
  /** The lines added and removed, the runtime aside. */
  readonly changedLines: number;
  readonly slice?: { readonly limit: number; readonly smallestLeft?: number | undefined } | undefined;
  readonly test?:
    | { readonly runs: number; readonly maxRuns: number; readonly complete: boolean; readonly flaky: boolean }
    | undefined;
  /** Installed libraries that could be the target, if none was chosen. */
  readonly otherTargets: readonly string[];
  /** The files, by kind, whose code is neither converted nor checked. */
  readonly unread: readonly { readonly kind: string; readonly count: number }[];
  readonly warnings: readonly string[];
}
