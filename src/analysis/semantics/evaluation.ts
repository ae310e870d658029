// When an expression may be evaluated at another time, or in a closure, without anyone noticing.
import { ts } from "../../compiler.js";
import {
  isAccess,
  isBinary,
  isConst,
  isGlobalMember,
  isLiteral,
  isMethodCall,
  isWritten,
  withoutWrappers,
} from "../syntax/expressions.js";
import { isAwaiting, ownNodes } from "../syntax/functions.js";
import { moduleLoadIn } from "../syntax/module-loads.js";
import { isScopeReference } from "./references.js";
import type { Types } from "./types.js";
import { isInitialisedAt } from "./variables.js";

/** Whether it means the same inside an arrow function that is called on the spot. */
export function fitsInClosure(node: ts.Node): boolean {
  const isBoundToFlow = (part: ts.Node): boolean =>
    isAwaiting(part) ||
    ts.isYieldExpression(part) ||
    (ts.isCallExpression(part) && part.expression.kind === ts.SyntaxKind.SuperKeyword) ||
    (ts.isIdentifier(part) && isScopeReference(part) && isWritten(part));
  return !ownNodes(node).some(isBoundToFlow) && !moduleLoadIn(node);
}

/** Whether evaluating it when it was not needed has no effect and cannot throw. */
export function isInert(types: Types, expression: ts.Expression): boolean {
  const node = withoutWrappers(expression);
  if (isLiteral(node)) return true;
  // An assertion may be rewritten to an `unwrap()` that throws.
  if (ts.findAncestor(node, (at) => (at === expression.parent ? "quit" : ts.isNonNullExpression(at)))) return false;
  if (node.kind === ts.SyntaxKind.ThisKeyword) return !mayPrecedeSuper(node);
  if (ts.isArrayLiteralExpression(node)) return node.elements.every((element) => isLiteral(element));
  if (ts.isObjectLiteralExpression(node)) return node.properties.length === 0;
  const isEnumMember = ts.isPropertyAccessExpression(node) && (types.of(node).flags & ts.TypeFlags.EnumLiteral) !== 0;
  const name = isEnumMember ? node.expression : node;
  const declaration = ts.isIdentifier(name) ? types.symbolOf(name)?.valueDeclaration : undefined;
  if (!declaration || (isEnumMember && !ts.isEnumDeclaration(declaration))) return false;
  return isInitialisedAt(types, declaration, node);
}

function mayPrecedeSuper(node: ts.Node): boolean {
  const owner = ts.findAncestor(node, (at) => ts.isFunctionLike(at) && !ts.isArrowFunction(at));
  if (!owner || !ts.isConstructorDeclaration(owner) || !owner.body) return false;
  return ownNodes(owner.body).some(
    (part) => ts.isCallExpression(part) && part.expression.kind === ts.SyntaxKind.SuperKeyword && part.end > node.pos,
  );
}

/** Whether a promise could come out of it. */
export function mayBePromise(types: Types, expression: ts.Expression, depth = 0): boolean {
  const node = withoutWrappers(expression);
  if (ts.isAwaitExpression(node) || isLiteral(node)) return false;
  if (ts.isConditionalExpression(node))
    return mayBePromise(types, node.whenTrue, depth) || mayBePromise(types, node.whenFalse, depth);
  if (!types.mayBeThenable(types.of(expression)) || isParsedJson(types, node)) return false;
  if (isBinary(node, ts.SyntaxKind.QuestionQuestionToken, ts.SyntaxKind.BarBarToken))
    return mayBePromise(types, node.left, depth) || mayBePromise(types, node.right, depth);
  const origin = depth < 4 ? types.constantBehind(node) : undefined;
  return !origin || mayBePromise(types, origin, depth + 1);
}

/** Parsed JSON, or a part of it, is typed `any` but holds no promise. */
function isParsedJson(types: Types, expression: ts.Expression, depth = 0): boolean {
  const node = withoutWrappers(expression);
  if (isAccess(node)) return isParsedJson(types, node.expression, depth);
  if (ts.isCallExpression(node)) return isGlobalMember(node.expression, "JSON.parse") && node.arguments.length === 1;
  if (ts.isAwaitExpression(node)) {
    const call = withoutWrappers(node.expression);
    const declaration = isMethodCall(call, /^json$/) ? types.calledBy(call) : undefined;
    return declaration?.getSourceFile().isDeclarationFile ?? false;
  }
  const declaration = depth < 4 && ts.isIdentifier(node) ? types.symbolOf(node)?.valueDeclaration : undefined;
  const isTaken = declaration && ts.isBindingElement(declaration) && !declaration.initializer;
  const whole = isTaken ? declaration.parent.parent : declaration;
  const origin = whole && ts.isVariableDeclaration(whole) && isConst(whole) ? whole.initializer : undefined;
  return origin !== undefined && isParsedJson(types, origin, depth + 1);
}
