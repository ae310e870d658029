// Classifies one reference to a function. A shape that is not listed here blocks the function.
import { ts } from "../../compiler.js";
import { blocked, type Blocker } from "../../vocabulary/blocker.js";
import type { Analysis } from "../semantics/analysis.js";
import { presentMembers } from "../semantics/types.js";
import {
  callOf,
  dottedName,
  isBinary,
  isCondition,
  isConst,
  isEquality,
  isMethodCall,
  isUnused,
  isWritten,
  methodCallOn,
  userOf,
  withParentheses,
} from "../syntax/expressions.js";
import { memberReadFrom } from "../syntax/members.js";
import { bindingOf, classifyBinding, fixedSignatureOf } from "./bound-methods.js";
import { existingMockAt, isOnlyWatched, type Mock } from "./stubs/mocks.js";

/** An expression whose value is the function's result, or (`callback`) the function as it is handed to an array method or bound. */
export interface Use {
  readonly kind: "call" | "read" | "callback";
  readonly node: ts.Expression;
}

/** Another name for the function: its references are references to the function. */
export interface Alias {
  readonly kind: "alias";
  readonly declaration: ts.NamedDeclaration;
}

export type Classified = Use | Alias | Mock | Blocker | undefined;

const { SyntaxKind } = ts;
const ARRAY_CALLBACKS = /^(map|flatMap|filter|find|findLast|findIndex|findLastIndex|some|every|forEach)$/;

/** Undefined means that the reference cannot observe the result. */
export function classifyFunctionUse(analysis: Analysis, reference: ts.Expression): Classified {
  let node = withParentheses(reference);
  while (ts.isNonNullExpression(node.parent)) node = withParentheses(node.parent);
  const { parent } = node;

  const call = callOf(node) ?? methodCallOn(node, /^(call|apply)$/);
  if (call) return ts.isDecorator(call.parent) ? blocked("decorated", call) : { kind: "call", node: call };
  if (ts.isJsxOpeningLikeElement(parent) || ts.isJsxClosingElement(parent)) return blocked("component", node);
  if (isSelfBinding(node)) return undefined;
  if (isWritten(node)) return blocked("reassigned", node);
  if (isExistenceTest(node) || isOnlyWatched(node)) return undefined;
  if (isArrayCallback(analysis, node)) return { kind: "callback", node };

  const binding = bindingOf(analysis, node);
  if (binding) return classifyBinding(analysis, binding) ?? blocked("passed-as-value", node);

  // A method that is taken off its object loses `this`, so only a plain name is followed.
  const isConstant = ts.isVariableDeclaration(parent) && isConst(parent) && ts.isIdentifier(parent.name);
  const isHeld = isConstant || ts.isShorthandPropertyAssignment(parent) || ts.isPropertyAssignment(parent);
  if (ts.isIdentifier(reference) && isHeld) return { kind: "alias", declaration: parent };
  return existingMockAt(node, analysis.workspace.isInTest(node)) ?? blocked("passed-as-value", node);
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

/** Either side of `this.find = this.find.bind(this)`. */
function isSelfBinding(node: ts.Expression): boolean {
  const assignment = userOf(methodCallOn(node, /^bind$/) ?? node);
  if (!isBinary(assignment, SyntaxKind.EqualsToken) || !isMethodCall(assignment.right, /^bind$/)) return false;
  const name = dottedName(assignment.left);
  return name !== undefined && name === dottedName(assignment.right.expression.expression) && isUnused(assignment);
}

function isExistenceTest(node: ts.Expression): boolean {
  const { parent } = node;
  return (
    isCondition(node) ||
    ts.isTypeOfExpression(parent) ||
    /^(name|length)$/.test(memberReadFrom(node)) ||
    (isBinary(parent, SyntaxKind.AmpersandAmpersandToken) && parent.left === node) ||
    isEquality(parent)
  );
}

function isArrayCallback({ types, checker }: Analysis, node: ts.Expression): boolean {
  const { parent } = node;
  if (!ts.isIdentifier(node) || !isMethodCall(parent, ARRAY_CALLBACKS) || parent.arguments.length !== 1) return false;
  const receivers = presentMembers(types.of(parent.expression.expression));
  const isOfArray = receivers.every((type) => checker.isArrayType(type) || checker.isTupleType(type));
  return isOfArray && fixedSignatureOf(types.of(node)) !== undefined;
}
