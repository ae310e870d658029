// What has become of each written file. Nothing records who saved it, so its text has to tell.
import { once } from "../../collections.js";
import { areSame, bytesOf } from "../disk.js";
import { decode, encode } from "../encoding.js";
import { hunksOf, merged } from "../hunks.js";
import type { JournalEntry } from "./journal.js";

export type FileState =
  /** As it was before the write. For a new file, that is absent. */
  | "original"
  /** Other text without the migration, as an editor saves from a buffer that it has not reloaded. */
  | "reverted"
  /** As unnull wrote it. */
  | "written"
  /** Written, and then changed without a new word, as by a formatter. Any change to a new runtime file counts as this. */
  | "formatted"
  /** Written, and then given new words. */
  | "edited"
  /** Written, and then with more or fewer calls of a function that the migrated lines call. */
  | "built-on"
  | "emptied"
  | "missing";

export interface Inspected extends JournalEntry {
  readonly current: Buffer | undefined;
  readonly state: FileState;
}

type Tally = ReadonlyMap<string, number>;

const WORD = /[\p{L}\p{N}_$]+/gu;
const CALLED_NAME = /[\p{L}\p{N}_$]+(?=\()/gu;
const MODULE_NAME = /\b(from|import)\s*["'][^"'\n]*["']/g;
/** Fixers add these: `import type`, `const` for `let`, `void` before a promise. */
const KEYWORDS = new Set(
  "as async await catch const else export for from function if import interface let override public readonly return type undefined void while".split(
    " ",
  ),
);

export function inspect(entries: readonly JournalEntry[]): Inspected[] {
  const changedCalls = once(() => calledInChangedLines(entries));
  return entries.map((entry) => {
    const current = bytesOf(entry.file);
    return { ...entry, current, state: stateOf(entry, current, changedCalls) };
  });
}

function stateOf(entry: JournalEntry, current: Buffer | undefined, changedCalls: () => ReadonlySet<string>): FileState {
  const { before, after } = entry;
  if (areSame(current, before)) return "original";
  if (!current) return "missing";
  if (areSame(current, after)) return "written";
  if (current.length === 0) return "emptied";
  if (!after) return "built-on";
  if (!before) return "formatted";
  if (holdsMigration(entry, current) === false) return "reverted";
  const [callsThen, callsNow] = [tally(after, CALLED_NAME), tally(current, CALLED_NAME)];
  if ([...changedCalls()].some((name) => callsThen.get(name) !== callsNow.get(name))) return "built-on";
  return gained(tally(after, WORD), tally(current, WORD)).size === 0 ? "formatted" : "edited";
}

/** Whether the text has most of the words that the migration added. Undefined where it added none. */
export function holdsMigration({ before, after }: JournalEntry, text: Buffer): boolean | undefined {
  if (!before || !after || after.equals(text)) return !areSame(before, text);
  const original = tally(before, WORD);
  const [added, present] = [gained(original, tally(after, WORD)), gained(original, tally(text, WORD))];
  const balance = [...added].reduce(
    (sum, [word, count]) => sum + 2 * Math.min(count, present.get(word) ?? 0) - count,
    0,
  );
  return added.size === 0 ? undefined : balance > 0;
}

/** The original with the same edits as the written file has had, unless they touch the migration's lines. */
export function editsOnOriginal({ before, after, current }: Inspected): Buffer | undefined {
  if (!before || !after || !current) return undefined;
  const { text, encoding } = decode(current);
  const both = merged(decode(after).text, decode(before).text, text);
  return both !== undefined && encoding.name === decode(before).encoding.name ? encode(both, encoding) : undefined;
}

function calledInChangedLines(entries: readonly JournalEntry[]): Set<string> {
  const lines = entries
    .flatMap(({ before, after }) => (before && after ? hunksOf(decode(before).text, decode(after).text) : []))
    .flatMap((hunk) => hunk.lines.filter((line) => line.startsWith("+")));
  return new Set(lines.flatMap((line) => line.match(CALLED_NAME) ?? []));
}

/** How often each word occurs, keywords and the names of modules aside. */
function tally(bytes: Buffer, pattern: RegExp): Tally {
  const counts = new Map<string, number>();
  for (const word of decode(bytes).text.replace(MODULE_NAME, "").match(pattern) ?? [])
    if (!KEYWORDS.has(word)) counts.set(word, (counts.get(word) ?? 0) + 1);
  return counts;
}

function gained(earlier: Tally, later: Tally): Tally {
  const differences = [...later].map(([word, count]) => [word, count - (earlier.get(word) ?? 0)] as const);
  return new Map(differences.filter(([, count]) => count > 0));
}
