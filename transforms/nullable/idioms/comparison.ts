// ownerOf(id) === name      ->   ownerOf(id).contains(name)
// find(id)?.role === role   ->   find(id).isSomeAnd((user) => user.role === role)
import { isInert } from "../../../src/analysis/effects/moving.js";
import { equalityAround } from "../../../src/analysis/semantics/value-tests.js";
import { isBinding, mentionsOf } from "../../../src/analysis/semantics/variables.js";
import {
  type Absence,
  absenceOf,
  isConst,
  isWritten,
  withParentheses,
  withoutWrappers,
} from "../../../src/analysis/syntax/expressions.js";
import { ts } from "../../../src/compiler.js";
import { type Code, lambda, not, operand, sequence } from "../../../src/edit/code.js";
import { hasComments } from "../../../src/edit/comments.js";
import { Precedence } from "../../../src/edit/precedence.js";
import type { OptionTracker, OptionValue } from "../tracker.js";
import { differsFrom } from "../values/presence.js";
import type { IdiomSite } from "./idiom.js";

interface Comparison {
  readonly node: ts.BinaryExpression;
  readonly other: ts.Expression;
  readonly isNegated: boolean;
  /** The other side can move into a callback, which runs later or not at all. */
  readonly canWait: boolean;
  readonly canContain: boolean;
}

export function comparison({ tracker, node, owners }: IdiomSite): void {
  const found = equalityAround(node);
  const refinement = found?.isStrict && !absenceOf(found.other) && tracker.plan.refinement(found.node, "comparison");
  if (!found || !refinement) return;
  tracker.plan.editor.replace(found.node, [refinement, ...owners], () => {
    const value = tracker.ready(node);
    const usable = value && comparisonAt(tracker, node, value.absences);
    return usable && compared(tracker, node, value, usable);
  });
}

/** A strict comparison that is false for none, and that the target can write without a bridge. */
export function comparisonAt(
  tracker: OptionTracker,
  value: ts.Expression,
  absences: readonly Absence[],
): Comparison | undefined {
  const { types, plan } = tracker;
  const found = equalityAround(value);
  if (!found?.isStrict || hasComments(found.node, [value, found.other])) return undefined;
  const { node, other, isNegated } = found;
  if (!differsFrom(plan.analysis, other, absences)) return undefined;
  const isFirst = node.left === withParentheses(value);
  const isSteady = isFirst || staysTheSame(tracker, other);
  const canWait = isSteady && isInert(plan.analysis, other) && tracker.canMove(other);
  const canContain =
    isSteady &&
    plan.option.contains !== undefined &&
    types.checker.isTypeAssignableTo(types.of(other), types.checker.getNonNullableType(types.of(value)));
  return canWait || canContain ? { node, other, isNegated, canWait, canContain } : undefined;
}

/** `name === ownerOf(id)` reads `name` before the call, and `ownerOf(id).contains(name)` after it. */
function staysTheSame({ types, plan }: OptionTracker, expression: ts.Expression): boolean {
  const node = withoutWrappers(expression);
  const declaration = types.declarationOf(node);
  const isReassigned =
    declaration && isBinding(declaration) && !isConst(declaration) && mentionsOf(types, declaration).some(isWritten);
  return isInert(plan.analysis, node) && !isReassigned;
}

function compared(
  tracker: OptionTracker,
  node: ts.Expression,
  value: OptionValue,
  found: Comparison,
): Code | undefined {
  const { editor, option, names } = tracker.plan;
  const other = editor.code(found.other);
  const tested = (receiver: Code, parameter: string, body: Code): Code => {
    const sides = [operand(body, Precedence.Unary), " === ", operand(other, Precedence.Unary)];
    return option.isSomeAnd(receiver, lambda(parameter, sequence(sides, Precedence.Binary)));
  };
  const name = (): string => names.parameter(found.node, names.forValue(node));
  const holds =
    (found.canWait ? value.withParts?.(tested, found.node) : undefined) ??
    (found.canContain ? option.contains?.(value.code(), other) : tested(value.code(), name(), sequence([name()])));
  return holds && found.isNegated ? not(holds) : holds;
}
