// What passes between the search and whoever runs the user's command.
import { createHash } from "node:crypto";
import type { FileChange, FileChanges } from "../../files/file-change.js";

/** The command is to be run with these files written. They are put back afterwards. */
export interface Trial extends FileChanges {
  readonly label: string;
  /** Whether the search ends on these files if the command passes. */
  readonly isLast: boolean;
}

export interface Verdict {
  readonly hasPassed: boolean;
  readonly output: string;
}

export type Tester = (trial: Trial) => Promise<Verdict>;

/** Two sets of changes can come to the same files. */
export function digestOf(files: readonly FileChange[]): string {
  return files
    .reduce((hash, { file, after }) => hash.update(`${file}\0${after}\0`), createHash("sha256"))
    .digest("hex");
}

const SHOWN_LINES = 30;
const SHOWN_CHARACTERS = 3_000;

export function endOf(output: string): string {
  return output
    .trimEnd()
    .split("\n")
    .slice(-SHOWN_LINES)
    .join("\n")
    .slice(-SHOWN_CHARACTERS)
    .replace(/^\s*\n/, "");
}
