// Matches today's findings with the accepted ones.
import { groupBy, unique } from "../collections.js";
import type { Entry } from "./outcome.js";

export interface Comparison<F extends Entry> {
  readonly fresh: F[];
  readonly known: F[];
  /** Accepted entries that match nothing any more. */
  readonly unmatched: Entry[];
}

const byScope = ({ rule, scope }: Entry): string => `${rule} ${scope}`;
const byCode = (entry: Entry): string => `${byScope(entry)} ${entry.hash}`;

export function compare<F extends Entry>(
  findings: readonly F[],
  accepted: readonly Entry[],
  exists: (file: string) => boolean,
): Comparison<F> {
  const [current, earlier] = [groupBy(findings, ({ file }) => file), groupBy(accepted, ({ file }) => file)];
  followMoves(current, earlier, exists);
  const results = unique([...current.keys(), ...earlier.keys()]).map((file) => {
    // Unchanged code is matched first, so that what is left over in a scope is the finding that is really new.
    const exact = pairUp(current.get(file) ?? [], earlier.get(file) ?? [], byCode);
    const loose = pairUp(exact.fresh, exact.unmatched, byScope);
    return { ...loose, known: [...exact.known, ...loose.known] };
  });
  return {
    fresh: results.flatMap(({ fresh }) => fresh),
    known: results.flatMap(({ known }) => known),
    unmatched: results.flatMap(({ unmatched }) => unmatched),
  };
}

function pairUp<F extends Entry>(
  findings: readonly F[],
  accepted: readonly Entry[],
  keyOf: (entry: Entry) => string,
): Comparison<F> {
  const available = groupBy(accepted, keyOf);
  const outcomes = groupBy(findings, (finding) => available.get(keyOf(finding))?.pop() !== undefined);
  return {
    fresh: outcomes.get(false) ?? [],
    known: outcomes.get(true) ?? [],
    unmatched: [...available.values()].flat(),
  };
}

/** A file that is gone hands its entries to one new file with much the same findings. A copy's original is not gone. */
function followMoves(
  current: ReadonlyMap<string, readonly Entry[]>,
  earlier: Map<string, Entry[]>,
  exists: (file: string) => boolean,
): void {
  const newcomers = groupBy(
    [...current].flatMap(([file, findings]) => (earlier.has(file) ? [] : findings)),
    byCode,
  );
  const baseName = (file: string): string => file.slice(file.lastIndexOf("/"));
  const moves = [...earlier].flatMap(([from, entries]) => {
    const targets = exists(from)
      ? []
      : new Set(entries.flatMap((entry) => newcomers.get(byCode(entry)) ?? []).map(({ file }) => file));
    return [...targets].map((to) => {
      const shared = pairUp(current.get(to) ?? [], entries, byScope).known.length;
      return { from, to, entries, score: shared + (baseName(from) === baseName(to) ? 0.5 : 0) };
    });
  });
  for (const { from, to, entries } of moves.sort((a, b) => b.score - a.score)) {
    if (earlier.has(from) && !earlier.has(to)) earlier.set(to, entries).delete(from);
  }
}
