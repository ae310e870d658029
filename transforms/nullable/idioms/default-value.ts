// port() ?? 80   ->   port().unwrapOr(80)
// port() || 80   ->   port().filter(Boolean).unwrapOr(80)
import { isInert } from "../../../src/analysis/effects/moving.js";
import { presentMembers } from "../../../src/analysis/semantics/types.js";
import {
  absenceOf,
  booleanOf,
  isBinary,
  isCondition,
  withParentheses,
} from "../../../src/analysis/syntax/expressions.js";
import { ts } from "../../../src/compiler.js";
import { type Code, lambda, ternary } from "../../../src/edit/code.js";
import { hasComments } from "../../../src/edit/comments.js";
import { bridge } from "../bridges.js";
import type { OptionTracker } from "../tracker.js";
import { leftOf } from "../values/compound.js";
import { writtenAt } from "../values/earlier.js";
import { chainAt } from "../values/optional-chain.js";
import type { IdiomSite } from "./idiom.js";

const { BarBarToken, QuestionQuestionToken } = ts.SyntaxKind;

export function defaultValue({ tracker, node, user, owners }: IdiomSite): void {
  if (!isBinary(user, QuestionQuestionToken, BarBarToken) || user.left !== withParentheses(node) || isCondition(node))
    return;
  // `unwrapOr({})` does not widen its argument as `?? {}` does, so this may have to give way to a bridge.
  const refinement = tracker.plan.refinement(user, "default");
  if (refinement) tracker.plan.editor.replace(user, [refinement, ...owners], () => defaulted(tracker, user));
}

function defaulted(tracker: OptionTracker, node: ts.BinaryExpression): Code | undefined {
  const { editor, option } = tracker.plan;
  // An earlier run wrote `room?.thread() ?? Option.none()` while `room` was still nullable.
  const isEarlier = writtenAt(tracker, node.right, "none") && !hasComments(node, [node.left]);
  const flattened =
    isEarlier &&
    chainAt(tracker, node.left, { code: () => editor.code(node.left), absences: [], change: undefined, kind: "call" });
  if (flattened) return flattened.code();

  const first = isSameEitherWay(tracker, node) ? tracker.at(node.left) : leftOf(tracker, node);
  if (!first || first.kind === "constructed" || hasComments(node, [node.left, node.right])) return undefined;
  const fallback = editor.code(node.right);
  const whole = absenceOf(node.right) || tracker.at(node.right)?.kind === "call" ? tracker.at(node) : undefined;
  if (whole && (whole.change || whole.absences.length === 1)) return bridge(tracker, node, whole);
  if (isInert(tracker.plan.analysis, node.right)) return option.unwrapOr(first.code(), fallback);
  const lazy = tracker.deferred(node, [node.right])?.(option.unwrapOrElse(first.code(), lambda("", fallback)));
  const isVariable = first.kind === "variable";
  return lazy ?? (isVariable ? ternary(option.isSome(first.code()), tracker.payloadOf(first), fallback) : undefined);
}

/** `name() || ""` gives the same for an empty name and for none. `count() || 0` does not: NaN is falsy too. */
function isSameEitherWay(tracker: OptionTracker, { left, right }: ts.BinaryExpression): boolean {
  const isEmptyString = ts.isStringLiteralLike(right) && right.text === "";
  const flags = isEmptyString ? ts.TypeFlags.StringLike : booleanOf(right) === false ? ts.TypeFlags.BooleanLike : 0;
  const isOfThatType = presentMembers(tracker.types.of(left)).every((member) => member.flags & flags);
  return isOfThatType && !tracker.mayBeFalsyAnyway(left);
}
