// The lines of a file's diff. Each added line is tied to the old line that it comes from, so that a change can be shown
// with its own lines alone.
import { diffArrays } from "diff";
import type { Hunk } from "../../files/hunks.js";
import { type Content, markup } from "./markup.js";

/** Text that differs in more words or lines than this is not compared any closer. */
const MOST_EDITS = 80;

export interface DiffRow {
  readonly kind: "same" | "removed" | "added";
  readonly text: string;
  /** In the file as it was. For an added row, that of the row which it replaces or follows. */
  line: number;
  /** The text with the words marked that the other side lacks. */
  content: Content;
}

export function rowsOf(hunks: readonly Hunk[]): DiffRow[] {
  return hunks.flatMap(({ header, lines }) => {
    let last = Math.max(0, Number(/\d+/.exec(header)?.[0]) - 1);
    const rows = lines.map((marked): DiffRow => {
      const kind = marked.startsWith("+") ? "added" : marked.startsWith("-") ? "removed" : "same";
      const text = marked.slice(1).replace(/\r?\n$/, "");
      return { kind, text, content: text, line: kind === "added" ? last : ++last };
    });
    let run: DiffRow[] = [];
    for (const row of rows) {
      if (row.kind !== "same") run.push(row);
      if (row.kind !== "same" && row !== rows.at(-1)) continue;
      if (run.length > 0) align(run);
      run = [];
    }
    return rows;
  });
}

/** Old rows and the new ones that stand for them. */
interface Pair {
  readonly removed: DiffRow[];
  readonly added: DiffRow[];
}

function align(run: readonly DiffRow[]): void {
  const [removed, added] = [run.filter(({ kind }) => kind === "removed"), run.filter(({ kind }) => kind === "added")];
  for (const pair of pairsOf(removed, added)) {
    const line = (pair.removed[0] ?? removed[0])?.line;
    for (const row of pair.added) row.line = line ?? row.line;
    if (pair.removed.length > 0 && pair.added.length > 0) markWords(pair);
  }
}

/** A pair starts at each two rows that are alike. */
function pairsOf(removed: DiffRow[], added: DiffRow[]): Pair[] {
  if (removed.length === added.length)
    return removed.map((row, at) => ({ removed: [row], added: added.slice(at, at + 1) }));
  const wordsOf = ({ text }: DiffRow): Set<string> => new Set(text.match(/[\w$]+/g));
  const parts = diffArrays(removed.map(wordsOf), added.map(wordsOf), {
    comparator: areAlike,
    maxEditLength: MOST_EDITS,
  });
  if (!parts) return [{ removed, added }];
  let pair: Pair = { removed: [], added: [] };
  const pairs = [pair];
  const [olds, news] = [removed.toReversed(), added.toReversed()];
  for (const part of parts) {
    for (let count = 0; count < part.count; count++) {
      if (!part.added && !part.removed) pairs.push((pair = { removed: [], added: [] }));
      if (!part.added) pair.removed.push(...olds.splice(-1));
      if (!part.removed) pair.added.push(...news.splice(-1));
    }
  }
  return pairs;
}

function areAlike(a: ReadonlySet<string>, b: ReadonlySet<string>): boolean {
  return 2 * [...a].filter((word) => b.has(word)).length > Math.min(a.size, b.size);
}

function markWords({ removed, added }: Pair): void {
  const WORD = /[\w$]+|\S/gu;
  const wordsOf = (rows: readonly DiffRow[]): string[] => rows.flatMap(({ text }) => text.match(WORD) ?? []);
  const [olds, news] = [wordsOf(removed), wordsOf(added)];
  // The words that both end in are left out, or `f(x())` to `f(x().y())` would mark `.y(` and the last `)`.
  const same = olds.findIndex((word, at) => word !== news[at]);
  while (Math.min(olds.length, news.length) > same && same >= 0 && olds.at(-1) === news.at(-1)) {
    olds.pop();
    news.pop();
  }
  const parts = diffArrays(olds, news, { maxEditLength: MOST_EDITS });
  if (!parts) return;
  const mark = (rows: readonly DiffRow[], own: "added" | "removed", other: "added" | "removed"): void => {
    const isNew = parts.flatMap((part) => (part[other] ? [] : part.value.map(() => part[own]))).values();
    for (const row of rows) {
      const spans: { start: number; end: number }[] = [];
      let wasNew = false;
      for (const { index, 0: word } of row.text.matchAll(WORD)) {
        const last = wasNew ? spans.pop() : undefined;
        wasNew = isNew.next().value === true;
        if (wasNew) spans.push({ start: last?.start ?? index, end: index + word.length });
        else if (last) spans.push(last);
      }
      row.content = [
        spans.map(({ start, end }, at) => [
          row.text.slice(spans[at - 1]?.end ?? 0, start),
          markup`<mark>${row.text.slice(start, end)}</mark>`,
        ]),
        row.text.slice(spans.at(-1)?.end ?? 0),
      ];
    }
  };
  mark(removed, "removed", "added");
  mark(added, "added", "removed");
}
