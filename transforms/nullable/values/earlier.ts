// Recognises the library calls that an earlier run wrote where only one side had been converted.
import { absenceOf, isBinary, userOf, withoutParentheses } from "../../../src/analysis/syntax/expressions.js";
import { ts } from "../../../src/compiler.js";
import { hasComments } from "../../../src/edit/comments.js";
import { type LibraryUse, libraryUseAt } from "../../../src/libraries/index.js";
import type { Operation } from "../../../src/libraries/library.js";
import type { OptionTracker } from "../tracker.js";

export const UNWRAPPING: readonly Operation[] = ["toNull", "toUndefined", "unwrapOr", "unwrapOrElse"];

/** A call of the target's Option. */
export interface WrittenCall extends LibraryUse {
  readonly call: ts.CallExpression;
}

export function writtenAt(
  { plan, types }: OptionTracker,
  call: ts.Node,
  ...wanted: Operation[]
): WrittenCall | undefined {
  if (!ts.isCallExpression(call)) return undefined;
  const use = libraryUseAt(types.checker, call, ...wanted);
  return use?.wrapper === plan.option.wrapper ? { ...use, call } : undefined;
}

/** The expression that a plain arrow function gives. */
export function resultOf(callback: ts.Node): ts.Expression | undefined {
  const isPlain = ts.isArrowFunction(callback) && !callback.modifiers && !callback.type && !ts.isBlock(callback.body);
  return isPlain && !hasComments(callback, [callback.body]) ? (callback.body as ts.Expression) : undefined;
}

/** The library call whose callback gives this expression. */
export function writtenAround(
  tracker: OptionTracker,
  node: ts.Expression,
  operation: Operation,
): WrittenCall | undefined {
  const callback = userOf(node);
  const written = resultOf(callback) && writtenAt(tracker, callback.parent, operation);
  return written?.operands[1] === callback ? written : undefined;
}

/** The `Option.from(node)` that the node stands in. */
export function wrapAround(tracker: OptionTracker, node: ts.Expression): ts.CallExpression | undefined {
  const user = userOf(node);
  // true-myth gets an open generic with `?? null`.
  if (isBinary(user, ts.SyntaxKind.QuestionQuestionToken) && absenceOf(user.right)) return wrapAround(tracker, user);
  const written = writtenAt(tracker, user, "from");
  const [argument] = written?.operands ?? [];
  return argument && withoutParentheses(argument) === node && !hasComments(user, [node]) ? written?.call : undefined;
}

/** For `promise.then((x) => ...)`: the promise, if all that the callback does with `x` is one of the operations. */
export function passedThrough(
  tracker: OptionTracker,
  node: ts.Node,
  ...operations: Operation[]
): ts.Expression | undefined {
  if (!ts.isCallExpression(node) || !ts.isPropertyAccessExpression(node.expression) || ts.isOptionalChain(node))
    return undefined;
  const [callback, ...others] = node.arguments;
  const result = node.expression.name.text === "then" && callback && others.length === 0 && resultOf(callback);
  const written =
    result && writtenAt(tracker, ts.isNonNullExpression(result) ? result.expression : result, ...operations);
  if (!written || hasComments(node, [node.expression.expression])) return undefined;
  const [subject, fallback] = written.operands;
  const parameter = subject && tracker.types.declarationOf(subject);
  return parameter?.parent === callback && (!fallback || absenceOf(fallback)) ? node.expression.expression : undefined;
}

export function isEarlierBridge(tracker: OptionTracker, node: ts.Node): boolean {
  return writtenAt(tracker, node, ...UNWRAPPING) !== undefined;
}

/** A look at the text, which spares most files the search. */
export function mayHaveEarlierBridges({ plan }: OptionTracker): boolean {
  return [...plan.option.wrapper.members].some(
    ([name, operation]) =>
      UNWRAPPING.includes(operation) && plan.analysis.index.namedWithin(plan.file, name).length > 0,
  );
}
