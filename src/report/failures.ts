// Which error classes travel in the signatures, how far, and where each stops.
import { groupBy, unique } from "../collections.js";
import type { Bridge, PlacedFailure } from "../migrate/migration.js";
import { counted, someOf } from "../wording.js";
import { printable } from "./report.js";

const STOPS = { handled: "handled in", boundary: "thrown at a boundary in", bridged: "unwrapped in" };
const MOST_NAMES = 3;

/** "from 2 places through 3 functions; handled in put" */
export function wayOf(
  { thrownAt, through, stops }: PlacedFailure,
  shown: (name: string) => string = printable,
): string {
  const ends = [...groupBy(stops, ({ how }) => how)].map(([how, places]) => {
    const names = unique(places.map(({ at }) => shown(at.name)));
    return `${STOPS[how]} ${someOf(names, MOST_NAMES)}`;
  });
  const way = `from ${counted(thrownAt.length, "place")} through ${counted(through.length, "function")}`;
  return [way, ...ends].join("; ");
}

export function countedBridges(bridges: readonly Bridge[]): string {
  const atBoundary = bridges.filter(({ isAtBoundary }) => isAtBoundary).length;
  return counted(bridges.length, "bridge") + (atBoundary > 0 ? ` (${atBoundary} at a boundary)` : "");
}
