import type { Encoding } from "./encoding.js";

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
