// The places where a function's pairs are made.
import type { Analysis } from "../../../src/analysis/semantics/analysis.js";
import { canReachEnd, mayReachEnd } from "../../../src/analysis/semantics/completion.js";
import { isGlobalMember, isMethodCall } from "../../../src/analysis/syntax/expressions.js";
import {
  type Implementation,
  isImplementation,
  isInlineFunction,
  returnStatements,
  returnedExpressions,
} from "../../../src/analysis/syntax/functions.js";
import { ts } from "../../../src/compiler.js";
import { earlierBridgeOf } from "./earlier-bridge.js";
import { type Literal, literalOf, originOf } from "./literals.js";

export interface ReturnedPairs {
  readonly literals: Literal[];
  /** Anything else that is returned: the pair of another function, or something that cannot be followed. */
  readonly others: ts.Node[];
  /** Type arguments and callback annotations on the way, which spell the old pair. */
  readonly typed: (ts.CallExpression | ts.ArrowFunction | ts.FunctionExpression)[];
}

export function returnedPairsOf(analysis: Analysis, fn: Implementation): ReturnedPairs {
  const returned: ReturnedPairs = { literals: [], others: [], typed: [] };
  const visitFunction = (node: Implementation): void => {
    if (canReachEnd(analysis, node) || returnStatements(node).some(({ expression }) => !expression))
      returned.others.push(node);
    returnedExpressions(node).forEach(visit);
  };
  const visitCallback = (node: ts.Expression): void => {
    if (!isInlineFunction(node)) return void returned.others.push(node);
    if (node.type) returned.typed.push(node);
    visitFunction(node);
  };
  const visit = (node: ts.Expression): void => {
    const literal = literalOf(analysis.types, node);
    const isResolved = ts.isCallExpression(node) && isGlobalMember(node.expression, "Promise.resolve");
    const isPromiseCall =
      ts.isCallExpression(node) && (isResolved || isGlobalMember(node.expression, "Promise.reject"));
    const isChain =
      isMethodCall(node, /^(then|catch|finally)$/) && analysis.types.promisedBy(analysis.types.of(node)) !== undefined;
    if ((isPromiseCall || isChain) && node.typeArguments) returned.typed.push(node);
    if (literal) returned.literals.push(literal);
    else if (earlierBridgeOf(analysis.types, node)) returned.others.push(node);
    else if (ts.isParenthesizedExpression(node)) visit(node.expression);
    else if (ts.isConditionalExpression(node)) [node.whenTrue, node.whenFalse].forEach(visit);
    else if (isPromiseCall) node.arguments.slice(0, isResolved ? 1 : 0).forEach(visit);
    else if (isChain) {
      const step = node.expression.name.text;
      if (step !== "then") visit(node.expression.expression);
      if (step !== "finally") node.arguments.forEach(visitCallback);
    } else if (ts.isAwaitExpression(node) && isMethodCall(node.expression, /^(then|catch|finally)$/))
      visit(node.expression);
    else returned.others.push(node);
  };
  visitFunction(fn);
  return returned;
}

/** The functions' own literals and those of the functions whose pairs they pass on, as far as these can be followed. */
export function literalsBehind(
  analysis: Analysis,
  implementations: readonly Implementation[],
): { literals: Literal[]; areAll: boolean; hasOpenEnd: boolean } {
  const { types } = analysis;
  const pending = new Set(implementations);
  const found: ReturnType<typeof literalsBehind> = { literals: [], areAll: true, hasOpenEnd: false };
  for (const fn of pending) {
    const returned = returnedPairsOf(analysis, fn);
    found.literals.push(...returned.literals);
    found.hasOpenEnd ||= mayReachEnd(analysis, fn);
    for (const other of returned.others.filter(ts.isExpression)) {
      const origin = originOf(types, other);
      const bridge = earlierBridgeOf(types, origin);
      const callee = ts.isCallExpression(origin) ? types.calledBy(origin) : undefined;
      if (bridge) found.literals.push(bridge.ok.literal, bridge.err.literal);
      else if (callee && isImplementation(callee)) pending.add(callee);
      else found.areAll = false;
    }
  }
  return found;
}
