// When the parts of a test file run: `describe`, the hooks, and the tests.
import { ts } from "../../../compiler.js";
import { TEST_BLOCKS, type TestBlock, ASSERTION } from "../../../frameworks/jest.js";
import { contains, descendants, isCallTo, isShortCircuit, rootOf } from "../../syntax/expressions.js";
import { flowOwnerOf, isAwaiting, isImplementation, isInlineFunction, ownNodes } from "../../syntax/functions.js";

export type Phase = TestBlock | "file" | "helper";

/** When this function or file runs. */
export function phaseOf(block: ts.Node): Phase {
  if (ts.isSourceFile(block)) return "file";
  const callee = ts.isCallExpression(block.parent) ? rootOf(block.parent.expression) : undefined;
  const name = callee && ts.isTaggedTemplateExpression(callee) ? rootOf(callee.tag) : callee;
  return (name && ts.isIdentifier(name) && TEST_BLOCKS.get(name.text)) || "helper";
}

/** The part of the file that a block's settings hold for: for a `before` hook its `describe`, otherwise the block itself. */
export function scopeOf(block: ts.Node): ts.Node {
  return phaseOf(block).startsWith("before") ? flowOwnerOf(block) : block;
}

export function testsWithin(root: ts.Node): ts.Node[] {
  return descendants(root).filter((node) => isInlineFunction(node) && phaseOf(node) === "test");
}

/** Whether the call runs whenever its block does, and before the block waits for or asserts anything after `since`. */
export function isArranged(call: ts.Expression, since: ts.Node): boolean {
  const block = flowOwnerOf(call);
  const body = isImplementation(block) ? block.body : block;
  const isBranch = (node: ts.Node): boolean =>
    ts.isConditionalExpression(node) ||
    isShortCircuit(node) ||
    (ts.isStatement(node) && !ts.isExpressionStatement(node) && !ts.isVariableStatement(node));
  const acts = (node: ts.Node): boolean => isAwaiting(node) || isCallTo(node, ASSERTION);
  const start = contains(body, since) ? since.end : body.pos;
  return (
    ts.findAncestor(call, (node) => (node === body ? "quit" : isBranch(node))) === undefined &&
    !ownNodes(body).some((node) => start <= node.pos && node.end <= call.pos && acts(node))
  );
}
