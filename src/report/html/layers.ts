// Lays out a graph in columns from left to right: each node stands one column past the last node that leads to it.
import { groupBy } from "../../collections.js";

export interface Edge<Node> {
  readonly from: Node;
  readonly to: Node;
}

export interface Cell {
  readonly column: number;
  readonly row: number;
}

/** The walk starts at the first nodes. An edge that closes a cycle does not count, and so points backwards. */
export function cellsOf<Node>(nodes: readonly Node[], edges: readonly Edge<Node>[]): Map<Node, Cell> {
  const [outgoing, incoming] = [groupBy(edges, ({ from }) => from), groupBy(edges, ({ to }) => to)];
  const seen = new Set<Node>();
  const finished: Node[] = [];
  const visit = (node: Node): void => {
    if (seen.has(node)) return;
    seen.add(node);
    for (const { to } of outgoing.get(node) ?? []) visit(to);
    finished.push(node);
  };
  nodes.forEach(visit);

  const columns = new Map<Node, number>();
  const sourcesOf = (node: Node): Node[] => (incoming.get(node) ?? []).map(({ from }) => from);
  for (const node of finished.toReversed())
    columns.set(node, 1 + Math.max(-1, ...sourcesOf(node).flatMap((source) => columns.get(source) ?? [])));

  // A node goes level with the highest node that leads to it, or else below the one before it in its column.
  const cells = new Map<Node, Cell>();
  for (const [column, own] of [...groupBy(seen, (node) => columns.get(node) ?? 0)].sort(([a], [b]) => a - b)) {
    const wishes = own.map((node) => {
      const rows = sourcesOf(node).flatMap((source) => cells.get(source)?.row ?? []);
      return { node, wish: rows.length > 0 ? Math.min(...rows) : 0 };
    });
    let row = -1;
    for (const { node, wish } of wishes.sort((a, b) => a.wish - b.wish)) {
      row = Math.max(row + 1, wish);
      cells.set(node, { column, row });
    }
  }
  return cells;
}
