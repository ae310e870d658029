import { distance } from "fastest-levenshtein";

/** The known name that was most likely meant. Giving only its end, as `top` for `Shelf.top`, counts as half a slip. */
export function nearest(given: string, known: Iterable<string>): string | undefined {
  const wanted = given.toLowerCase();
  let best: { name: string; slips: number } | undefined;
  for (const name of known) {
    const whole = name.toLowerCase();
    const slips = Math.min(distance(wanted, whole), distance(wanted, whole.slice(whole.lastIndexOf(".") + 1)) + 0.5);
    if (!best || slips < best.slips) best = { name, slips };
  }
  return best?.name;
}
