import { diffArrays } from "diff";

const CONTEXT = 3;
const LONGEST_SEARCH = 2_000;

export interface Hunk {
  readonly header: string;
  /** Each starts with ` `, `-` or `+`, and keeps its own line ending. */
  readonly lines: readonly string[];
}

/** A run of lines that differ, as line indexes. */
interface Gap {
  readonly oldStart: number;
  readonly oldEnd: number;
  readonly newStart: number;
  readonly newEnd: number;
}

const linesOf = (text: string): string[] => text.match(/[^\n]*\n|[^\n]+/g) ?? [];

export function hunksOf(beforeText: string, afterText: string): Hunk[] {
  const [before, after] = [linesOf(beforeText), linesOf(afterText)];
  const groups: Gap[][] = [];
  for (const gap of gapsBetween(before, after)) {
    const previous = groups.at(-1)?.at(-1);
    if (previous && gap.oldStart - previous.oldEnd <= 2 * CONTEXT) groups.at(-1)?.push(gap);
    else groups.push([gap]);
  }
  return groups.map((gaps) => hunkOf(gaps, before, after));
}

function hunkOf(gaps: readonly Gap[], before: readonly string[], after: readonly string[]): Hunk {
  const { oldStart = 0, newStart = 0 } = gaps[0] ?? {};
  const lead = Math.min(CONTEXT, oldStart);
  const marked = (mark: string, lines: readonly string[], start: number, end: number): string[] =>
    lines.slice(start, end).map((line) => mark + line);
  const lines = [
    ...marked(" ", before, oldStart - lead, oldStart),
    ...gaps.flatMap((gap, at) => [
      ...marked("-", before, gap.oldStart, gap.oldEnd),
      ...marked("+", after, gap.newStart, gap.newEnd),
      ...marked(" ", before, gap.oldEnd, gaps[at + 1]?.oldStart ?? gap.oldEnd + CONTEXT),
    ]),
  ];
  const side = (from: number, other: string): string => {
    const count = lines.filter((line) => !line.startsWith(other)).length;
    return `${count === 0 ? from : from + 1},${count}`;
  };
  return { header: `@@ -${side(oldStart - lead, "+")} +${side(newStart - lead, "-")} @@`, lines };
}

/** The search is quadratic in the number of differences, so lines that only one side has are left out of it. */
function gapsBetween(before: readonly string[], after: readonly string[]): Gap[] {
  const ids = new Map<string, number>();
  const idOf = (line: string): number => ids.get(line) ?? ids.set(line, ids.size).size - 1;
  const [oldIds, newIds] = [before.map(idOf), after.map(idOf)];
  const shared = (own: readonly number[], others: readonly number[]): number[] => {
    const isKnown = new Uint8Array(ids.size);
    for (const id of others) isKnown[id] = 1;
    return own.map((id, at) => (isKnown[id] ? at : -1)).filter((at) => at >= 0);
  };

  const gaps: Gap[] = [];
  let [oldStart, newStart] = [0, 0];
  const matched = (oldEnd: number, newEnd: number): void => {
    if (oldEnd > oldStart || newEnd > newStart) gaps.push({ oldStart, oldEnd, newStart, newEnd });
    oldStart = oldEnd + 1;
    newStart = newEnd + 1;
  };
  const search = (olds: number[], news: number[]): void => {
    const changes = diffArrays(
      olds.map((at) => oldIds[at]),
      news.map((at) => newIds[at]),
      { maxEditLength: LONGEST_SEARCH },
    );
    if (!changes) {
      search(olds.slice(0, olds.length >> 1), news.slice(0, news.length >> 1));
      return search(olds.slice(olds.length >> 1), news.slice(news.length >> 1));
    }
    let [oldAt, newAt] = [0, 0];
    for (const { added, removed, count } of changes) {
      for (let at = 0; at < count && !added && !removed; at++) matched(olds[oldAt + at] ?? 0, news[newAt + at] ?? 0);
      oldAt += added ? 0 : count;
      newAt += removed ? 0 : count;
    }
  };
  search(shared(oldIds, newIds), shared(newIds, oldIds));
  matched(before.length, after.length);
  return gaps;
}

/** `base` with the changes that lead to `one` and those that lead to `other`. Undefined where they overlap. */
export function merged(base: string, one: string, other: string): string | undefined {
  const lines = linesOf(base);
  const edits = [linesOf(one), linesOf(other)]
    .flatMap((side) => gapsBetween(lines, side).map((gap) => ({ ...gap, added: side.slice(gap.newStart, gap.newEnd) })))
    .sort((a, b) => a.oldStart - b.oldStart || a.oldEnd - b.oldEnd);
  let [text, done] = ["", 0];
  for (const { oldStart, oldEnd, added } of edits) {
    if (oldStart < done) return undefined;
    text += lines.slice(done, oldStart).join("") + added.join("");
    done = oldEnd;
  }
  return text + lines.slice(done).join("");
}

export function unifiedLines(hunks: readonly Hunk[]): string[] {
  const ended = (line: string): string => (line.endsWith("\n") ? line : `${line}\n\\ No newline at end of file\n`);
  return hunks.flatMap(({ header, lines }) => [`${header}\n`, ...lines.map(ended)]);
}

/** The lines that a diff adds and removes. */
export function changedLines(hunks: readonly Hunk[]): number {
  return hunks.flatMap(({ lines }) => lines).filter((line) => !line.startsWith(" ")).length;
}
