// What `check --format json` prints and the library's `check()` gives. Fields may be added, and none is removed.
import type { RuleName } from "../../choices.js";

export interface CheckReport {
  readonly version: 1;
  /** What the findings were compared with. */
  readonly against:
    | { readonly kind: "since"; readonly ref: string }
    | { readonly kind: "baseline" | "missing" | "updated" | "pruned"; readonly file: string };
  readonly summary: { readonly new: number; readonly known: number; readonly fixed: number };
  /** The new ones. */
  readonly findings: readonly CheckFinding[];
  /** Findings in components, where the baseline is from before components were read. They do not fail the check. */
  readonly newlyVisible: readonly CheckFinding[];
  /** The kinds of file that hold code and are not read, such as `Astro`. */
  readonly unread: readonly { readonly kind: string; readonly count: number }[];
  readonly warnings: readonly string[];
}

/** Lines and columns count from 1. */
export interface CheckFinding {
  /** Relative to the folder that the command ran in. */
  readonly file: string;
  readonly line: number;
  readonly column: number;
  readonly endLine: number;
  readonly endColumn: number;
  readonly rule: RuleName;
  /** The named things around it: `Users.find`. */
  readonly scope: string;
  readonly message: string;
  /** Whether `unnull migrate` on its file is worth a try. */
  readonly migratable: boolean;
}
