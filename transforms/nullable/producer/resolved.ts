import { isGlobalMember } from "../../../src/analysis/syntax/expressions.js";
import { ts } from "../../../src/compiler.js";

/** The argument of `Promise.resolve(...)`. */
export function resolvedValue(
  node: ts.Expression,
): { call: ts.CallExpression; value: ts.Expression | undefined } | undefined {
  const isResolve = ts.isCallExpression(node) && isGlobalMember(node.expression, "Promise.resolve");
  return isResolve ? { call: node, value: node.arguments[0] } : undefined;
}
