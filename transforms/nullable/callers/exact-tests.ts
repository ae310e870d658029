// Where a result goes on to be told apart as null or undefined, however far from its call.
//   const found = lookup(id); report(found);      function report(row) { if (row === null) ... }
import type { Analysis } from "../../../src/analysis/semantics/analysis.js";
import { mentionsOfFunction, receivingParameter } from "../../../src/analysis/semantics/flow/arguments.js";
import { expressionOf, isDestructuredKey, referencesOf } from "../../../src/analysis/semantics/references.js";
import { statedAbsences } from "../../../src/analysis/semantics/types.js";
import { equalityAround, testOf } from "../../../src/analysis/semantics/value-tests.js";
import {
  absenceOf,
  accessOn,
  callOf,
  isBinary,
  isMethodCall,
  isShortCircuit,
  isWritten,
  methodCallOn,
  withWrappers,
} from "../../../src/analysis/syntax/expressions.js";
import { nameOf, returnerOf } from "../../../src/analysis/syntax/functions.js";
import { ts } from "../../../src/compiler.js";
import { libraryUseAt, runnerOf } from "../../../src/libraries/index.js";
import { holderOf, receiverOf } from "./readings.js";

/** Follows variables, fields, promises, returns and the arguments of the project's functions. */
export function exactTestOf(analysis: Analysis, use: ts.Expression): ts.Node | undefined {
  const values = new Set([use]);
  for (const value of values) {
    const node = withWrappers(value);
    const test = exactTestAt(analysis, value) ?? exactTestAt(analysis, node);
    if (test) return test;
    for (const next of nextPlaces(analysis, node)) values.add(next);
  }
  return undefined;
}

function exactTestAt(analysis: Analysis, value: ts.Expression): ts.Node | undefined {
  const { types } = analysis;
  const { parent } = value;
  const test = testOf(types, value);
  if (test) return test.asks === "null" || test.asks === "undefined" ? test.node : undefined;
  const comparison = equalityAround(value);
  if (comparison?.isStrict && statedAbsences(types.of(comparison.other)).length > 0) return comparison.node;
  if (ts.isSwitchStatement(parent))
    return parent.caseBlock.clauses.find((clause) => ts.isCaseClause(clause) && absenceOf(clause.expression));
  // A default value takes the place of undefined, and not of null.
  const hasDefault = ts.isCallOrNewExpression(parent) && receivingParameter(analysis, parent, value)?.initializer;
  return hasDefault || ts.isTypeOfExpression(parent) ? parent : undefined;
}

function nextPlaces(analysis: Analysis, value: ts.Expression): ts.Expression[] {
  const { parent } = value;
  const isLeftOfDefault =
    isBinary(parent, ts.SyntaxKind.QuestionQuestionToken, ts.SyntaxKind.BarBarToken) && parent.left === value;
  const isBranch = ts.isConditionalExpression(parent) && parent.condition !== value;
  if (ts.isAwaitExpression(parent) || isBranch || (isShortCircuit(parent) && !isLeftOfDefault))
    return [parent as ts.Expression];
  const passedOn = methodCallOn(value, /^(catch|finally)$/);
  if (passedOn) return [passedOn];
  // What a `Try.run` gives is followed as if it were the value, up to `result.value` or `result.unwrapOr(...)`.
  const access = accessOn(value);
  const taken = access && (callOf(access) ?? access);
  if (taken && libraryUseAt(analysis.checker, taken, "value", "unwrap", "unwrapOr", "unwrapOrElse")) return [taken];

  const parameter = ts.isCallOrNewExpression(parent) ? receivingParameter(analysis, parent, value) : undefined;
  const holder = parameter ?? receiverOf(value) ?? holderOf(analysis, value);
  if (holder) return referencesOf(analysis, holder).filter((reference) => !isWritten(reference));
  const field = fieldGiven(analysis, value);
  if (field) return readsOf(analysis, field);
  const returner = returnerOf(value);
  if (!returner) return [];
  const runner = runnerOf(analysis.checker, returner);
  // neverthrow calls what its runner gives, and effect passes it through two more calls.
  const isWhole = (node: ts.Node): boolean =>
    !ts.isCallExpression(node.parent) || (node.parent.arguments[0] ?? node.parent.expression) !== node;
  if (runner) return [runner, ts.findAncestor(runner, isWhole) as ts.Expression];
  if (isMethodCall(returner.parent, /^(then|catch)$/)) return [returner.parent];
  const mentions = mentionsOfFunction(analysis)(returner);
  return ts.isGetAccessor(returner) ? mentions : mentions.flatMap((mention) => callOf(mention) ?? []);
}

interface Field {
  readonly name: string;
  readonly declarations: readonly ts.Node[];
}

/** The `row` of `{ row: value }` or `page.row = value`. */
function fieldGiven({ types, checker }: Analysis, value: ts.Expression): Field | undefined {
  const { parent } = value;
  if (isBinary(parent, ts.SyntaxKind.EqualsToken) && ts.isPropertyAccessExpression(parent.left))
    return {
      name: parent.left.name.text,
      declarations: checker.getSymbolAtLocation(parent.left.name)?.declarations ?? [],
    };
  if (
    !ts.isPropertyAssignment(parent) &&
    !ts.isShorthandPropertyAssignment(parent) &&
    !ts.isPropertyDeclaration(parent)
  )
    return undefined;
  const name = nameOf(parent) ?? "";
  const expected = ts.isPropertyDeclaration(parent) ? undefined : checker.getContextualType(parent.parent);
  return {
    name,
    declarations: [
      parent,
      ...(expected ? types.declarationsOf(checker.getAwaitedType(expected) ?? expected, name) : []),
    ],
  };
}

function readsOf(analysis: Analysis, { name, declarations }: Field): ts.Expression[] {
  const { index, types } = analysis;
  const isOn = (owner: ts.Node): boolean =>
    types.declarationsOf(types.of(owner), name).some((declaration) => declarations.includes(declaration));
  return index.named(name).flatMap((mention) => {
    if (isDestructuredKey(mention)) return isOn(mention.parent.parent) ? referencesOf(analysis, mention.parent) : [];
    const read = expressionOf(mention);
    return ts.isPropertyAccessExpression(read) && !isWritten(read) && isOn(read.expression) ? read : [];
  });
}
