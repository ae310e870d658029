import { diffArrays } from "diff";

const CONTEXT = 3;
const LONGEST_SEARCH = 2_000;

export interface Hunk {
  readonly header: string;
  /** Each starts with ` `, `-` or `+`, and keeps its own line ending. */
  readonly lines: readonly string[];
}

const linesOf = (text: string): string[] => text.match(/[^\n]*\n|[^\n]+/g) ?? [];

export function hunksOf(beforeText: string, afterText: string): Hunk[] {
  const [before, after] = [linesOf(beforeText), linesOf(afterText)];
  const rows: { line: string; oldAt: number; newAt: number }[] = [];
  let [oldAt, newAt] = [0, 0];
  for (const [oldMatch, newMatch] of [...matchingLines(before, after), [before.length, after.length] as const]) {
    for (; oldAt < oldMatch; oldAt++) rows.push({ line: `-${before[oldAt]}`, oldAt, newAt });
    for (; newAt < newMatch; newAt++) rows.push({ line: `+${after[newAt]}`, oldAt, newAt });
    if (oldAt < before.length) rows.push({ line: ` ${before[oldAt]}`, oldAt: oldAt++, newAt: newAt++ });
  }

  const ranges: [number, number][] = [];
  rows.forEach(({ line }, at) => {
    const last = ranges.at(-1);
    if (line.startsWith(" ")) return;
    if (last && at - CONTEXT <= last[1]) last[1] = at + CONTEXT + 1;
    else ranges.push([Math.max(0, at - CONTEXT), at + CONTEXT + 1]);
  });
  return ranges.map(([start, end]) => {
    const lines = rows.slice(start, end).map(({ line }) => line);
    const side = (from: number, other: string): string => {
      const count = lines.filter((line) => !line.startsWith(other)).length;
      return `${count === 0 ? from : from + 1},${count}`;
    };
    return { header: `@@ -${side(rows[start]?.oldAt ?? 0, "+")} +${side(rows[start]?.newAt ?? 0, "-")} @@`, lines };
  });
}

/** The search is quadratic in the number of differences, so lines that only one side has are left out of it. */
function matchingLines(before: readonly string[], after: readonly string[]): (readonly [number, number])[] {
  const shared = (lines: readonly string[], others: readonly string[]): number[] => {
    const known = new Set(others);
    return lines.flatMap((line, at) => (known.has(line) ? at : []));
  };
  const ids = new Map<string | undefined, number>(before.map((line, at) => [line, at]));
  const match = (olds: number[], news: number[]): (readonly [number, number])[] => {
    const changes = diffArrays(
      olds.map((at) => ids.get(before[at])),
      news.map((at) => ids.get(after[at])),
      { maxEditLength: LONGEST_SEARCH },
    );
    if (!changes) {
      const [oldHalf, newHalf] = [olds.length >> 1, news.length >> 1];
      return [
        ...match(olds.slice(0, oldHalf), news.slice(0, newHalf)),
        ...match(olds.slice(oldHalf), news.slice(newHalf)),
      ];
    }
    let [oldAt, newAt] = [0, 0];
    return changes.flatMap(({ added, removed, count }) => {
      const pairs =
        added || removed
          ? []
          : olds.slice(oldAt, oldAt + count).map((line, at) => [line, news[newAt + at] ?? 0] as const);
      [oldAt, newAt] = [oldAt + (added ? 0 : count), newAt + (removed ? 0 : count)];
      return pairs;
    });
  };
  return match(shared(before, after), shared(after, before));
}

export function unifiedLines(hunks: readonly Hunk[]): string[] {
  return hunks.flatMap(({ header, lines }) => [
    `${header}\n`,
    ...lines.map((line) => (line.endsWith("\n") ? line : `${line}\n\\ No newline at end of file\n`)),
  ]);
}
