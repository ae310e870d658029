// local(key) ?? remote(key)   ->   local(key).orElse(() => remote(key))
// user && user.name           ->   user.map((u) => u.name)
import {
  type Absence,
  absenceOf,
  isBinary,
  isCondition,
  seesGlobal,
  withoutParentheses,
} from "../../../src/analysis/syntax/expressions.js";
import { branchesOf } from "../../../src/analysis/syntax/functions.js";
import { unique } from "../../../src/collections.js";
import { ts } from "../../../src/compiler.js";
import { type Code, code, lambda, operand, sequence, substituted, ternary, textOf } from "../../../src/edit/code.js";
import { hasComments } from "../../../src/edit/comments.js";
import { Layer } from "../../../src/edit/editor.js";
import { Precedence } from "../../../src/edit/precedence.js";
import type { OptionTracker, OptionValue, PresenceTest } from "../tracker.js";
import { isSurelyPresent } from "./presence.js";
import { optionBehind } from "./rewrap.js";

const { AmpersandAmpersandToken, BarBarToken, QuestionQuestionToken } = ts.SyntaxKind;

/** An operator or a conditional that has an Option among its operands. */
export function compoundAt(tracker: OptionTracker, node: ts.Expression): OptionValue | undefined {
  if (isBinary(node, QuestionQuestionToken, BarBarToken)) {
    const first = leftOf(tracker, node);
    return first && !hasComments(node, [node.left, node.right])
      ? withFallback(tracker, node, first, node.right)
      : undefined;
  }
  if (isBinary(node, AmpersandAmpersandToken)) return conjunction(tracker, node);
  if (!ts.isConditionalExpression(node)) return undefined;
  const [yes, no] = [tracker.at(node.whenTrue), tracker.at(node.whenFalse)];
  if (!yes && !no) return undefined;
  const absences = unique([...tracker.absencesOf(node.whenTrue), ...tracker.absencesOf(node.whenFalse)]);
  return { code: () => chosen(tracker, node), absences, change: yes?.change ?? no?.change, kind: "constructed" };
}

/** The Option that is none just where `??` or `||` goes on to its right side. */
export function leftOf(tracker: OptionTracker, node: ts.BinaryExpression): OptionValue | undefined {
  const first = tracker.at(node.left);
  if (!first || tracker.actsAsCoalescing(node)) return first;
  const { filter } = tracker.plan.option;
  if (!filter || first.kind === "constructed" || isCondition(node)) return undefined;
  const { absences, change } = first;
  return { code: () => filter(first.code(), truthTestAt(node)), absences, change, kind: "derived" };
}

export function truthTestAt(node: ts.Node): Code {
  return seesGlobal(node, "Boolean") ? code`Boolean` : code`(value) => !!value`;
}

/** A better Option than `Option.from(node)`, for a node that is not one itself. */
export function simplified(tracker: OptionTracker, node: ts.Expression): Code | undefined {
  const unwrapped = optionBehind(tracker, node);
  if (unwrapped) return unwrapped;
  if (ts.isConditionalExpression(node)) return branchesOf(node).some(absenceOf) ? chosen(tracker, node) : undefined;
  if (ts.isNonNullExpression(node) && !tracker.preferences.unwrapAssertions && !hasComments(node, [node.expression])) {
    // `Option.from` makes the test that the `!` waived.
    const isRewritten = [Layer.Base, Layer.Call, Layer.Use].some((layer) => tracker.plan.editor.isEdited(node, layer));
    return isRewritten ? tracker.at(node.expression)?.code() : tracker.from(node.expression);
  }
  if (!isBinary(node, QuestionQuestionToken, BarBarToken) || hasComments(node, [node.left, node.right]))
    return undefined;
  const second = tracker.at(node.right);
  if ((!second && !absenceOf(node.right)) || !tracker.actsAsCoalescing(node)) return undefined;
  if (!second) return tracker.from(node.left);
  return tracker.deferred(node, [node.right])?.(
    tracker.plan.option.orElse(tracker.from(node.left), lambda("", second.code())),
  );
}

/** `first.orElse(() => fallback)`, for a fallback that may be absent too. */
export function withFallback(
  tracker: OptionTracker,
  node: ts.Expression,
  first: OptionValue,
  fallback: ts.Expression,
): OptionValue | undefined {
  const { types, plan } = tracker;
  if (absenceOf(fallback)) {
    const kind = first.kind === "constructed" ? "constructed" : "derived";
    return { code: first.code, change: first.change, absences: tracker.absencesOf(fallback), kind };
  }
  const marked = types.possibleAbsences(types.of(fallback)).length > 0 && tracker.deferred(node, [fallback]);
  if (!marked) return undefined;
  return {
    code: () => marked(plan.option.orElse(first.code(), lambda("", tracker.from(fallback)))),
    absences: tracker.absencesOf(fallback),
    // The left Option gets its default without a bridge, so a bridge on the whole counts against the right one.
    change: (tracker.at(fallback) ?? first).change,
    kind: "derived",
  };
}

/** `page?.title()` is an Option or undefined. */
export function orNone({ plan }: OptionTracker, source: OptionValue): OptionValue {
  return {
    code: () => sequence([operand(source.code(), Precedence.Binary), " ?? ", plan.option.none()], Precedence.Coalesce),
    absences: unique<Absence>([...source.absences, "undefined"]),
    change: source.change,
    kind: "constructed",
  };
}

/** A conditional expression with each branch rewritten. */
export function withBranches(
  { plan: { editor } }: OptionTracker,
  node: ts.ConditionalExpression,
  rewrite: (branch: ts.Expression) => Code,
): Code {
  const branch = (part: ts.Expression): Code => operand(rewrite(part), Precedence.Assignment);
  const parts = [
    editor.range(node.getStart(), node.whenTrue.getStart()),
    branch(node.whenTrue),
    editor.range(node.whenTrue.end, node.whenFalse.getStart()),
    branch(node.whenFalse),
  ];
  return sequence(parts, Precedence.Conditional);
}

/** `option.map(...)` or `option.andThen(...)`, given `next` as an Option. */
export function continued(
  { plan }: OptionTracker,
  option: Code,
  parameter: string,
  next: ts.Expression,
  wrapped: Code,
  adjust = (body: Code): Code => body,
): Code {
  const body = wrapped.form && "inner" in wrapped.form ? wrapped.form.inner : undefined;
  return body
    ? plan.option.map(option, parameter, adjust(body), !isSurelyPresent(plan, next))
    : plan.option.andThen(option, lambda(parameter, adjust(wrapped)));
}

function conjunction(tracker: OptionTracker, node: ts.BinaryExpression): OptionValue | undefined {
  const { option } = tracker.plan;
  const first = tracker.ready(node.left);
  if (!first || tracker.canBeFalsy(node.left) || hasComments(node, [node.right])) return undefined;
  return {
    code: () =>
      mappedOver(tracker, node, { subject: node.left, value: first }, node.right) ??
      ternary(option.isSome(first.code()), tracker.from(node.right), option.none()),
    absences: unique([...first.absences, ...tracker.absencesOf(node.right)]),
    change: first.change,
    kind: "constructed",
  };
}

function chosen(tracker: OptionTracker, node: ts.ConditionalExpression): Code {
  const { option, editor } = tracker.plan;
  const test = tracker.presenceTests.get(withoutParentheses(node.condition));
  const [present, absent] = test?.whenAbsent ? [node.whenFalse, node.whenTrue] : [node.whenTrue, node.whenFalse];
  if (test && absenceOf(absent) && !hasComments(node, [present])) {
    const mapped = mappedOver(tracker, node, test, present);
    if (mapped || !tracker.at(present)) return mapped ?? option.from(editor.code(node));
  }
  return withBranches(tracker, node, (branch) => tracker.from(branch));
}

/** Moves what needs the value into a callback, where the parameter stands for each `x.value`. */
function mappedOver(
  tracker: OptionTracker,
  node: ts.Expression,
  { subject, value }: Omit<PresenceTest, "whenAbsent">,
  present: ts.Expression,
): Code | undefined {
  const { names } = tracker.plan;
  if (tracker.proven.get(withoutParentheses(present)) === value) return value.code();
  const marked = tracker.deferred(node, [present]);
  if (!marked) return undefined;
  const wrapped = tracker.from(present);
  // The parameter must differ from those of the callbacks that have been generated inside the body.
  const taken = new Set(textOf(wrapped).match(/(?<![.\w$])[\w$]+/g));
  const wishes = [...names.forValue(subject), subject.getText().charAt(0), "value", "found", "item", "outer"];
  const name = names.parameter(
    node,
    wishes.filter((wish) => !taken.has(wish)),
  );
  if (taken.has(name)) return undefined;
  const withParameter = (body: Code): Code =>
    substituted(body, (part) => tracker.isPayloadOf(value, part), sequence([name]));
  const isUsed = withParameter(wrapped) !== wrapped;
  return marked(continued(tracker, value.code(), isUsed ? name : "", present, wrapped, withParameter));
}
