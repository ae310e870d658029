import { remember } from "../../collections.js";

/** Things that belong together, directly or through others. Tying a to b and b to c puts all three in one group. */
export class Ties<T> {
  private readonly groups = new Map<T, T[]>();

  constructor(ties: Iterable<readonly T[]> = []) {
    for (const items of ties) this.tie(items);
  }

  tie(items: readonly T[]): void {
    const [first] = items;
    if (first === undefined) return;
    for (const item of items) {
      const [ours, theirs] = [this.groupOf(first), this.groupOf(item)];
      if (ours === theirs) continue;
      // Moving the smaller group keeps a thousand ties to one item cheap.
      const [larger, smaller] = ours.length >= theirs.length ? [ours, theirs] : [theirs, ours];
      for (const moved of smaller) {
        larger.push(moved);
        this.groups.set(moved, larger);
      }
    }
  }

  /** The item with all that is tied to it. Every item of a group gets the same array. */
  groupOf(item: T): T[] {
    return remember(this.groups, item, () => [item]);
  }

  /** Enough to reach the whole group in two steps: the first item leads to all the others, and they lead to it. */
  neighboursOf(item: T): readonly T[] {
    const group = this.groupOf(item);
    return group[0] === item ? group : group.slice(0, 1);
  }
}
