import { contains } from "../analysis/syntax.js";
import { ts } from "../compiler.js";
import type { Span } from "./code.js";

/** The comments inside a node that are not inside one of the parts that a rewrite keeps. */
export function commentsIn(node: ts.Node, kept: readonly ts.Node[] = []): Span[] {
  const file = node.getSourceFile();
  const start = node.getStart();
  if (!/\/[/*]/.test(file.text.slice(start, node.end))) return [];
  const found = new Map<number, Span>();
  const visit = (at: ts.Node): void => {
    const before = [
      ...(ts.getTrailingCommentRanges(file.text, at.pos) ?? []),
      ...(ts.getLeadingCommentRanges(file.text, at.pos) ?? []),
    ];
    for (const { pos, end } of ts.isJsxText(at) ? [] : before) if (pos >= start) found.set(pos, { start: pos, end });
    if (ts.isJSDoc(at) || kept.some((part) => contains(part, at))) return;
    for (const child of at.getChildren(file)) if (!ts.isJSDoc(child)) visit(child);
  };
  visit(node);
  return [...found.values()].sort((a, b) => a.start - b.start);
}

export function hasComments(node: ts.Node, kept: readonly ts.Node[] = []): boolean {
  return commentsIn(node, kept).length > 0;
}

/** Whether a comment stands above the statement or after it on its last line. */
export function isCommented(statement: ts.Node): boolean {
  const { text } = statement.getSourceFile();
  return (
    ts.getLeadingCommentRanges(text, statement.pos) !== undefined ||
    ts.getTrailingCommentRanges(text, statement.end) !== undefined
  );
}
