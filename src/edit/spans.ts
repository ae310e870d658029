import type { ts } from "../compiler.js";
import type { Span } from "../vocabulary/span.js";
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
export function linesOf(text: string, statement: Span, removedUpTo: Map<number, number>): Span {
  const { start } = statement;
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
