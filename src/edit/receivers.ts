import { callOf, withWrappers } from "../analysis/syntax/expressions.js";
import { ts } from "../compiler.js";

/** Whether the value is called. `send()` has no `this` and `send.value()` has one, so neither can replace the other. */
export function isCallee(value: ts.Expression): boolean {
  const node = withWrappers(value);
  return callOf(node) !== undefined || (ts.isTaggedTemplateExpression(node.parent) && node.parent.tag === node);
}
