// Whether one step reads or writes something that other code can reach too.
import { ts } from "../../compiler.js";
import type { Analysis } from "../semantics/analysis.js";
import { type Binding, isScopeReference, localReferences } from "../semantics/references.js";
import { isBinding } from "../semantics/variables.js";
import { absenceOf, isAccess, isConst, isWritten, withoutWrappers } from "../syntax/expressions.js";
import { flowOwnerOf } from "../syntax/functions.js";
import { isTracked } from "./compiled-in-place.js";
import { TAKES_ANYTHING } from "./throwing.js";

/** `until` is where the function stands when other code gets its turn. By default that is its end. */
export function stateAccessOf(analysis: Analysis, node: ts.Node, until?: ts.Node): "reads" | "writes" | undefined {
  if (ts.isIdentifier(node)) {
    const variable = isScopeReference(node) ? analysis.types.definitionOf(node) : undefined;
    if (!variable || !isBinding(variable) || isPlatformValue(analysis, variable)) return undefined;
    const canChange =
      isEverWritten(analysis, variable) && isSharedVariable(analysis, variable, flowOwnerOf(node), until);
    if (!canChange && !isTracked(variable)) return undefined;
    return isWritten(node) ? "writes" : "reads";
  }
  if (isAccess(node) && isWritten(node)) return "writes";
  return objectsReadBy(analysis, node).length > 0 ? "reads" : undefined;
}

/** Whether code outside the function `owner` can reach the variable by the end of `until`. */
export function isSharedVariable(analysis: Analysis, variable: ts.Node, owner: ts.Node, until?: ts.Node): boolean {
  if (!isBinding(variable) || flowOwnerOf(variable) !== owner) return true;
  return localReferences(analysis, variable).some((reference) => {
    const user = flowOwnerOf(reference);
    return user !== owner && (!until || user.pos < until.end || ts.isFunctionDeclaration(user));
  });
}

function isEverWritten(analysis: Analysis, variable: Binding): boolean {
  if (isConst(variable)) return false;
  const isInSight = !ts.isSourceFile(flowOwnerOf(variable));
  return !isInSight || localReferences(analysis, variable).some(isWritten);
}

/** `Error` and `JSON` are declared with `var`. */
function isPlatformValue({ program }: Analysis, variable: ts.Node): boolean {
  const file = variable.getSourceFile();
  return program.isSourceFileDefaultLibrary(file) && /\/lib\.es[^/]*$/.test(file.fileName);
}

/** The objects that the step looks into: by a key, a spread, a loop, a pattern or a conversion to a primitive. */
export function objectsReadBy(analysis: Analysis, node: ts.Node): ts.Node[] {
  return valuesReadBy(node).filter((value) => canChangeInside(analysis, value));
}

function valuesReadBy(node: ts.Node): ts.Node[] {
  if (ts.isObjectBindingPattern(node) || ts.isArrayBindingPattern(node)) return [node];
  const isLoop = ts.isForOfStatement(node) || ts.isForInStatement(node);
  const isSpread = ts.isSpreadElement(node) || ts.isSpreadAssignment(node) || ts.isJsxSpreadAttribute(node);
  if (isAccess(node) || isLoop || isSpread || ts.isTemplateSpan(node)) return [node.expression];
  if (ts.isPrefixUnaryExpression(node)) return node.operator === ts.SyntaxKind.ExclamationToken ? [] : [node.operand];
  if (!ts.isBinaryExpression(node)) return [];
  const { left, right, operatorToken } = node;
  if (operatorToken.kind === ts.SyntaxKind.EqualsToken)
    return ts.isObjectLiteralExpression(left) || ts.isArrayLiteralExpression(left) ? [right] : [];
  const onlyCompares = TAKES_ANYTHING.has(operatorToken.kind) || operatorToken.kind === ts.SyntaxKind.InstanceOfKeyword;
  return onlyCompares || absenceOf(left) || absenceOf(right) ? [] : [left, right];
}

function canChangeInside({ types }: Analysis, object: ts.Node): boolean {
  const value = ts.isExpression(object) ? withoutWrappers(object) : object;
  if (ts.isArrayLiteralExpression(value)) return false;
  const isFixed = (type: ts.Type): boolean =>
    (type.flags & PRIMITIVE) !== 0 || ((type.getSymbol()?.flags ?? 0) & ts.SymbolFlags.Enum) !== 0;
  return !types.bounds(types.of(value)).every(isFixed);
}

const { StringLike, NumberLike, BigIntLike, BooleanLike, VoidLike, Null } = ts.TypeFlags;
const PRIMITIVE = StringLike | NumberLike | BigIntLike | BooleanLike | VoidLike | Null;
