// What the formats of `migrate` share.
import { Chalk, type ChalkInstance, supportsColor } from "chalk";
import { groupBy } from "../collections.js";
import { relative } from "../files/paths.js";
import type { Migration, SkippedSite } from "../migrate/migration.js";
import type { Invocation } from "../shell.js";
import type { Place } from "../vocabulary/blocker.js";
import type { Reason } from "../vocabulary/reasons/index.js";

export interface Report extends Migration {
  readonly cwd: string;
  readonly isWritten: boolean;
  readonly explain: boolean;
  /** The command line of this run, without the flags that write or explain. */
  readonly command: string;
  readonly invocation: Invocation;
  readonly warnings: readonly string[];
}

export const paint: ChalkInstance = new Chalk({ level: process.env["NO_COLOR"] || !supportsColor ? 0 : 1 });

export function shownPlace(cwd: string, { file, line, column }: Place): string {
  return `${relative(cwd, file)}:${line}:${column}`;
}

/** The commonest reason first. */
export function byReason(skipped: readonly SkippedSite[]): [Reason, SkippedSite[]][] {
  return [...groupBy(skipped, ({ reason }) => reason)].sort((a, b) => b[1].length - a[1].length);
}

/** Code and file names must not be able to drive the terminal. */
export function printable(text: string): string {
  return text.replace(/[^\P{Cc}\t\n]/gu, (character) => (character === "\r" ? "" : "\uFFFD"));
}
