// When an expression may be evaluated at another time, or in a closure, without anyone noticing.
import { ts } from "../../compiler.js";
import {
  dottedName,
  isAccess,
  isCast,
  isLiteral,
  isWrapper,
  isWritten,
  withoutWrappers,
} from "../syntax/expressions.js";
import { flowOwnerOf, isAwaiting, ownNodes } from "../syntax/functions.js";
import { isScopeReference } from "./references.js";
import { type Types, isUntyped, statedAbsences } from "./types.js";

/** Whether it means the same inside an arrow function that is called on the spot. */
export function fitsInClosure(node: ts.Node): boolean {
  const isBoundToFlow = (part: ts.Node): boolean =>
    isAwaiting(part) ||
    ts.isYieldExpression(part) ||
    (ts.isCallExpression(part) && part.expression.kind === ts.SyntaxKind.SuperKeyword) ||
    (ts.isIdentifier(part) && isScopeReference(part) && isWritten(part));
  return !ownNodes(node).some(isBoundToFlow);
}

/** Whether evaluating it when it was not needed has no effect and cannot throw. */
export function isInert(types: Types, expression: ts.Expression): boolean {
  const node = withoutWrappers(expression);
  if (isLiteral(node) || node.kind === ts.SyntaxKind.ThisKeyword) return true;
  if (ts.isArrayLiteralExpression(node)) return node.elements.every((element) => isLiteral(element));
  if (ts.isObjectLiteralExpression(node)) return node.properties.length === 0;
  const isEnumMember = ts.isPropertyAccessExpression(node) && (types.of(node).flags & ts.TypeFlags.EnumLiteral) !== 0;
  const name = isEnumMember ? node.expression : node;
  const declaration = ts.isIdentifier(name) ? types.symbolOf(name)?.valueDeclaration : undefined;
  if (
    !declaration ||
    declaration.getSourceFile() !== node.getSourceFile() ||
    (isEnumMember && !ts.isEnumDeclaration(declaration))
  )
    return false;
  // A variable that is declared further down may not be initialised yet.
  return (
    declaration.end <= node.pos &&
    (flowOwnerOf(declaration) === flowOwnerOf(node) ||
      !ts.isVariableDeclaration(declaration) ||
      declaration.initializer !== undefined)
  );
}

/** Whether the expression's type is only claimed: by a cast, by `any`, or by an index that may be out of range. */
export function isUnchecked(types: Types, expression: ts.Expression, depth = 0): boolean {
  if (isCast(expression) || ts.isNonNullExpression(expression)) return !isCheckedCast(types, expression);
  if (isWrapper(expression) || ts.isAwaitExpression(expression))
    return isUnchecked(types, expression.expression, depth);
  if (isUntyped(types.of(expression))) return true;
  if (isAccess(expression)) {
    const key = ts.isPropertyAccessExpression(expression) ? expression.name : expression.argumentExpression;
    const isNamed = ts.isMemberName(key) ? ts.isPropertyAccessExpression(expression) : ts.isLiteralExpression(key);
    if (ts.isPrivateIdentifier(key)) return false;
    return (
      !isNamed ||
      types.propertyOf(
        types.checker.getNonNullableType(types.of(expression.expression)),
        (key as ts.Identifier).text,
      ) === undefined
    );
  }
  const declaration = ts.isIdentifier(expression) ? types.symbolOf(expression)?.valueDeclaration : undefined;
  if (declaration && ts.isBindingElement(declaration))
    return (
      ts.isArrayBindingPattern(declaration.parent) &&
      !declaration.initializer &&
      !types.checker.isTupleType(types.of(declaration.parent))
    );
  const origin = depth < 4 ? types.constantBehind(expression) : undefined;
  return origin !== undefined && statedAbsences(types.of(origin)).length === 0 && isUnchecked(types, origin, depth + 1);
}

/** A cast that says nothing new about null and undefined. */
function isCheckedCast(types: Types, cast: ts.AssertionExpression | ts.NonNullExpression): boolean {
  const claimed = types.possibleAbsences(types.of(cast));
  const inner = withoutWrappers(cast);
  return (
    !isUnchecked(types, inner) && types.possibleAbsences(types.of(inner)).every((absence) => claimed.includes(absence))
  );
}

/** Whether a promise could come out of it. `JSON.parse` is typed `any` but never gives one. */
export function mayBePromise(types: Types, expression: ts.Expression, depth = 0): boolean {
  const node = withoutWrappers(expression);
  if (
    ts.isAwaitExpression(node) ||
    isLiteral(node) ||
    (ts.isCallExpression(node) && dottedName(node.expression) === "JSON.parse")
  )
    return false;
  if (ts.isConditionalExpression(node))
    return mayBePromise(types, node.whenTrue, depth) || mayBePromise(types, node.whenFalse, depth);
  if (!types.mayBeThenable(types.of(expression))) return false;
  const origin = depth < 4 ? types.constantBehind(node) : undefined;
  return !origin || mayBePromise(types, origin, depth + 1);
}
