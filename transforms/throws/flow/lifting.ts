// Whether a call can run ahead of the statement that it stands in.
//
//   total += price(item);   ->   const result = price(item); if (result.isErr()) ...; total += result.value;
import { isTracked } from "../../../src/analysis/effects/compiled-in-place.js";
import type { Analysis } from "../../../src/analysis/semantics/analysis.js";
import { expressionOf, localReferences } from "../../../src/analysis/semantics/references.js";
import { isBinding } from "../../../src/analysis/semantics/variables.js";
import {
  absenceOf,
  contains,
  isAccess,
  isBinary,
  isConst,
  isLiteral,
  isLogicalAssignment,
  isShortCircuit,
  isWrapper,
  isWritten,
  userOf,
  withoutWrappers,
  withParentheses,
} from "../../../src/analysis/syntax/expressions.js";
import { flowOwnerOf, isInlineFunction, returnerOf } from "../../../src/analysis/syntax/functions.js";
import { ts } from "../../../src/compiler.js";

const { SyntaxKind, SymbolFlags, TypeFlags } = ts;

export interface Lifting {
  /** A statement, or an expression that is returned: an arrow function's body, or a branch of `return a ? b : c`. */
  readonly host: ts.Statement | ts.Expression;
  /** The calls that run before it in the host, and have to be lifted too. */
  readonly after: readonly ts.Node[];
}

/** Undefined unless it runs whenever the host does, and nothing that is evaluated before it can tell the order. */
export function liftingOf(
  analysis: Analysis,
  outcome: ts.Expression,
  isLiftable: (node: ts.Node) => boolean,
): Lifting | undefined {
  const earlier: ts.Node[] = [];
  let node: ts.Node = outcome;
  for (; isOperand(node) && !isReturnedBranch(node); node = node.parent) {
    if (isConditional(node)) return undefined;
    earlier.push(...evaluatedBefore(node));
  }
  const host = isReturnedBranch(node) ? node : hostOf(node);
  const after: ts.Node[] = [];
  const isStable = (part: ts.Node): boolean => {
    if (isLiftable(part)) return after.push(part) > 0;
    return stableParts(analysis, part, node)?.every(isStable) ?? false;
  };
  return host && earlier.every(isStable) ? { host, after } : undefined;
}

export function isReturnedBranch(node: ts.Node): node is ts.Expression {
  if (!ts.isExpression(node) || ts.isParenthesizedExpression(node)) return false;
  const choice = userOf(node);
  const isBranch = ts.isConditionalExpression(choice) && choice.condition !== withParentheses(node);
  return isBranch && (returnerOf(choice) !== undefined || isReturnedBranch(choice));
}

function isOperand({ parent }: ts.Node): boolean {
  if (ts.isObjectLiteralElement(parent) || ts.isTemplateSpan(parent)) return !ts.isFunctionLike(parent);
  return ts.isExpression(parent) && !ts.isFunctionLike(parent) && !ts.isClassExpression(parent);
}

function isConditional(node: ts.Node): boolean {
  const { parent } = node;
  if (ts.isConditionalExpression(parent)) return parent.condition !== node;
  if (ts.isOptionalChain(parent)) return parent.expression !== node;
  // The default value in `[a = f()] = list` is evaluated only when needed.
  if (ts.isShorthandPropertyAssignment(parent) || (ts.isBinaryExpression(parent) && isWritten(parent))) return true;
  const isLazy = isShortCircuit(parent) || isLogicalAssignment(parent);
  return isLazy && (parent as ts.BinaryExpression).right === node;
}

function evaluatedBefore(node: ts.Node): ts.Node[] {
  const { parent } = node;
  if (!isBinary(parent, SyntaxKind.EqualsToken) || parent.right !== node)
    return operandsOf(parent).filter(({ end }) => end <= node.pos);
  // An assignment does not read its target, only the object and the key.
  const target = withoutWrappers(parent.left);
  return isAccess(target) ? operandsOf(target) : [];
}

function operandsOf(node: ts.Node): ts.Node[] {
  if (ts.isPropertyAccessExpression(node) || isWrapper(node)) return [node.expression];
  if (ts.isPropertyAssignment(node))
    return ts.isComputedPropertyName(node.name) ? [node.name, node.initializer] : [node.initializer];
  const operands: ts.Node[] = [];
  ts.forEachChild(node, (child) => {
    const isPart = ts.isExpression(child) || ts.isObjectLiteralElement(child) || ts.isTemplateSpan(child);
    if (isPart || !(ts.isToken(child) || ts.isTypeNode(child))) operands.push(child);
  });
  return operands;
}

function hostOf(node: ts.Node): Lifting["host"] | undefined {
  const { parent } = node;
  if (ts.isArrowFunction(parent)) return parent.body === node ? (node as ts.Expression) : undefined;
  if (ts.isVariableDeclaration(parent)) {
    const { parent: list } = parent;
    const isFirst = ts.isVariableDeclarationList(list) && list.declarations[0] === parent;
    const statement = isFirst && ts.isVariableStatement(list.parent) ? list.parent : undefined;
    // Among a `case`'s statements, braces around the lifted call would hide the variable.
    return statement && !ts.isCaseOrDefaultClause(statement.parent) && !statement.modifiers ? statement : undefined;
  }
  const runsOnce =
    ts.isExpressionStatement(parent) ||
    ts.isReturnStatement(parent) ||
    ts.isThrowStatement(parent) ||
    ts.isIfStatement(parent) ||
    ts.isSwitchStatement(parent) ||
    ts.isForOfStatement(parent);
  return runsOnce && parent.expression === node && !ts.isLabeledStatement(parent.parent) ? parent : undefined;
}

/** Undefined where evaluating the node has an effect, or gives something else once other code has run. */
function stableParts(analysis: Analysis, node: ts.Node, whole: ts.Node): ts.Node[] | undefined {
  const isFixed = node.kind === SyntaxKind.ThisKeyword || node.kind === SyntaxKind.SuperKeyword;
  if (isFixed || isInlineFunction(node) || ts.isMethodDeclaration(node)) return [];
  if (ts.isExpression(node) && (isLiteral(node) || absenceOf(node))) return [];
  if (ts.isIdentifier(node)) return isFixedName(analysis, node, whole) ? [] : undefined;
  if (ts.isPropertyAccessExpression(node)) return isFixedMember(analysis, node) ? [node.expression] : undefined;
  const isPrimitive = (part: ts.Node): boolean =>
    analysis.types.bounds(analysis.types.of(part)).every(({ flags }) => flags & PRIMITIVE);
  const isPlain =
    isWrapper(node) ||
    ts.isArrayLiteralExpression(node) ||
    ts.isObjectLiteralExpression(node) ||
    ts.isPropertyAssignment(node) ||
    ts.isShorthandPropertyAssignment(node) ||
    ts.isTemplateExpression(node);
  const converts = ts.isTemplateSpan(node) || isBinary(node, SyntaxKind.PlusToken, SyntaxKind.MinusToken);
  return isPlain || (converts && operandsOf(node).every(isPrimitive)) ? operandsOf(node) : undefined;
}

const PRIMITIVE = TypeFlags.StringLike | TypeFlags.NumberLike | TypeFlags.BooleanLike;

/** A variable is fixed if only this function writes it, and not within the expression `whole`. */
function isFixedName(analysis: Analysis, name: ts.Identifier, whole: ts.Node): boolean {
  const { types } = analysis;
  const symbol = types.symbolOf(name);
  const declaration = symbol && types.original(symbol).valueDeclaration;
  if (!declaration || isTracked(declaration)) return false;
  if (!isBinding(declaration) || isConst(declaration) || declaration.getSourceFile().isDeclarationFile) return true;
  const owner = flowOwnerOf(name);
  const isHarmless = (write: ts.Identifier): boolean =>
    flowOwnerOf(write) === owner &&
    flowOwnerOf(declaration) === owner &&
    (!contains(whole, write) || write.parent === whole);
  return localReferences(analysis, declaration).filter(isWritten).every(isHarmless);
}

/** A method, a constant, or a field that only constructors set. */
function isFixedMember({ types, checker, index }: Analysis, { name }: ts.PropertyAccessExpression): boolean {
  const found = checker.getSymbolAtLocation(name);
  const symbol = found && types.original(found);
  const declaration = symbol?.valueDeclaration;
  if (!symbol || !declaration || symbol.flags & SymbolFlags.Accessor) return false;
  if (symbol.flags & (SymbolFlags.Method | SymbolFlags.Function | SymbolFlags.EnumMember | SymbolFlags.Class))
    return true;
  if (isBinding(declaration) && isConst(declaration)) return true;
  const isField = ts.isPropertyDeclaration(declaration) || ts.isParameter(declaration);
  const isSetLater = (): boolean =>
    index
      .named(name.text)
      .some((one) => isWritten(expressionOf(one)) && !ts.isConstructorDeclaration(flowOwnerOf(one)));
  const isReadonly = (ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.Readonly) !== 0;
  return isField && !declaration.getSourceFile().isDeclarationFile && (isReadonly || !isSetLater());
}
