// The places where an expression is taken for a plain value, as far as syntax shows them.
import {
  absenceOf,
  dottedName,
  isCondition,
  isLiteral,
  isShortCircuit,
  rootOf,
  withoutWrappers,
} from "../../analysis/syntax/expressions.js";
import { isInlineFunction } from "../../analysis/syntax/functions.js";
import { ts } from "../../compiler.js";
import { VALUE_MATCHERS, EXPECT } from "../../frameworks/jest.js";
import { EFFECT_HOOK, HOOK, MEMOISING_HOOK, REDUCER_HOOK } from "../../frameworks/react.js";

const { SyntaxKind } = ts;

export type Purpose =
  | "truth"
  | "negation"
  | "fallback"
  | "chain"
  | "equal-to-nothing"
  | "unequal-to-nothing"
  | "identity"
  | "text"
  | "serialised"
  | "dependency"
  /** The value is a function, whose result is tested. */
  | "predicate"
  /** The value is an array, and the purpose is that of its elements. */
  | "each-truth"
  | "each-text";

export interface PlainUse {
  readonly value: ts.Expression;
  readonly purpose: Purpose;
  /** What it is compared with. */
  readonly other?: ts.Expression;
}

export const USING_KINDS: readonly ts.SyntaxKind[] = [
  SyntaxKind.IfStatement,
  SyntaxKind.WhileStatement,
  SyntaxKind.DoStatement,
  SyntaxKind.ForStatement,
  SyntaxKind.CaseClause,
  SyntaxKind.ConditionalExpression,
  SyntaxKind.PrefixUnaryExpression,
  SyntaxKind.BinaryExpression,
  SyntaxKind.TemplateSpan,
  SyntaxKind.PropertyAccessExpression,
  SyntaxKind.ElementAccessExpression,
  SyntaxKind.CallExpression,
];

const TAKES_PREDICATE = /^(filter|find(Last)?(Index)?|some|every|reject|partition|(take|drop)While)$/;
const SERIALISES = /^(stringify|structuredClone|json|jsonp|postMessage)$/;
const SENDER = /^(res|response|reply|process)$/;
const ASSERTS = /^(assert(\.ok)?|invariant)$/;

const use = (value: ts.Expression | undefined, purpose: Purpose, other?: ts.Expression): PlainUse[] =>
  value ? [{ value: withoutWrappers(value), purpose, other }] : [];

export function usesBy(node: ts.Node): PlainUse[] {
  switch (node.kind) {
    case SyntaxKind.PropertyAccessExpression:
    case SyntaxKind.ElementAccessExpression: {
      const { questionDotToken, expression } = node as ts.PropertyAccessExpression;
      return questionDotToken ? use(expression, "chain") : [];
    }
    case SyntaxKind.CallExpression:
      return usesByCall(node as ts.CallExpression);
    case SyntaxKind.BinaryExpression:
      return usesByOperator(node as ts.BinaryExpression);
    case SyntaxKind.PrefixUnaryExpression: {
      const { operator, operand, parent } = node as ts.PrefixUnaryExpression;
      const purpose = ts.isPrefixUnaryExpression(parent) ? "truth" : "negation";
      return operator === SyntaxKind.ExclamationToken ? tested(operand, purpose) : [];
    }
    case SyntaxKind.ForStatement:
    case SyntaxKind.ConditionalExpression:
      return tested((node as ts.ForStatement).condition);
    case SyntaxKind.CaseClause: {
      const { expression, parent } = node as ts.CaseClause;
      return compared(expression, parent.parent.expression, "equal-to-nothing").slice(0, 1);
    }
    case SyntaxKind.TemplateSpan:
      return use((node as ts.TemplateSpan).expression, "text");
    default:
      return tested((node as ts.IfStatement).expression);
  }
}

/** The parts that decide a condition. The left side of `&&` or `||` is that operator's own use. */
export function tested(condition: ts.Expression | undefined, purpose: Purpose = "truth"): PlainUse[] {
  const node = condition && withoutWrappers(condition);
  if (!node) return [];
  if (ts.isConditionalExpression(node)) return [node.whenTrue, node.whenFalse].flatMap((it) => tested(it, purpose));
  return ts.isBinaryExpression(node) && isShortCircuit(node) ? tested(node.right, purpose) : use(node, purpose);
}

function usesByOperator(node: ts.BinaryExpression): PlainUse[] {
  const { left, right } = node;
  switch (node.operatorToken.kind) {
    case SyntaxKind.AmpersandAmpersandToken:
    case SyntaxKind.AmpersandAmpersandEqualsToken:
      return tested(left);
    case SyntaxKind.BarBarToken:
      return isCondition(node) ? tested(left) : use(left, "fallback");
    case SyntaxKind.BarBarEqualsToken:
    case SyntaxKind.QuestionQuestionToken:
    case SyntaxKind.QuestionQuestionEqualsToken:
      return use(left, "fallback");
    case SyntaxKind.PlusToken:
      return [...use(left, "text"), ...use(right, "text")];
    case SyntaxKind.PlusEqualsToken:
      return use(right, "text");
    case SyntaxKind.EqualsEqualsToken:
    case SyntaxKind.EqualsEqualsEqualsToken:
      return compared(left, right, "equal-to-nothing");
    case SyntaxKind.ExclamationEqualsToken:
    case SyntaxKind.ExclamationEqualsEqualsToken:
      return compared(left, right, "unequal-to-nothing");
    default:
      return [];
  }
}

function compared(left: ts.Expression, right: ts.Expression, withNothing: Purpose): PlainUse[] {
  for (const side of [left, right]) {
    const other = side === left ? right : left;
    if (absenceOf(other)) return use(side, withNothing);
    if (ts.isTypeOfExpression(side) && ts.isStringLiteralLike(other))
      return other.text === "undefined" ? use(side.expression, withNothing) : [];
  }
  const sides = (side: ts.Expression, other: ts.Expression): PlainUse[] =>
    isConstant(other) ? [] : use(side, "identity", other);
  return [...sides(left, right), ...sides(right, left)];
}

/** A literal or an enum's member. The compiler itself refuses to compare an Option with one. */
function isConstant(node: ts.Expression): boolean {
  return (
    isLiteral(node) || (ts.isPropertyAccessExpression(node) && /^[A-Z]\w*\.[A-Z]\w*$/.test(dottedName(node) ?? ""))
  );
}

function usesByCall({ expression: callee, arguments: args }: ts.CallExpression): PlainUse[] {
  const receiver = ts.isPropertyAccessExpression(callee) ? callee.expression : undefined;
  const nameNode = ts.isPropertyAccessExpression(callee) ? callee.name : callee;
  const name = ts.isIdentifier(nameNode) ? nameNode.text : "";
  const [first, second] = args;
  if (TAKES_PREDICATE.test(name)) {
    const isByTruth = first !== undefined && dottedName(first) === "Boolean";
    return isByTruth ? use(receiver, "each-truth") : args.slice(0, 2).flatMap((it) => use(it, "predicate"));
  }
  if (SERIALISES.test(name) || (name === "send" && receiver && SENDER.test(dottedName(rootOf(receiver)) ?? ""))) {
    // A replacer function can turn an Option into anything.
    const hasReplacer = name === "stringify" && second && !absenceOf(second) && !ts.isArrayLiteralExpression(second);
    return hasReplacer ? [] : use(first, "serialised");
  }
  if (HOOK.test(name)) {
    const list = args.slice(1).findLast(ts.isArrayLiteralExpression);
    const takesCallback = args.some(isInlineFunction) || EFFECT_HOOK.test(name) || MEMOISING_HOOK.test(name);
    return list && takesCallback && name !== REDUCER_HOOK ? list.elements.flatMap((it) => use(it, "dependency")) : [];
  }
  const matcher = VALUE_MATCHERS.get(name);
  if (matcher && receiver) return matched(receiver, matcher);
  if (/^(includes|indexOf|lastIndexOf)$/.test(name)) return use(first, "identity");
  if (name === "join") return use(receiver, "each-text");
  const path = /^(Boolean|String|is|ok|assert|invariant)$/.test(name) ? (dottedName(callee) ?? "") : "";
  if (path === "Object.is" && first && second) return compared(first, second, "equal-to-nothing");
  if (path === "String") return use(first, "text");
  return path === "Boolean" || ASSERTS.test(path) ? tested(first) : [];
}

/** `expect(value)` or `expect(value).not`, before a matcher. */
function matched(receiver: ts.Expression, purpose: Purpose): PlainUse[] {
  const isNegated = ts.isPropertyAccessExpression(receiver) && receiver.name.text === "not";
  const call = isNegated ? receiver.expression : receiver;
  if (!ts.isCallExpression(call) || dottedName(call.expression) !== EXPECT) return [];
  return use(call.arguments[0], isNegated ? (OPPOSITES.get(purpose) ?? purpose) : purpose);
}

const OPPOSITES = new Map<Purpose, Purpose>([
  ["truth", "negation"],
  ["negation", "truth"],
  ["equal-to-nothing", "unequal-to-nothing"],
  ["unequal-to-nothing", "equal-to-nothing"],
]);
