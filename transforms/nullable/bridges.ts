// find(id)  ->  find(id).toNull(), for a use that needs the nullable.
import { accessOn, isBinary, isCondition, isWritten, withParentheses } from "../../src/analysis/syntax.js";
import { commonOutcome, testOf } from "../../src/analysis/value-tests.js";
import { ts } from "../../src/compiler.js";
import { type Code, type Note, asserted, noted, operand, sequence } from "../../src/edit/code.js";
import { Precedence } from "../../src/edit/precedence.js";
import { blocked } from "../../src/plan/blocker.js";
import type { OptionValue, Options } from "./options.js";

const { BarBarToken, QuestionQuestionToken } = ts.SyntaxKind;

/** The Option as the value that `node` used to have. */
export function bridge(options: Options, node: ts.Expression, value: OptionValue, option: Code = value.code()): Code {
  const [absence = "undefined"] = value.absences.length > 1 ? [] : value.absences;
  const notes: Note[] = [{ type: "bridge", change: value.change, at: node }];
  // A caller that tests for the other absence knows better than the types.
  const asked = value.change.facts.isDoubtful ? testOf(options.types, node)?.asks : undefined;
  const isContradicted = (asked === "null" || asked === "undefined") && asked !== absence;
  if (isContradicted || (value.absences.length > 1 && !isIndifferent(options, node)))
    notes.push({ type: "conflict", change: value.change, blocker: blocked("null-and-undefined", node) });
  if (!options.sources.has(node) || !options.isOpenChain(node))
    return noted(options.plan.option.toNullable(option, absence), ...notes);
  // Going on with the chain keeps its own undefined.
  const [receiver, dot] = ts.isAwaitExpression(node)
    ? [operand(option, Precedence.OptionalChain), "?."]
    : [option, "."];
  return noted(
    sequence([receiver, dot, options.plan.option.toNullableLink(absence)], Precedence.OptionalChain),
    ...notes,
  );
}

/** Whether null and undefined lead to the same thing here. */
export function isIndifferent(options: Options, expression: ts.Expression): boolean {
  const node = withParentheses(expression);
  const { parent } = node;
  const test = testOf(options.types, expression);
  if (
    isCondition(node) ||
    (test && commonOutcome(test, ["null", "undefined"]) !== undefined) ||
    ts.isSpreadAssignment(parent)
  )
    return true;
  if (isBinary(parent, QuestionQuestionToken, BarBarToken))
    return parent.left === node || isIndifferent(options, parent);
  if (ts.isConditionalExpression(parent) || ts.isNonNullExpression(parent)) return isIndifferent(options, parent);
  const isOptionalCall = ts.isCallChain(parent) && parent.expression === node && parent.questionDotToken !== undefined;
  // Reading a member of either throws a TypeError, or is cut short by `?.`.
  return isOptionalCall || accessOn(node) !== undefined;
}

/** For a node whose type says that it is there. `unwrap` throws early, so it serves only where the next step would throw too. */
export function assumedPresent(options: Options, node: ts.Expression, user: ts.Expression, value: OptionValue): Code {
  const { unwrap } = options.plan.option;
  const access = accessOn(user);
  const throwsAnyway =
    access !== undefined &&
    !access.questionDotToken &&
    !isWritten(access) &&
    (ts.isPropertyAccessExpression(access) || ts.isLiteralExpression(access.argumentExpression));
  return unwrap && throwsAnyway && !options.isOpenChain(node)
    ? unwrap(value.code())
    : asserted(bridge(options, node, value));
}
