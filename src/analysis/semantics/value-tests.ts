// The conditions and comparisons that ask a value only whether it is there.
import { ts } from "../../compiler.js";
import {
  type Absence,
  absenceOf,
  booleanOf,
  dottedName,
  isBinary,
  isCondition,
  isEquality,
  isGlobal,
  isLiteral,
  isMethodCall,
  isNegation,
  userOf,
  withParentheses,
  withoutParentheses,
} from "../syntax/expressions.js";
import { isAsync, returnerOf } from "../syntax/functions.js";
import { type Types, presentMembers } from "./types.js";

const { SyntaxKind } = ts;
const TAKES_PREDICATE = /^(filter|find|findLast|findIndex|findLastIndex|some|every)$/;

export type Constant = Absence | "true" | "false";

export interface ValueTest {
  /** The whole test. For a bare condition it is the value itself. */
  readonly node: ts.Expression;
  /** `other` is any test that null and undefined both fail, such as `instanceof`. */
  readonly asks: "truthy" | "nullish" | "other" | Constant;
  readonly isNegated: boolean;
}

export type Inquiry = Omit<ValueTest, "node">;

/** Undefined where the test may go either way. */
function outcomeFor({ asks, isNegated }: Inquiry, value: Constant): boolean | undefined {
  const isAbsent = value === "null" || value === "undefined";
  if (asks === "other" && !isAbsent) return undefined;
  const holds = asks === "truthy" ? value === "true" : asks === "nullish" ? isAbsent : asks === value;
  return holds !== isNegated;
}

/** The outcome that all of the values share. */
export function commonOutcome(test: Inquiry, values: Iterable<Constant>): boolean | undefined {
  const outcomes = new Set([...values].map((value) => outcomeFor(test, value)));
  return outcomes.size === 1 ? [...outcomes][0] : undefined;
}

/** The outcome for every present value of a type. */
export function outcomeWhenPresent(types: Types, { asks, isNegated }: Inquiry, type: ts.Type): boolean | undefined {
  if (asks === "truthy") return types.canBeFalsy(type) ? undefined : !isNegated;
  return asks === "nullish" || asks === "null" || asks === "undefined" ? isNegated : undefined;
}

export function testOf(types: Types, value: ts.Expression): ValueTest | undefined {
  const user = userOf(value);
  if (isNegation(user)) {
    const outer = userOf(user);
    return isNegation(outer)
      ? { node: outer, asks: "truthy", isNegated: false }
      : { node: user, asks: "truthy", isNegated: true };
  }
  const isCallOfBoolean = ts.isCallExpression(user) && isGlobal(user.expression, "Boolean");
  const isConversion = isCallOfBoolean && user.arguments.length === 1 && user.arguments[0] === value;
  if (isConversion) return { node: user, asks: "truthy", isNegated: false };
  if (isCondition(value) || isPredicateResult(types, value)) return { node: value, asks: "truthy", isNegated: false };
  if (isBinary(user, SyntaxKind.InstanceOfKeyword) && user.left === withParentheses(value) && dottedName(user.right)) {
    return { node: user, asks: "other", isNegated: false };
  }
  if (!ts.isTypeOfExpression(user)) return comparisonOf(types, value);
  const comparison = equalityAround(user);
  if (!comparison || !ts.isStringLiteralLike(comparison.other) || comparison.other.text === "object") return undefined;
  return { ...comparison, asks: comparison.other.text === "undefined" ? "undefined" : "other" };
}

/** Whether an array method asks nothing but the truth of what this function gives. */
export function isPredicateArgument({ checker, of }: Types, fn: ts.Expression): boolean {
  const { parent } = fn;
  if (!isMethodCall(parent, TAKES_PREDICATE) || parent.arguments[0] !== fn) return false;
  return presentMembers(of(parent.expression.expression)).every(
    (type) => checker.isArrayType(type) || checker.isTupleType(type),
  );
}

function isPredicateResult(types: Types, value: ts.Expression): boolean {
  const fn = returnerOf(value);
  return fn !== undefined && ts.isArrowFunction(fn) && !fn.type && !isAsync(fn) && isPredicateArgument(types, fn);
}

function comparisonOf(types: Types, value: ts.Expression): ValueTest | undefined {
  const comparison = equalityAround(value);
  if (!comparison) return undefined;
  const { node, other, isNegated, isStrict } = comparison;
  const absence = absenceOf(other);
  if (absence)
    return (
      withItsComplement(value, node, absence, isNegated) ?? { node, asks: isStrict ? absence : "nullish", isNegated }
    );
  const flag = isStrict ? booleanOf(other) : undefined;
  if (flag !== undefined) return { node, asks: `${flag}`, isNegated };
  // The other side is no longer evaluated when the value is absent, so it must be free of effects and surely there.
  const member = ts.isPropertyAccessExpression(other) ? types.checker.getSymbolAtLocation(other.name) : undefined;
  const isFixed = isLiteral(other) || ((member?.flags ?? 0) & ts.SymbolFlags.EnumMember) !== 0;
  return isFixed ? { node, asks: "other", isNegated } : undefined;
}

export function equalityAround(
  value: ts.Expression,
): { node: ts.BinaryExpression; other: ts.Expression; isNegated: boolean; isStrict: boolean } | undefined {
  const node = userOf(value);
  if (!ts.isBinaryExpression(node) || !isEquality(node)) return undefined;
  const operator = ts.tokenToString(node.operatorToken.kind) ?? "";
  const other = withoutParentheses(node.left === withParentheses(value) ? node.right : node.left);
  return { node, other, isNegated: operator.startsWith("!"), isStrict: operator.length === 3 };
}

/** `x === null || x === undefined` is one test. */
function withItsComplement(
  value: ts.Expression,
  half: ts.Expression,
  absence: Absence,
  isNegated: boolean,
): ValueTest | undefined {
  const both = half.parent;
  const joiner = isNegated ? SyntaxKind.AmpersandAmpersandToken : SyntaxKind.BarBarToken;
  if (!ts.isIdentifier(value) || !isBinary(both, joiner)) return undefined;
  const otherHalf = both.left === half ? both.right : both.left;
  const comparison =
    ts.isBinaryExpression(otherHalf) && ts.isIdentifier(otherHalf.left) && otherHalf.left.text === value.text
      ? equalityAround(otherHalf.left)
      : undefined;
  const complement = comparison && comparison.isNegated === isNegated ? absenceOf(comparison.other) : undefined;
  return complement && complement !== absence ? { node: both, asks: "nullish", isNegated } : undefined;
}
