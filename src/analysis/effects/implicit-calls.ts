// The methods that syntax calls without naming them: `await job` calls `job.then`, `[...list]` its iterator.
import { ts } from "../../compiler.js";

export interface ImplicitCall {
  readonly receiver: ts.Node;
  /** `[Symbol.iterator]` goes by `@iterator`. */
  readonly names: readonly string[];
}

const ITERATION = ["@iterator", "@asyncIterator", "next", "return"];

export function implicitCallOf(node: ts.Node): ImplicitCall | undefined {
  if (ts.isAwaitExpression(node)) return { receiver: node.expression, names: ["then"] };
  if (ts.isArrayBindingPattern(node)) return { receiver: node, names: ITERATION };
  const iterates =
    ts.isForOfStatement(node) || ts.isSpreadElement(node) || (ts.isYieldExpression(node) && node.asteriskToken);
  if (iterates && node.expression) return { receiver: node.expression, names: ITERATION };
  if (ts.isTemplateSpan(node)) return { receiver: node.expression, names: ["toString", "@toPrimitive"] };
  const isDisposed = ts.isVariableDeclaration(node) && ts.getCombinedNodeFlags(node) & ts.NodeFlags.Using;
  return isDisposed ? { receiver: node, names: ["@dispose", "@asyncDispose"] } : undefined;
}
