import { memoizeWeakly } from "../collections.js";
import type { Encoding } from "./encoding.js";
import { type Hunk, changedLines, hunksOf } from "./hunks.js";

export interface FileChange {
  readonly file: string;
  /** Undefined for a new file. */
  readonly before: string | undefined;
  readonly after: string;
  readonly encoding: Encoding;
  readonly isRuntime: boolean;
}

export interface FileChanges {
  /** The folder that holds the journal while they are written. */
  readonly root: string;
  readonly files: readonly FileChange[];
}

export const diffOf: (change: FileChange) => readonly Hunk[] = memoizeWeakly(({ before, after }) =>
  hunksOf(before ?? "", after),
);

/** The lines that a reviewer has to read: those added and removed, the runtime aside. */
export function linesChangedIn(files: readonly FileChange[]): number {
  return changedLines(files.filter(({ isRuntime }) => !isRuntime).flatMap(diffOf));
}
