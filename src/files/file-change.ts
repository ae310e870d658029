import type { Encoding } from "./encoding.js";
import { type Hunk, changedLines } from "./hunks.js";

export interface FileChange {
  readonly file: string;
  /** Undefined for a new file. */
  readonly before: string | undefined;
  readonly after: string;
  readonly encoding: Encoding;
  readonly isRuntime: boolean;
}

export interface FileChanges {
  /** The workspace's root. */
  readonly root: string;
  readonly files: readonly FileChange[];
}

/** A change as it is written. */
export interface Replacement {
  readonly file: string;
  readonly before: Buffer | undefined;
  readonly after: Buffer;
}

/** A change as a report shows it. */
export interface FileDiff {
  readonly file: string;
  readonly isNew: boolean;
  readonly hunks: readonly Hunk[];
  /** Set where the file is a runtime. */
  readonly runtime: { readonly lines: number } | undefined;
}

/** The lines that a reviewer has to read: those added and removed, the runtime aside. */
export function linesChangedIn(files: readonly FileDiff[]): number {
  return changedLines(files.filter(({ runtime }) => !runtime).flatMap(({ hunks }) => hunks));
}
