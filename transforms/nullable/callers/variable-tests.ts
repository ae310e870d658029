// How each reference to a variable would read if the variable held an Option.
import { isInert } from "../../../src/analysis/effects/moving.js";
import type { Guards } from "../../../src/analysis/semantics/guards.js";
import { localReferences } from "../../../src/analysis/semantics/references.js";
import { type ValueTest, commonOutcome, equalityAround, testOf } from "../../../src/analysis/semantics/value-tests.js";
import { testedAt } from "../../../src/analysis/semantics/variables.js";
import {
  type Absence,
  accessOn,
  isAccess,
  isBinary,
  isCondition,
  isConst,
  siblingsOf,
  userOf,
  withParentheses,
} from "../../../src/analysis/syntax/expressions.js";
import { returnerOf } from "../../../src/analysis/syntax/functions.js";
import { ts } from "../../../src/compiler.js";
import { hasComments } from "../../../src/edit/comments.js";
import { isOnOneLine } from "../../../src/edit/style.js";
import { comparisonAt } from "../idioms/comparison.js";
import type { OptionTracker } from "../tracker.js";
import { isEarlierBridge, wrapAround, writtenAround } from "../values/earlier.js";
import { differsFrom } from "../values/presence.js";
import { isPrivateVariable } from "./readings.js";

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
  canBeFalsy: boolean,
): VariableTest | undefined {
  const { types } = tracker;
  const link = optionalLinkOn(reference);
  if (link) return testThroughChain(tracker, link);
  const conjunction = conjunctionOf(reference);
  if (conjunction)
    return canBeFalsy || hasComments(conjunction, [conjunction.right])
      ? undefined
      : { kind: "conjunction", node: conjunction };

  const test = testOf(types, reference);
  const whenAbsent = test && commonOutcome(test, absences);
  if (!test || whenAbsent === undefined) return undefined;
  const asksPresence = test.asks === "truthy" ? !canBeFalsy : /^(nullish|null|undefined)$/.test(test.asks);
  if (!asksPresence) return { kind: "payload", test: test.node, whenAbsent };
  const whenPresent = test.asks === "truthy" ? !test.isNegated : test.isNegated;
  return whenPresent === whenAbsent || hasComments(test.node)
    ? undefined
    : { kind: "presence", test: test.node, whenAbsent };
}

/** The `user?.name` of a reference to `user`, if the `?.` can become a `.` and lose no comment. */
export function optionalLinkOn(reference: ts.Identifier): ts.OptionalChain | undefined {
  const { parent } = reference;
  const isLink =
    ts.isOptionalChain(parent) && isAccess(parent) && parent.expression === reference && parent.questionDotToken;
  return isLink && !hasComments(parent, ts.isElementAccessExpression(parent) ? [parent.argumentExpression] : [])
    ? parent
    : undefined;
}

function testThroughChain(tracker: OptionTracker, link: ts.OptionalChain): VariableTest | undefined {
  const chain = wholeChain(link);
  const statement = chain.parent;
  if (ts.isExpressionStatement(statement))
    return siblingsOf(statement).length > 0 && isOnOneLine(statement)
      ? { kind: "statement", statement, link }
      : undefined;
  const test = testOf(tracker.types, chain) ?? comparisonWithPresent(tracker, chain);
  const whenAbsent = test && commonOutcome(test, ["undefined"]);
  return test && whenAbsent !== undefined ? { kind: "payload", test: test.node, whenAbsent, link } : undefined;
}

/** `user?.id === id`, where `id` is surely not undefined. */
function comparisonWithPresent({ plan }: OptionTracker, chain: ts.Expression): ValueTest | undefined {
  const found = equalityAround(chain);
  const isSure =
    found?.isStrict && isInert(plan.analysis, found.other) && differsFrom(plan.analysis, found.other, ["undefined"]);
  return isSure ? { node: found.node, asks: "other", isNegated: found.isNegated } : undefined;
}

function wholeChain(node: ts.Expression): ts.Expression {
  const { parent } = node;
  return ts.isOptionalChain(parent) && parent.expression === node ? wholeChain(parent) : node;
}

export function addProof(guards: Guards<"some">, reference: ts.Identifier, check: VariableTest): void {
  if (check.kind === "presence" || check.kind === "payload") guards.add(check.test, !check.whenAbsent, "some");
  // In `user?.name` and `user && x`, the compiler's flow graph has a condition on `user` itself.
  if (check.kind === "conjunction" || (check.kind !== "presence" && check.link)) guards.add(reference, true, "some");
}

/** Whether an unguarded reference goes on as an Option, so that it will need no bridge. */
export function isTakenAsOption(
  tracker: OptionTracker,
  reference: ts.Expression,
  absences: readonly Absence[],
): boolean {
  const chain = wholeChain(reference);
  const node = withParentheses(chain);
  const user = userOf(node);
  const returner = returnerOf(node);
  if (wrapAround(tracker, chain) ?? writtenAround(tracker, chain, "map")) return true;
  if (returner) return tracker.producers.has(returner);
  if (comparisonAt(tracker, chain, chain === reference ? absences : ["null", "undefined"])) return true;
  if (
    node !== reference &&
    (tracker.sources.has(node) || isEarlierBridge(tracker, node)) &&
    (ts.isVariableDeclaration(user) || ts.isConditionalExpression(user))
  )
    return true;
  if (chain !== reference && ts.isVariableDeclaration(user) && isOnlyGuarded(tracker, user)) return true;
  if (ts.isNonNullExpression(user))
    return (
      tracker.preferences.unwrapAssertions || accessOn(user) !== undefined || isTakenAsOption(tracker, user, absences)
    );
  if (ts.isConditionalExpression(user)) return isTakenAsOption(tracker, user, absences);
  return (
    isBinary(user, ts.SyntaxKind.QuestionQuestionToken, ts.SyntaxKind.BarBarToken) &&
    user.left === node &&
    (tracker.actsAsCoalescing(user) || tracker.plan.option.filter !== undefined)
  );
}

/** Whether each read of the constant tests it or stands behind such a test, so that it will hold an Option too. */
function isOnlyGuarded({ types, plan }: OptionTracker, declaration: ts.VariableDeclaration): boolean {
  const reads =
    isConst(declaration) && isPrivateVariable(declaration) ? localReferences(plan.analysis, declaration) : [];
  return reads.length > 0 && reads.every((read) => testOf(types, read) ?? testedAt(types, declaration, read));
}

/** `user && user.name`, where the value matters and not only its truth. */
function conjunctionOf(node: ts.Expression): ts.BinaryExpression | undefined {
  return isBinary(node.parent, ts.SyntaxKind.AmpersandAmpersandToken) && node.parent.left === node && !isCondition(node)
    ? node.parent
    : undefined;
}
