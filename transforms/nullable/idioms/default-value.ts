// port() ?? 80   ->   port().unwrapOr(80)
import { isInert } from "../../../src/analysis/semantics/evaluation.js";
import {
  absenceOf,
  booleanOf,
  isBinary,
  isCondition,
  withParentheses,
} from "../../../src/analysis/syntax/expressions.js";
import { ts } from "../../../src/compiler.js";
import { type Code, lambda, ternary, textOf } from "../../../src/edit/code.js";
import { hasComments } from "../../../src/edit/comments.js";
import { bridge } from "../bridges.js";
import type { OptionTracker, OptionValue } from "../tracker.js";
import { type IdiomSite, onlyFalsyValue, readyOption } from "./idiom.js";

const { BarBarToken, QuestionQuestionToken } = ts.SyntaxKind;

export function defaultValue(site: IdiomSite): void {
  const { tracker, node, user, owners } = site;
  if (!isBinary(user, QuestionQuestionToken, BarBarToken) || user.left !== withParentheses(node) || isCondition(node))
    return;
  // `unwrapOr({})` does not widen its argument as `?? {}` does, so this may have to give way to a bridge.
  const refinement = tracker.plan.refinement(user, "default");
  if (refinement)
    tracker.plan.editor.replace(user, [refinement, ...owners], () => defaulted(tracker, user, readyOption(site)));
}

function defaulted(
  tracker: OptionTracker,
  node: ts.BinaryExpression,
  first: OptionValue | undefined,
): Code | undefined {
  const { editor, option } = tracker.plan;
  if (!first || hasComments(node, [node.left, node.right])) return undefined;
  const fallback = editor.code(node.right);
  const falsy = onlyFalsyValue(tracker, node.left);
  // `name() || ""` gives the same for an empty name and for none. `count() || 0` does not: NaN is falsy too.
  const isSameEitherWay =
    falsy === "false" ? booleanOf(node.right) === false : falsy !== "0" && textOf(fallback) === falsy;
  if (!tracker.actsAsCoalescing(node) && !isSameEitherWay) return undefined;

  const whole = absenceOf(node.right) || tracker.at(node.right)?.kind === "call" ? tracker.at(node) : undefined;
  if (whole) return bridge(tracker, node, whole);
  if (isInert(tracker.types, node.right)) return option.unwrapOr(first.code(), fallback);
  const lazy = tracker.deferred(node, node.right, () => option.unwrapOrElse(first.code(), lambda("", fallback)));
  return (
    lazy?.() ??
    (first.kind === "variable" ? ternary(option.isSome(first.code()), option.value(first.code()), fallback) : undefined)
  );
}
