// find(id)  ->  find(id).toNull(), for a use that needs the nullable.
import { statedAbsences } from "../../src/analysis/semantics/types.js";
import { commonOutcome, testOf } from "../../src/analysis/semantics/value-tests.js";
import {
  type Absence,
  accessOn,
  isBinary,
  isCondition,
  isConst,
  isUnused,
  isWritten,
  lastNameOf,
  userOf,
  withParentheses,
} from "../../src/analysis/syntax/expressions.js";
import { ts } from "../../src/compiler.js";
import { type Code, type Note, asserted, noted, operand, sequence } from "../../src/edit/code.js";
import { Precedence } from "../../src/edit/precedence.js";
import { EXPECT } from "../../src/frameworks/jest.js";
import { blocked } from "../../src/vocabulary/blocker.js";
import { holderOf, isPrivateVariable, readingsOf } from "./callers/readings.js";
import type { OptionTracker, OptionValue } from "./tracker.js";

const { BarBarToken, QuestionQuestionToken } = ts.SyntaxKind;

/** The Option as the value that `node` used to have. */
export function bridge(
  tracker: OptionTracker,
  node: ts.Expression,
  value: OptionValue,
  option: Code = value.code(),
): Code {
  const [absence = "undefined"] = value.absences.length > 1 ? absencesExpected(tracker, node) : value.absences;
  const { change } = value;
  const notes: Note[] = change ? [{ type: "bridge", change, at: node }] : [];
  if (change && value.absences.length > 1 && !isIndifferent(tracker, node))
    notes.push({ type: "conflict", change, blocker: blocked("null-and-undefined", node) });
  if (!tracker.sources.has(node) || !tracker.isOpenChain(node))
    return noted(tracker.plan.option.toNullable(option, absence), ...notes);
  // `page?.title().toNull()` stays one chain, so that a missing `page` still gives undefined.
  const [receiver, dot] = ts.isAwaitExpression(node)
    ? [operand(option, Precedence.OptionalChain), "?."]
    : [option, "."];
  return noted(
    sequence([receiver, dot, tracker.plan.option.toNullableLink(absence)], Precedence.OptionalChain),
    ...notes,
  );
}

/** The absences that the place accepts, undefined first. */
function absencesExpected({ types }: OptionTracker, node: ts.Expression): Absence[] {
  const expected = types.checker.getContextualType(node);
  return expected ? statedAbsences(expected).toReversed() : [];
}

/** Whether null and undefined lead to the same thing here. */
export function isIndifferent(tracker: OptionTracker, expression: ts.Expression, depth = 0): boolean {
  const node = withParentheses(expression);
  const { parent } = node;
  const test = testOf(tracker.types, expression);
  if (
    isCondition(node) ||
    (test && commonOutcome(test, ["null", "undefined"]) !== undefined) ||
    ts.isSpreadAssignment(parent)
  )
    return true;
  if (isBinary(parent, QuestionQuestionToken, BarBarToken))
    return parent.left === node || isIndifferent(tracker, parent, depth);
  if (ts.isConditionalExpression(parent) || ts.isNonNullExpression(parent))
    return isIndifferent(tracker, parent, depth);
  const holder = depth < 3 ? holderOf(tracker.plan.analysis, node) : undefined;
  if (holder && isPrivateVariable(holder) && (parent === holder || isUnused(parent as ts.Expression)))
    return readingsOf(tracker.plan.analysis, node).every((reading) => isIndifferent(tracker, reading, depth + 1));
  const isOptionalCall = ts.isCallChain(parent) && parent.expression === node && parent.questionDotToken !== undefined;
  // Reading a member of either throws a TypeError, or is cut short by `?.`.
  return isOptionalCall || accessOn(node) !== undefined;
}

/**
 * For a value that the compiler takes to be present. `find(id).unwrap().name` throws where `find(id)!.name` did;
 * `save(find(id)!)` did not throw, and so keeps a bridge.
 */
export function assumedPresent(
  tracker: OptionTracker,
  node: ts.Expression,
  user: ts.Expression,
  value: OptionValue,
): Code {
  const { unwrap } = tracker.plan.option;
  const access = accessOn(user);
  const throwsAnyway =
    access !== undefined &&
    !access.questionDotToken &&
    !isWritten(access) &&
    (ts.isPropertyAccessExpression(access) || ts.isLiteralExpression(access.argumentExpression));
  if (unwrap && throwsAnyway && !tracker.isOpenChain(node)) return unwrap(value.code());
  const bridged = bridge(tracker, node, value);
  return user === node && isOnlyExpected(tracker, node) ? bridged : asserted(bridged);
}

/** `const name = find(id); expect(name).toBeNull()` needs no `!`: a matcher takes any type. */
function isOnlyExpected({ plan }: OptionTracker, node: ts.Expression): boolean {
  const user = userOf(node);
  if (ts.isVariableDeclaration(user) && (user.type || !isConst(user) || !isPrivateVariable(user))) return false;
  const isExpected = ({ parent }: ts.Node): boolean =>
    ts.isCallExpression(parent) && lastNameOf(parent.expression) === EXPECT;
  return (ts.isVariableDeclaration(user) ? readingsOf(plan.analysis, node) : [node]).every(isExpected);
}
