// The library's options, which are also the parsed flags of the CLI. Users compile against this file, so it imports no
// type of Node.js or of the compiler.
import type { RuleName, TargetName } from "../choices.js";

export interface Progress {
  /** `command` announces a run of the `tidy` or `test` command. */
  readonly kind: "phase" | "command" | "warning";
  readonly message: string;
}

/** An option that is not given comes from the nearest `unnull.config.json`. Paths are relative to `cwd`. */
export interface CommonOptions {
  /** Default: the process's working directory. */
  readonly cwd?: string | undefined;
  /** The files, folders or globs to work on. Default: the whole project. */
  readonly paths?: readonly string[] | undefined;
  /** One tsconfig or several. Default: the nearest. */
  readonly project?: string | readonly string[] | undefined;
  /** Globs of files that are never edited or reported. */
  readonly ignore?: readonly string[] | undefined;
  /** Stops the work. Whatever has been written by then is put back. */
  readonly signal?: AbortSignal | undefined;
  readonly onProgress?: ((progress: Progress) => void) | undefined;
}

export interface MigrateOptions extends CommonOptions {
  /** Apply the changes. Without it nothing is written. */
  readonly write?: boolean | undefined;
  /** With `write`: a shell command that is given the written files, to fix their style. */
  readonly tidy?: string | undefined;
  /** With `write`: a shell command. The changes that make it fail are withdrawn. */
  readonly test?: string | undefined;
  /** How often `test` may run. */
  readonly maxTestRuns?: number | undefined;
  /** A run of `test` that takes more seconds has failed. */
  readonly testTimeout?: number | undefined;
  /** Convert what gains most, within this many changed lines. */
  readonly limit?: number | undefined;
  /** Convert only these, named as in the report: `find`, `Shelf.top`, `src/a.ts#find`. */
  readonly pick?: readonly string[] | undefined;
  /** Convert all but these, and those that the config's `except` names. */
  readonly except?: readonly string[] | undefined;
  /** The transforms to run. */
  readonly only?: readonly string[] | undefined;
  /** Also make expected failures part of the signatures. */
  readonly throws?: boolean | undefined;
  /** With `throws`: these error classes and their subclasses, in place of the default. */
  readonly expectedErrors?: readonly string[] | undefined;
  /** Also convert what is exact but gains nothing. */
  readonly all?: boolean | undefined;
  /** Write `f().unwrap()` for `f()!`, which throws where the assertion was false. */
  readonly unwrapAssertions?: boolean | undefined;
  /** Also convert a published package's public API. */
  readonly includePublic?: boolean | undefined;
  /** Where the runtime file goes. */
  readonly runtime?: string | undefined;
  /** The library to migrate onto. */
  readonly target?: TargetName | undefined;
  /** Write over files with uncommitted changes. */
  readonly allowDirty?: boolean | undefined;
}

export interface CheckOptions extends CommonOptions {
  readonly rules?: readonly RuleName[] | undefined;
  /** For `expected-throw`: these error classes and their subclasses, in place of the default. */
  readonly expectedErrors?: readonly string[] | undefined;
  /** The baseline file. */
  readonly baseline?: string | undefined;
  /** Compare with the merge base of this git ref instead of a baseline. */
  readonly since?: string | undefined;
  /** Accept every finding, by writing the baseline. */
  readonly updateBaseline?: boolean | undefined;
  /** Remove fixed findings from the baseline, and add none. */
  readonly pruneBaseline?: boolean | undefined;
}
