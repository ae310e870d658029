// What an editor offers for a finding. A mend changes behaviour, so it is a choice and never an automatic fix.
import { siblingsOf } from "../../analysis/syntax/expressions.js";
import { ts } from "../../compiler.js";
import type { Span } from "../../vocabulary/span.js";

export interface TextEdit extends Span {
  /** The node that it replaces, or stands next to. */
  readonly node: ts.Node;
  readonly text: string;
}

export interface Mend {
  readonly description: string;
  readonly edits: readonly TextEdit[];
}

export function replaced(node: ts.Node, text: string): TextEdit {
  const guard = text.startsWith("(") && continuesLineAbove(node) ? ";" : "";
  return { node, start: node.getStart(), end: node.end, text: guard + text };
}

/** Without semicolons, `(await save()).unwrap()` would call what the line above ends in. */
function continuesLineAbove(node: ts.Node): boolean {
  const statement = ts.findAncestor(node, ts.isExpressionStatement);
  if (statement?.getStart() !== node.getStart()) return false;
  const siblings = siblingsOf(statement);
  const previous = siblings[siblings.indexOf(statement) - 1];
  return previous !== undefined && !previous.getText().endsWith(";") && !endsInBlock(previous);
}

function endsInBlock(statement: ts.Statement): boolean {
  let last = statement.getLastToken()?.parent;
  while (last && last !== statement && !ts.isExpression(last)) last = last.parent;
  return last === statement && statement.getText().endsWith("}");
}

/** The text of an expression, in parentheses if a `.member` could not follow it. */
export function asReceiver(node: ts.Expression): string {
  const isTight = ts.isLeftHandSideExpression(node) && !(ts.isNewExpression(node) && !node.arguments);
  return isTight ? node.getText() : `(${node.getText()})`;
}

/** A name that the node's text does not use. */
export function freshName(node: ts.Node, ...wanted: [string, ...string[]]): string {
  const words = new Set(node.getText().match(/[\w$]+/g));
  let name = wanted.find((candidate) => !words.has(candidate)) ?? wanted[0];
  while (words.has(name)) name += "_";
  return name;
}
