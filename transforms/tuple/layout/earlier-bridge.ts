// What an earlier run wrote to hand a pair to code that it left alone:
// half(n).match({ ok: (value) => [null, value], err: (error) => [error, null] })
import type { Types } from "../../../src/analysis/semantics/types.js";
import { contains, descendants, isLiteral, isMethodCall } from "../../../src/analysis/syntax/expressions.js";
import { isAsync } from "../../../src/analysis/syntax/functions.js";
import { ts } from "../../../src/compiler.js";
import { type Literal, literalOf } from "./literals.js";
import type { Variant } from "./roles.js";

export interface Branch {
  readonly callback: ts.ArrowFunction;
  readonly literal: Literal;
}

export interface EarlierBridge extends Record<Variant, Branch> {
  readonly node: ts.CallExpression;
  /** The Result, or the promise of one. */
  readonly subject: ts.Expression;
  /** The `match` call and its receiver. They differ from the above in `load().then((result) => result.match(...))`. */
  readonly match: { readonly call: ts.Expression; readonly operand: ts.Expression };
}

/** Goes by the outline that all targets share: a call with two callbacks. `take-up.ts` checks the exact spelling. */
export function earlierBridgeOf(types: Types, node: ts.Expression): EarlierBridge | undefined {
  if (!ts.isCallExpression(node) || ts.isOptionalChain(node)) return undefined;
  if (isMethodCall(node, /^then$/)) {
    const [callback, ...others] = node.arguments;
    if (!callback || !ts.isArrowFunction(callback) || ts.isBlock(callback.body) || others.length > 0) return undefined;
    const inner = earlierBridgeOf(types, callback.body);
    return inner && isParameterOf(types, callback, inner.subject)
      ? { ...inner, node, subject: node.expression.expression }
      : undefined;
  }
  const [ok, err] = descendants(node, ts.isFunctionLike)
    .filter(ts.isArrowFunction)
    .slice(-2)
    .map((callback) => branchOf(types, callback));
  const call = ok && ts.findAncestor(ok.callback, ts.isCallExpression);
  const [first] = call?.arguments ?? [];
  if (!ok || !err || !call || !first || !ts.isPropertyAccessExpression(call.expression)) return undefined;
  const subject = contains(first, ok.callback) ? call.expression.expression : first;
  const isPromise = types.isThenable(types.of(subject));
  return isPromise ? undefined : { node, subject, ok, err, match: { call: node, operand: subject } };
}

/** An arrow function that only puts its parameter into a pair. */
function branchOf(types: Types, callback: ts.ArrowFunction): Branch | undefined {
  const literal = ts.isBlock(callback.body) || isAsync(callback) ? undefined : literalOf(types, callback.body);
  const filled = [...(literal?.entries.values() ?? [])].filter((entry) => !isLiteral(entry));
  const isPlain =
    filled.length === callback.parameters.length && filled.every((entry) => isParameterOf(types, callback, entry));
  return literal && isPlain ? { callback, literal } : undefined;
}

function isParameterOf(types: Types, { parameters }: ts.ArrowFunction, node: ts.Expression): boolean {
  const [parameter] = parameters;
  const isPlain = parameters.length === 1 && !parameter?.initializer && !parameter?.dotDotDotToken;
  return isPlain && ts.isIdentifier(node) && types.declarationOf(node) === parameter;
}
