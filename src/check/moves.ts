// Which new file is a file of the baseline under another name. With file-based routing, thousands of files have the same
// name and the same findings, so no step here compares every old file with every new one.
import { compareText, groupBy, unique } from "../collections.js";
import { type Entry, byCode, byScope } from "./outcome.js";

type Files = ReadonlyMap<string, readonly Entry[]>;

/** How many new files with one finding are tried for an old file at a time. */
const CANDIDATES = 8;

/** From each old name to its new one. A file that is gone hands its entries to one new file at most. */
export function movesBetween(gone: Files, added: Files): Map<string, string> {
  if (gone.size === 0 || added.size === 0) return new Map();
  const moves = new Moves(gone, added);
  const depth = [...gone.keys()].reduce((most, file) => Math.max(most, file.split("/").length), 0);
  // A file with the same folder name and file name is the likeliest, even if it was edited.
  for (let segments = depth; segments >= 2; segments--) moves.pairUnedited(segments);
  while (moves.pairEdited(2));
  for (const segments of [1, 0]) moves.pairUnedited(segments);
  while (moves.pairEdited(0));
  return moves.found;
}

/** `p1/page.ts` for two segments. */
function tailOf(file: string, segments: number): string {
  return segments === 0 ? "" : file.split("/").slice(-segments).join("/");
}

class Moves {
  readonly found = new Map<string, string>();
  /** The files that are not paired yet, sorted by path. */
  private readonly gone: Map<string, readonly Entry[]>;
  private readonly added: Map<string, readonly Entry[]>;
  private readonly contents: ReadonlyMap<string, string>;

  constructor(gone: Files, added: Files) {
    const sorted = (files: Files): Map<string, readonly Entry[]> =>
      new Map([...files].sort(([a], [b]) => compareText(a, b)));
    [this.gone, this.added] = [sorted(gone), sorted(added)];
    this.contents = new Map(
      [...this.gone, ...this.added].map(([file, entries]) => [file, entries.map(byCode).sort().join()]),
    );
  }

  /** Pairs the files that have the very same findings, and whose paths end alike. */
  pairUnedited(segments: number): void {
    const keyOf = (file: string): string => `${tailOf(file, segments)}\n${this.contents.get(file)}`;
    const twins = groupBy([...this.added.keys()].reverse(), keyOf);
    for (const from of this.gone.keys()) {
      const to = twins.get(keyOf(from))?.pop();
      if (to !== undefined) this.pair(from, to);
    }
  }

  /** Pairs the files that have a finding in common and whose paths end alike, the most alike first. Says whether it found any. */
  pairEdited(segments: number): boolean {
    const keysOf = ([file, entries]: [string, readonly Entry[]]): { file: string; key: string }[] =>
      unique(entries.map(byCode)).map((code) => ({ file, key: `${tailOf(file, segments)}\n${code}` }));
    const [olds, news] = [this.gone, this.added].map((files) => groupBy([...files].flatMap(keysOf), ({ key }) => key));
    const pairs = [...(olds ?? [])].flatMap(([key, sharing]) =>
      sharing.flatMap(({ file: from }, rank) =>
        around(news?.get(key) ?? [], rank).map(({ file: to }) => [`${from}\n${to}`, { from, to }] as const),
      ),
    );
    const scored = [...new Map(pairs).values()].map(({ from, to }) => ({ from, to, score: this.likeness(from, to) }));
    for (const { from, to } of scored.sort((a, b) => b.score - a.score))
      if (this.gone.has(from) && this.added.has(to)) this.pair(from, to);
    return scored.length > 0;
  }

  /** The number of findings in common. The same file name breaks a tie. */
  private likeness(from: string, to: string): number {
    const earlier = groupBy(this.gone.get(from) ?? [], byScope);
    const shared = (this.added.get(to) ?? []).filter((entry) => earlier.get(byScope(entry))?.pop());
    return shared.length + (tailOf(from, 1) === tailOf(to, 1) ? 0.5 : 0);
  }

  private pair(from: string, to: string): void {
    this.found.set(from, to);
    this.gone.delete(from);
    this.added.delete(to);
  }
}

/** A few items near an index. A renamed folder keeps its order, so the nth old file is likely the nth new one. */
function around<Item>(items: readonly Item[], index: number): readonly Item[] {
  const start = Math.max(0, Math.min(index - CANDIDATES / 2, items.length - CANDIDATES));
  return items.slice(start, start + CANDIDATES);
}
