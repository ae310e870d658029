import { ts } from "../compiler.js";
import type { Span } from "./code.js";
import { lineStart } from "./style.js";

const NEARBY = 200;

export function spanOf(node: ts.Node): Span {
  return { start: node.getStart(), end: node.end };
}

/**
 * What goes when a statement is removed: its lines if it has them to itself, and a blank line that would be left double
 * or first in its block.
 * `removedUpTo` holds, for the end of each run of lines removed so far, its start.
 */
export function linesOf(statement: ts.Node, removedUpTo: Map<number, number>): Span {
  const { text } = statement.getSourceFile();
  const start = docCommentOf(statement)?.pos ?? statement.getStart();
  const [rest = "", lineBreak] = /^[ \t]*(\r?\n)?/.exec(text.slice(statement.end, statement.end + NEARBY)) ?? [];
  const first = lineStart(text, start);
  if (!lineBreak) return { start, end: statement.end + rest.length };
  if (text.slice(first, start).trim() !== "") return { start, end: statement.end };

  const runStart = removedUpTo.get(first) ?? first;
  const lastEnd = statement.end + rest.length;
  const isSetApart = /^\s*$|[\n{][ \t]*\r?\n$/.test(text.slice(Math.max(0, runStart - NEARBY), runStart));
  const blank = isSetApart ? /^[ \t]*\r?\n/.exec(text.slice(lastEnd, lastEnd + NEARBY))?.[0] : undefined;
  const end = lastEnd + (blank?.length ?? 0);
  removedUpTo.set(end, runStart);
  return { start: first, end };
}

/** A type's doc comment describes nothing else. */
function docCommentOf(statement: ts.Node): ts.CommentRange | undefined {
  const { text } = statement.getSourceFile();
  const isType = ts.isTypeAliasDeclaration(statement) || ts.isInterfaceDeclaration(statement);
  const above = isType ? ts.getLeadingCommentRanges(text, statement.pos)?.at(-1) : undefined;
  if (!above || /\n\s*\n/.test(text.slice(above.end, statement.getStart()))) return undefined;
  const comment = text.slice(above.pos, above.end);
  return comment.startsWith("/**") && !/copyright|licen[cs]e/i.test(comment) ? above : undefined;
}
