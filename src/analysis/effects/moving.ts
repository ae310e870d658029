// When an expression may be evaluated at another time, in a closure or with an `await`, without anyone noticing.
import { ts } from "../../compiler.js";
import type { Analysis } from "../semantics/analysis.js";
import type { ProjectFacts } from "../semantics/facts.js";
import { isScopeReference } from "../semantics/references.js";
import { isInitialisedAt } from "../semantics/variables.js";
import { isLiteral, isWritten, withoutWrappers } from "../syntax/expressions.js";
import { flowOwnerOf, isAwaiting, isImplementation, ownNodes, usesDisposal } from "../syntax/functions.js";
import { moduleLoadIn } from "../syntax/module-loads.js";
import { compiledInPlace, isTracked } from "./compiled-in-place.js";

/** Whether it means the same inside an arrow function that is called on the spot. */
export function fitsInClosure(node: ts.Node): boolean {
  const isBoundToFlow = (part: ts.Node): boolean =>
    isAwaiting(part) ||
    ts.isYieldExpression(part) ||
    isSuperCall(part) ||
    (ts.isIdentifier(part) && isScopeReference(part) && isWritten(part));
  return !ownNodes(node).some(isBoundToFlow) && !moduleLoadIn(node) && !compiledInPlace(node);
}

/** Whether it is a literal or a name that can be evaluated early or needlessly, as the argument of `unwrapOr` is. */
export function isInert({ types }: Analysis, expression: ts.Expression): boolean {
  const node = withoutWrappers(expression);
  if (isLiteral(node)) return true;
  // An assertion may be rewritten to an `unwrap()` that throws.
  if (ts.findAncestor(node, (at) => (at === expression.parent ? "quit" : ts.isNonNullExpression(at)))) return false;
  if (node.kind === ts.SyntaxKind.ThisKeyword) return !mayPrecedeSuper(node);
  if (ts.isArrayLiteralExpression(node)) return node.elements.every((element) => isLiteral(element));
  if (ts.isObjectLiteralExpression(node)) return node.properties.length === 0;
  const isEnumMember = ts.isPropertyAccessExpression(node) && (types.of(node).flags & ts.TypeFlags.EnumLiteral) !== 0;
  const name = isEnumMember ? node.expression : node;
  const declaration = types.declarationOf(name);
  if (!declaration || (isEnumMember && !ts.isEnumDeclaration(declaration))) return false;
  return isInitialisedAt(types, declaration, node) && !isTracked(declaration);
}

function mayPrecedeSuper(node: ts.Node): boolean {
  const owner = ts.findAncestor(node, (at) => ts.isFunctionLike(at) && !ts.isArrowFunction(at));
  if (!owner || !ts.isConstructorDeclaration(owner) || !owner.body) return false;
  return ownNodes(owner.body).some((part) => isSuperCall(part) && part.end > node.pos);
}

const isSuperCall = (node: ts.Node): boolean =>
  ts.isCallExpression(node) && node.expression.kind === ts.SyntaxKind.SuperKeyword;

/** Whether a new `await` here would hand a rejection to a `catch`, or delay a `finally`, a disposal or an iterator's close. */
export function isAwaitObservable(analysis: Analysis, node: ts.Node): boolean {
  const owner = flowOwnerOf(node);
  const isGuard = (at: ts.Node): boolean => ts.isTryStatement(at) || closesIterator(analysis, at);
  const guard = ts.findAncestor(node, (at) => (at === owner ? "quit" : isGuard(at)));
  return guard !== undefined || (isImplementation(owner) && usesDisposal(owner));
}

/** A loop that is left early calls its iterator's `return`. Those of the standard collections have none. */
export function closesIterator({ types, checker, program }: ProjectFacts, node: ts.Node): boolean {
  if (!ts.isForOfStatement(node)) return false;
  const isStandard = ({ name, declarations = [] }: ts.Symbol): boolean =>
    /^(Readonly)?(Map|Set)$|^(Array|Map|Set)Iterator$/.test(name) &&
    declarations.some((found) => program.isSourceFileDefaultLibrary(found.getSourceFile()));
  const isCollection = (type: ts.Type): boolean =>
    checker.isArrayType(type) ||
    checker.isTupleType(type) ||
    (type.flags & ts.TypeFlags.StringLike) !== 0 ||
    (type.symbol && isStandard(type.symbol));
  return node.awaitModifier !== undefined || !types.bounds(types.of(node.expression)).every(isCollection);
}
