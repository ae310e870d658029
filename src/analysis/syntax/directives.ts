// "use server", "use cache", "use step": a compiler cuts such a function out, and serialises whatever crosses its edge.
import { ts } from "../../compiler.js";
import { known } from "../../frameworks/index.js";
import { isImplementation } from "./functions.js";

/** Whether a function or a file opens with a directive that is not known to leave values alone. */
export function isSerialisingBoundary(node: ts.Node): boolean {
  const body = isImplementation(node) ? node.body : node;
  if (!ts.isSourceFile(body) && (body === node || !ts.isBlock(body))) return false;
  for (const statement of body.statements) {
    if (!ts.isExpressionStatement(statement) || !ts.isStringLiteral(statement.expression)) return false;
    const { text } = statement.expression;
    if (text !== "use strict" && !known("inertDirectives").test(text)) return true;
  }
  return false;
}

/** Whether a function with such a directive stands between a variable and this read of it. */
export function isSerialisedOnTheWay(declaration: ts.Node, read: ts.Node): boolean {
  const boundary = ts.findAncestor(read, (node) => ts.isFunctionLike(node) && isSerialisingBoundary(node));
  return boundary !== undefined && !ts.findAncestor(declaration, (node) => node === boundary);
}
