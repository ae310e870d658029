import { partitionPoint } from "../../collections.js";
import { ts } from "../../compiler.js";
import type { Span } from "../../vocabulary/span.js";

/**
 * The tree of a file as if it had only these ranges, with each node at its true position. A statement may go on in
 * the next range with its last token only.
 */
export function parseExcerpt(
  fileName: string,
  text: string,
  ranges: readonly Span[],
  settings: ts.CreateSourceFileOptions,
): ts.SourceFile {
  const file = ts.createSourceFile(fileName, ranges.map(({ start, end }) => text.slice(start, end)).join(""), settings);
  let length = 0;
  const joined = ranges.map(({ start, end }) => ({ distance: start - length, end: (length += end - start) }));
  for (const statement of [...file.statements, file.endOfFileToken]) {
    const at = Math.min(
      partitionPoint(joined, ({ end }) => end > statement.pos),
      joined.length - 1,
    );
    const { distance = 0, end = 0 } = joined[at] ?? {};
    const nextDistance = joined[at + 1]?.distance ?? distance;
    move(statement, (position) => position + (position <= end ? distance : nextDistance));
  }
  Object.assign(file.statements, { end: file.statements.at(-1)?.end ?? 0 });
  return Object.assign(file, { text, end: text.length });
}

function move(root: ts.Node, moved: (position: number) => number): void {
  const shift = (range: { pos: number; end: number }): void => {
    range.pos = moved(range.pos);
    range.end = moved(range.end);
  };
  const visit = (node: ts.Node): void => {
    shift(node);
    ts.forEachChild(node, visit, visitAll);
  };
  const visitAll = (nodes: ts.NodeArray<ts.Node>): void => {
    shift(nodes);
    nodes.forEach(visit);
  };
  visit(root);
}
