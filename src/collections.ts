interface Table<K, V> {
  has(key: K): boolean;
  get(key: K): V | undefined;
  set(key: K, value: V): unknown;
}

export function remember<K, V>(store: Table<K, V>, key: K, compute: () => V): V {
  const known = store.get(key);
  if (known !== undefined || store.has(key)) return known as V;
  const value = compute();
  store.set(key, value);
  return value;
}

export function memoize<K, V>(compute: (key: K) => V): (key: K) => V {
  const known = new Map<K, V>();
  return (key) => remember(known, key, () => compute(key));
}

/** For a cache that outlives a run: it must not keep that run's trees alive. */
export function memoizeWeakly<K extends object, V>(compute: (key: K) => V): (key: K) => V {
  const known = new WeakMap<K, V>();
  return (key) => remember(known, key, () => compute(key));
}

export function once<V>(compute: () => V): () => V {
  const memoized = memoize<undefined, V>(compute);
  return () => memoized(undefined);
}

export function append<K, V>(groups: Map<K, V[]>, key: K, value: V): void {
  const group = groups.get(key);
  if (group) group.push(value);
  else groups.set(key, [value]);
}

export function groupBy<K, V>(items: Iterable<V>, keyOf: (item: V) => K): Map<K, V[]> {
  const groups = new Map<K, V[]>();
  for (const item of items) append(groups, keyOf(item), item);
  return groups;
}

export function unique<V>(items: Iterable<V>): V[] {
  return [...new Set(items)];
}

/** Of several items with one key, the last stays, in the place of the first. */
export function uniqueBy<V>(items: readonly V[], keyOf: (item: V) => unknown): V[] {
  return [...new Map(items.map((item) => [keyOf(item), item])).values()];
}

/** The items, unless one of them is undefined. */
export function allDefined<V>(items: readonly (V | undefined)[]): V[] | undefined {
  return items.includes(undefined) ? undefined : (items as V[]);
}

/** The starts, and all that `nextOf` leads to from them in any number of steps. */
export function closureOf<V>(starts: Iterable<V>, nextOf: (item: V) => Iterable<V>): Set<V> {
  const found = new Set(starts);
  for (const item of found) for (const next of nextOf(item)) found.add(next);
  return found;
}

/** The first result that is not undefined. */
export function firstOf<V, R>(items: Iterable<V>, attempt: (item: V) => R | undefined): R | undefined {
  for (const item of items) {
    const result = attempt(item);
    if (result !== undefined) return result;
  }
  return undefined;
}

/** In a list where `isPast` is false and then true, the index of the first true. */
export function partitionPoint<V>(items: readonly V[], isPast: (item: V) => boolean): number {
  let [low, high] = [0, items.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (isPast(items[middle] as V)) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** Orders by code unit, so that output is the same in every locale. */
export function compareText(a: string, b: string): number {
  return a < b ? -1 : a > b ? 1 : 0;
}
