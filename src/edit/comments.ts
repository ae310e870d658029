import { ts } from "../compiler.js";
import type { Span } from "../vocabulary/span.js";
import { spanOf } from "./spans.js";

/** The comments inside a node that are not inside one of the parts that a rewrite keeps. */
export function commentsIn(node: ts.Node, kept: readonly (ts.Node | Span)[] = []): Span[] {
  const file = node.getSourceFile();
  const { text } = file;
  const whole = spanOf(node);
  if (!/\/[/*]/.test(text.slice(whole.start, whole.end))) return [];
  const spans = kept.map((part) => ("kind" in part ? spanOf(part) : part));
  const isKept = ({ start, end }: Span): boolean => spans.some((span) => span.start <= start && end <= span.end);

  const found = new Map<number, Span>();
  const visit = (at: ts.Node): void => {
    if (ts.isJsxText(at) || ts.isJSDoc(at)) return;
    const before = [
      ...(ts.getTrailingCommentRanges(text, at.pos) ?? []),
      ...(ts.getLeadingCommentRanges(text, at.pos) ?? []),
    ];
    for (const { pos, end } of before) if (pos >= whole.start) found.set(pos, { start: pos, end });
    if (!isKept(spanOf(at))) at.getChildren(file).forEach(visit);
  };
  visit(node);
  return [...found.values()].filter((comment) => !isKept(comment)).sort((a, b) => a.start - b.start);
}

export function hasComments(node: ts.Node, kept: readonly (ts.Node | Span)[] = []): boolean {
  return commentsIn(node, kept).length > 0;
}

/** Whether a comment stands above the statement or after it on its last line. */
export function isCommented(statement: ts.Node): boolean {
  const { start, end } = commentedSpanOf(statement);
  return start < statement.getStart() || end > statement.end;
}

/** The statement with the comments above it and after it on its last line. */
export function commentedSpanOf(statement: ts.Node): Span {
  const above = ts.getLeadingCommentRanges(statement.getSourceFile().text, statement.pos);
  return { start: above?.[0]?.pos ?? statement.getStart(), end: pastComments(statement) };
}

/** The end of the comments that follow an offset of the node's file on its line, or else the offset itself. */
export function pastComments(node: ts.Node, offset = node.end): number {
  return ts.getTrailingCommentRanges(node.getSourceFile().text, offset)?.at(-1)?.end ?? offset;
}

/** Where a first statement can go: after the block's brace and the comments on that line. */
export function afterBrace(block: ts.Block): number {
  return pastComments(block, block.getStart() + 1);
}
