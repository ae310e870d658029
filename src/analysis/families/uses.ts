// Classifies one reference to a function. A shape that is not listed here blocks the function.
import { ts } from "../../compiler.js";
import { type Blocker, blocked } from "../../vocabulary/blocker.js";
import type { Analysis } from "../semantics/analysis.js";
import { localReferences } from "../semantics/references.js";
import { presentMembers } from "../semantics/types.js";
import {
  accessOn,
  callOf,
  dottedName,
  isBinary,
  isCondition,
  isConst,
  isMethodCall,
  isUnused,
  isWritten,
  keyOf,
  methodCallOn,
  userOf,
  withParentheses,
} from "../syntax/expressions.js";

/** An expression whose value is the function's result, or (`callback`) the function handed to an array method. */
export interface Use {
  readonly kind: "call" | "read" | "callback";
  readonly node: ts.Expression;
}

/** Another name for the function: its references are references to the function. */
export interface Alias {
  readonly kind: "alias";
  readonly declaration: ts.NamedDeclaration;
}

export type Classified = Use | Alias | Blocker | undefined;

const { SyntaxKind } = ts;
const ARRAY_CALLBACKS = /^(map|flatMap|filter|find|findLast|findIndex|findLastIndex|some|every|forEach)$/;
const CALL_MATCHERS = /^to(HaveBeen|Be)(Last|Nth)?Called/;

/** Undefined means that the reference cannot observe the result. */
export function classifyFunctionUse(analysis: Analysis, reference: ts.Expression): Classified {
  let node = withParentheses(reference);
  while (ts.isNonNullExpression(node.parent)) node = withParentheses(node.parent);
  const { parent } = node;

  const call = callOf(node) ?? methodCallOn(node, /^(call|apply)$/);
  if (call) return ts.isDecorator(call.parent) ? blocked("decorated", call) : { kind: "call", node: call };
  if (ts.isTypeQueryNode(parent)) return blocked("type-query", parent);
  if (ts.isJsxOpeningLikeElement(parent) || ts.isJsxClosingElement(parent)) return blocked("component", node);
  if (isSelfBinding(node)) return undefined;
  if (isWritten(node)) return blocked("reassigned", node);
  if (isExistenceTest(node) || isOnlyWatched(node)) return undefined;
  if (isArrayCallback(analysis, node)) return { kind: "callback", node };

  // A method that is taken off its object loses `this`, so only a plain name is followed.
  if (ts.isIdentifier(reference)) {
    if (ts.isShorthandPropertyAssignment(parent) || ts.isPropertyAssignment(parent))
      return { kind: "alias", declaration: parent };
    if (ts.isVariableDeclaration(parent) && isConst(parent) && ts.isIdentifier(parent.name))
      return { kind: "alias", declaration: parent };
  }
  const isMock =
    memberReadFrom(node).startsWith("mock") ||
    (ts.isCallExpression(parent) && /(^|\.)mocked$/.test(dottedName(parent.expression) ?? ""));
  return blocked(isMock ? "mocked" : "passed-as-value", node);
}

export function classifyGetterUse(reference: ts.Expression): Classified {
  if (isWritten(reference)) return blocked("reassigned", reference);
  // Calling the value passes the getter's object as `this`.
  const user = userOf(reference);
  const isCalled = callOf(ts.isNonNullExpression(user) ? user : reference) ?? ts.isTaggedTemplateExpression(user);
  return isCalled || ts.isJsxOpeningLikeElement(user)
    ? blocked("property-contract", reference)
    : { kind: "read", node: reference };
}

function memberReadFrom(node: ts.Expression): string {
  const access = accessOn(node);
  return (access && keyOf(access)) ?? "";
}

/** Either side of `this.find = this.find.bind(this)`. */
function isSelfBinding(node: ts.Expression): boolean {
  const assignment = userOf(methodCallOn(node, /^bind$/) ?? node);
  if (!isBinary(assignment, SyntaxKind.EqualsToken) || !isMethodCall(assignment.right, /^bind$/)) return false;
  const name = dottedName(assignment.left);
  return name !== undefined && name === dottedName(assignment.right.expression.expression) && isUnused(assignment);
}

function isExistenceTest(node: ts.Expression): boolean {
  const { parent } = node;
  const { EqualsEqualsToken, EqualsEqualsEqualsToken, ExclamationEqualsToken, ExclamationEqualsEqualsToken } =
    SyntaxKind;
  return (
    isCondition(node) ||
    ts.isTypeOfExpression(parent) ||
    /^(name|length)$/.test(memberReadFrom(node)) ||
    (isBinary(parent, SyntaxKind.AmpersandAmpersandToken) && parent.left === node) ||
    isBinary(parent, EqualsEqualsToken, EqualsEqualsEqualsToken, ExclamationEqualsToken, ExclamationEqualsEqualsToken)
  );
}

/** `expect(node).toHaveBeenCalled...`, which sees arguments and never results. */
function isOnlyWatched(node: ts.Expression): boolean {
  const expectation = userOf(node);
  if (!ts.isCallExpression(expectation) || dottedName(expectation.expression) !== "expect") return false;
  const negated = memberReadFrom(expectation) === "not" ? accessOn(expectation) : undefined;
  return CALL_MATCHERS.test(memberReadFrom(negated ?? expectation));
}

function isArrayCallback({ types, checker }: Analysis, node: ts.Expression): boolean {
  const { parent } = node;
  if (!ts.isIdentifier(node) || !isMethodCall(parent, ARRAY_CALLBACKS) || parent.arguments.length !== 1) return false;
  const receivers = presentMembers(types.of(parent.expression.expression));
  const [signature, ...overloads] = types.of(node).getCallSignatures();
  const declaration = signature?.getDeclaration();
  const takesAll =
    !declaration ||
    declaration.parameters.some((parameter) => parameter.dotDotDotToken) ||
    /\barguments\b/.test(declaration.getText());
  return (
    !takesAll &&
    overloads.length === 0 &&
    receivers.every((type) => checker.isArrayType(type) || checker.isTupleType(type))
  );
}

/** A string that holds a member's name. Undefined means that it cannot be used to call or replace the member. */
export function classifyString(
  analysis: Analysis,
  text: ts.StringLiteralLike,
  isOurs: (object: ts.Expression) => boolean,
): Blocker | undefined {
  const { parent } = text;
  if (
    ts.isCallExpression(parent) &&
    parent.arguments[1] === text &&
    /(^|\.)spyOn$/.test(dottedName(parent.expression) ?? "")
  ) {
    const object = parent.arguments[0];
    return object && isOurs(object) && !isObservingSpy(analysis, parent) ? blocked("mocked", parent) : undefined;
  }
  const isCompared =
    ts.isCaseClause(parent) || (ts.isBinaryExpression(parent) && /^([=!]==?|in)$/.test(parent.operatorToken.getText()));
  const isModuleName = ts.isImportDeclaration(parent) || ts.isExportDeclaration(parent);
  const isTitle =
    ts.isCallExpression(parent) && /^(describe|it|test|console|logger|log)\b/.test(dottedName(parent.expression) ?? "");
  const isMessage = ts.isNewExpression(parent) && dottedName(parent.expression)?.endsWith("Error");
  return isCompared || isModuleName || isTitle || isMessage || ts.isLiteralTypeNode(parent)
    ? undefined
    : blocked("string-reference", text);
}

function isObservingSpy(analysis: Analysis, spy: ts.CallExpression): boolean {
  const holder = userOf(spy);
  if (isUnused(spy)) return true;
  if (
    !ts.isVariableDeclaration(holder) ||
    !ts.isIdentifier(holder.name) ||
    ts.getCombinedModifierFlags(holder) & ts.ModifierFlags.Export
  )
    return false;
  return localReferences(analysis, holder).every((reference) => {
    const state = memberReadFrom(reference) === "mock" ? accessOn(reference) : undefined;
    return (
      isOnlyWatched(reference) ||
      /^mock(Restore|Clear)$/.test(memberReadFrom(reference)) ||
      (state && /^(calls|lastCall)$/.test(memberReadFrom(state)))
    );
  });
}
