// Matches today's findings with the accepted ones.
import { groupBy, unique } from "../collections.js";
import { movesBetween } from "./moves.js";
import { type Entry, type Finding, byCode, byScope } from "./outcome.js";

export interface Matching {
  readonly fresh: Finding[];
  readonly known: Finding[];
  /** Accepted entries that match nothing any more. */
  readonly unmatched: Entry[];
}

export function compare(
  findings: readonly Finding[],
  accepted: readonly Entry[],
  exists: (file: string) => boolean,
): Matching {
  const [current, earlier] = [groupBy(findings, ({ file }) => file), groupBy(accepted, ({ file }) => file)];
  const gone = new Map([...earlier].filter(([file]) => !current.has(file) && !exists(file)));
  const added = new Map([...current].filter(([file]) => !earlier.has(file)));
  for (const [from, to] of movesBetween(gone, added)) earlier.set(to, gone.get(from) ?? []).delete(from);
  const results = unique([...current.keys(), ...earlier.keys()]).map((file) => {
    // Unchanged code is matched first, so that what is left over in a scope is the finding that is really new.
    const exact = pairUp(current.get(file) ?? [], earlier.get(file) ?? [], byCode);
    const loose = pairUp(exact.fresh, exact.unmatched, byScope);
    const movable = groupBy(loose.fresh, ({ mayHaveMoved }) => mayHaveMoved);
    const moved = pairUp(movable.get(true) ?? [], loose.unmatched, ({ rule, hash }) => `${rule} ${hash}`);
    return {
      fresh: [...(movable.get(false) ?? []), ...moved.fresh],
      known: [...exact.known, ...loose.known, ...moved.known],
      unmatched: moved.unmatched,
    };
  });
  return {
    fresh: results.flatMap(({ fresh }) => fresh),
    known: results.flatMap(({ known }) => known),
    unmatched: results.flatMap(({ unmatched }) => unmatched),
  };
}

function pairUp(findings: readonly Finding[], accepted: readonly Entry[], keyOf: (entry: Entry) => string): Matching {
  const available = groupBy(accepted, keyOf);
  const outcomes = groupBy(findings, (finding) => available.get(keyOf(finding))?.pop() !== undefined);
  return {
    fresh: outcomes.get(false) ?? [],
    known: outcomes.get(true) ?? [],
    unmatched: [...available.values()].flat(),
  };
}
