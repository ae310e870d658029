// What the formats of `migrate` share.
import { Chalk, type ChalkInstance, supportsColor } from "chalk";
import { groupBy } from "../collections.js";
import { relative } from "../files/paths.js";
import type { Migration, SkippedSite, TransformOutcome } from "../migrate/migration.js";
import type { Invocation } from "../shell.js";
import type { Place } from "../vocabulary/blocker.js";
import type { Reason } from "../vocabulary/reasons/index.js";
import { counted } from "../wording.js";
import type { UnreadKind } from "../workspace/unreadable.js";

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

/** `Not read: 3 Astro files, 1 MDX file.` Undefined where there are none. */
export function unreadSentence(kinds: readonly UnreadKind[]): string | undefined {
  const files = kinds.map(({ kind, count }) => counted(count, `${kind} file`));
  return kinds.length > 0 ? `Not read: ${files.join(", ")}. Their code is neither converted nor checked.` : undefined;
}

export const asJson = (data: object): string => `${JSON.stringify(data, undefined, 2)}\n`;

/** The sites of one kind, over all transforms. */
export function allOf<Key extends "converted" | "skipped" | "bridges" | "reviews">(
  { transforms }: Report,
  key: Key,
): TransformOutcome[Key][number][] {
  return transforms.flatMap((outcome): readonly TransformOutcome[Key][number][] => outcome[key]);
}
