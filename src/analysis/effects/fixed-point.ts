// Answers a question about a function that depends on the answers for other functions, and through them on itself.
import { remember } from "../../collections.js";

/**
 * Memoizes `compute`, which may ask for other keys through the function that is returned. Every key starts at `least`
 * and is computed again whenever a value that it read has grown, so `compute` must never take anything back.
 * Only the keys that a question reaches are computed, and a long chain of calls needs no stack.
 */
export function fixedPoint<K extends object, V>(
  least: V,
  compute: (key: K) => V,
  isSame: (a: V, b: V) => boolean = Object.is,
): (key: K) => V {
  const entries = new Map<K, { value: V; readonly readers: Set<K> }>();
  const pending = new Set<K>();
  let current: K | undefined;

  const entryOf = (key: K): { value: V; readonly readers: Set<K> } =>
    remember(entries, key, () => {
      pending.add(key);
      return { value: least, readers: new Set() };
    });
  const settle = (): void => {
    for (current of pending) {
      pending.delete(current);
      const [entry, value] = [entryOf(current), compute(current)];
      if (isSame(entry.value, value)) continue;
      entry.value = value;
      for (const reader of entry.readers) pending.add(reader);
    }
    current = undefined;
  };
  return (key) => {
    const entry = entryOf(key);
    if (current) entry.readers.add(current);
    else settle();
    return entry.value;
  };
}
