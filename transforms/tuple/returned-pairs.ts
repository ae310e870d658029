// The places where a function's pairs are made.
import type { Analysis } from "../../src/analysis/semantics/analysis.js";
import { canReachEnd } from "../../src/analysis/semantics/completion.js";
import { dottedName, isMethodCall, isWrapper } from "../../src/analysis/syntax/expressions.js";
import {
  type Implementation,
  isInlineFunction,
  nameOf,
  returnStatements,
  returnedExpressions,
} from "../../src/analysis/syntax/functions.js";
import { ts } from "../../src/compiler.js";

export type Cells = ReadonlyMap<string, ts.Expression>;

export interface ReturnedPairs {
  /** Each literal pair, together with the casts around it. */
  readonly literals: { readonly node: ts.Expression; readonly cells: Cells }[];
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
    const cells = cellsOf(node);
    const isPromiseCall =
      ts.isCallExpression(node) && /^Promise\.(resolve|reject)$/.test(dottedName(node.expression) ?? "");
    const isChain =
      isMethodCall(node, /^(then|catch|finally)$/) && analysis.types.promisedBy(analysis.types.of(node)) !== undefined;
    if ((isPromiseCall || isChain) && node.typeArguments) returned.typed.push(node);
    if (cells) returned.literals.push({ node, cells });
    else if (ts.isParenthesizedExpression(node)) visit(node.expression);
    else if (ts.isConditionalExpression(node)) [node.whenTrue, node.whenFalse].forEach(visit);
    else if (isPromiseCall)
      node.arguments.slice(0, dottedName(node.expression) === "Promise.resolve" ? 1 : 0).forEach(visit);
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

function cellsOf(node: ts.Expression): Cells | undefined {
  if (isWrapper(node)) return cellsOf(node.expression);
  if (ts.isArrayLiteralExpression(node)) {
    const isPlain = node.elements.every((element) => !ts.isSpreadElement(element) && !ts.isOmittedExpression(element));
    return isPlain ? new Map(node.elements.map((element, at) => [String(at), element])) : undefined;
  }
  if (!ts.isObjectLiteralExpression(node)) return undefined;
  const cells = new Map<string, ts.Expression>();
  for (const property of node.properties) {
    const value = ts.isPropertyAssignment(property)
      ? property.initializer
      : ts.isShorthandPropertyAssignment(property)
        ? property.name
        : undefined;
    const key = nameOf(property);
    if (!value || key === undefined) return undefined;
    cells.set(key, value);
  }
  return cells;
}
