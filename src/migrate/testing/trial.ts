// What passes between the search and whoever runs the user's command.
import type { FileChanges } from "../../files/file-change.js";

/** The command is to be run with these files written. They are put back afterwards. */
export interface Trial extends FileChanges {
  readonly label: string;
}

export interface Verdict {
  readonly hasPassed: boolean;
  readonly output: string;
}

export type Tester = (trial: Trial) => Promise<Verdict>;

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
