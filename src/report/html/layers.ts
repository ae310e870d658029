// Lays out a graph in columns from left to right: each node stands one column past the last node that leads to it.
// Rows are those of a tree: a node is level with its first successor, and the others follow below.
import { groupBy } from "../../collections.js";

export interface Edge<Node> {
  readonly from: Node;
  readonly to: Node;
}

export interface Cell {
  readonly column: number;
  readonly row: number;
}

/** An edge that closes a cycle does not count, and so points backwards. */
export function cellsOf<Node>(nodes: readonly Node[], edges: readonly Edge<Node>[]): Map<Node, Cell> {
  const [outgoing, incoming] = [groupBy(edges, ({ from }) => from), groupBy(edges, ({ to }) => to)];
  const rows = new Map<Node, number>();
  const finished: Node[] = [];
  let row = 0;
  const visit = (node: Node): void => {
    rows.set(node, row);
    const own = row;
    for (const { to } of outgoing.get(node) ?? []) if (!rows.has(to)) visit(to);
    if (row === own) row++;
    finished.push(node);
  };
  for (const node of [...nodes.filter((it) => !incoming.has(it)), ...nodes]) if (!rows.has(node)) visit(node);

  const cells = new Map<Node, Cell>();
  for (const node of finished.toReversed()) {
    const before = (incoming.get(node) ?? []).flatMap(({ from }) => cells.get(from)?.column ?? []);
    cells.set(node, { column: 1 + Math.max(-1, ...before), row: rows.get(node) ?? 0 });
  }
  return cells;
}
