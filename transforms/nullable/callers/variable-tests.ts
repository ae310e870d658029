// How each reference to a variable would read if the variable held an Option.
import { isInert } from "../../../src/analysis/semantics/evaluation.js";
import type { Guards } from "../../../src/analysis/semantics/guards.js";
import {
  type ValueTest,
  commonOutcome,
  outcomeWhenPresent,
  testOf,
} from "../../../src/analysis/semantics/value-tests.js";
import {
  type Absence,
  accessOn,
  isBinary,
  isCondition,
  siblingsOf,
  userOf,
  withParentheses,
} from "../../../src/analysis/syntax/expressions.js";
import { returnerOf } from "../../../src/analysis/syntax/functions.js";
import { ts } from "../../../src/compiler.js";
import { hasComments } from "../../../src/edit/comments.js";
import { isOnOneLine } from "../../../src/edit/style.js";
import type { OptionTracker } from "../tracker.js";

/** A reference that asks whether the value is there, and so narrows the variable. */
export type VariableTest =
  /** `if (!user)` becomes `if (user.isNone())`. */
  | { readonly kind: "presence"; readonly test: ts.Expression; readonly whenAbsent: boolean }
  /** `if (user?.admin)` becomes `if (user.isSome() && user.value.admin)`. */
  | {
      readonly kind: "payload";
      readonly test: ts.Expression;
      readonly whenAbsent: boolean;
      readonly link?: ts.OptionalChain;
    }
  /** `user?.save();` becomes `if (user.isSome()) user.value.save();`. */
  | { readonly kind: "statement"; readonly statement: ts.ExpressionStatement; readonly link: ts.OptionalChain }
  /** `user && user.name` becomes `user.isSome() ? user.value.name : null`. */
  | { readonly kind: "conjunction"; readonly node: ts.BinaryExpression };

export function variableTestOf(
  tracker: OptionTracker,
  reference: ts.Identifier,
  absences: readonly Absence[],
  type: ts.Type,
): VariableTest | undefined {
  const { types } = tracker;
  const { parent } = reference;
  const link =
    ts.isOptionalChain(parent) &&
    !ts.isNonNullExpression(parent) &&
    parent.expression === reference &&
    parent.questionDotToken
      ? parent
      : undefined;
  if (link) return chainQuestion(tracker, link);
  const conjunction = conjunctionOf(reference);
  if (conjunction)
    return types.canBeFalsy(type) || hasComments(conjunction, [conjunction.right])
      ? undefined
      : { kind: "conjunction", node: conjunction };

  const test = testOf(types, reference);
  const whenAbsent = test && commonOutcome(test, absences);
  if (!test || whenAbsent === undefined) return undefined;
  const whenPresent = outcomeWhenPresent(types, test, type);
  if (whenPresent === undefined) return { kind: "payload", test: test.node, whenAbsent };
  return whenPresent === whenAbsent || hasComments(test.node)
    ? undefined
    : { kind: "presence", test: test.node, whenAbsent };
}

function chainQuestion(tracker: OptionTracker, link: ts.OptionalChain): VariableTest | undefined {
  const chain = wholeChain(link);
  if (
    ts.isCallExpression(link) ||
    hasComments(link, ts.isElementAccessExpression(link) ? [link.argumentExpression] : [])
  )
    return undefined;
  const statement = chain.parent;
  if (ts.isExpressionStatement(statement))
    return siblingsOf(statement).length > 0 && isOnOneLine(statement)
      ? { kind: "statement", statement, link }
      : undefined;
  const test = testOf(tracker.types, chain) ?? comparisonWithPresent(tracker, chain);
  const whenAbsent = test && commonOutcome(test, ["undefined"]);
  return test && whenAbsent !== undefined ? { kind: "payload", test: test.node, whenAbsent, link } : undefined;
}

/** `user?.id === id`, where `id` is a variable whose type rules undefined out. */
function comparisonWithPresent({ types }: OptionTracker, chain: ts.Expression): ValueTest | undefined {
  const node = chain.parent;
  const { EqualsEqualsEqualsToken, ExclamationEqualsEqualsToken } = ts.SyntaxKind;
  if (!isBinary(node, EqualsEqualsEqualsToken, ExclamationEqualsEqualsToken)) return undefined;
  const other = node.left === chain ? node.right : node.left;
  const isSure =
    isInert(types, other) &&
    types.possibleAbsences(types.of(other)).length === 0 &&
    !ts.isElementAccessExpression(types.constantBehind(other) ?? other);
  return isSure
    ? { node, asks: "other", isNegated: node.operatorToken.kind === ExclamationEqualsEqualsToken }
    : undefined;
}

function wholeChain(node: ts.Expression): ts.Expression {
  const { parent } = node;
  return ts.isOptionalChain(parent) && parent.expression === node ? wholeChain(parent) : node;
}

export function addProof(guards: Guards<"some">, reference: ts.Identifier, question: VariableTest): void {
  if (question.kind === "presence" || question.kind === "payload")
    guards.add(question.test, !question.whenAbsent, "some");
  // The flow graph has a condition on the name itself for the rest of a `?.` chain and the right of `&&`.
  if (question.kind === "conjunction" || (question.kind !== "presence" && question.link))
    guards.add(reference, true, "some");
}

/** Whether an unguarded reference goes on as an Option, so that it will need no bridge. */
export function isTakenAsOption(tracker: OptionTracker, reference: ts.Expression): boolean {
  const node = withParentheses(wholeChain(reference));
  const user = userOf(node);
  const returner = returnerOf(node);
  if (returner) return tracker.producers.has(returner);
  if (
    node !== reference &&
    tracker.sources.has(node) &&
    (ts.isVariableDeclaration(user) || ts.isConditionalExpression(user))
  )
    return true;
  if (ts.isNonNullExpression(user)) return accessOn(user) !== undefined;
  if (ts.isConditionalExpression(user)) return isTakenAsOption(tracker, user);
  return (
    isBinary(user, ts.SyntaxKind.QuestionQuestionToken, ts.SyntaxKind.BarBarToken) &&
    user.left === node &&
    tracker.actsAsCoalescing(user)
  );
}

/** `user && user.name`, where the value matters and not only its truth. */
function conjunctionOf(node: ts.Expression): ts.BinaryExpression | undefined {
  return isBinary(node.parent, ts.SyntaxKind.AmpersandAmpersandToken) && node.parent.left === node && !isCondition(node)
    ? node.parent
    : undefined;
}
