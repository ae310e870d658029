// Questions about expressions that the tree alone can answer.
import { partitionPoint } from "../../collections.js";
import { localsOf, ts } from "../../compiler.js";

const { SyntaxKind } = ts;

export type Absence = "null" | "undefined";
export type Access = ts.PropertyAccessExpression | ts.ElementAccessExpression;

export function withoutParentheses(node: ts.Expression): ts.Expression {
  return ts.isParenthesizedExpression(node) ? withoutParentheses(node.expression) : node;
}

/** The node together with the parentheses around it. */
export function withParentheses(node: ts.Expression): ts.Expression {
  return ts.isParenthesizedExpression(node.parent) ? withParentheses(node.parent) : node;
}

/** What stands around the node, parentheses aside. */
export function userOf(node: ts.Expression): ts.Node {
  return withParentheses(node).parent;
}

type ErasedSyntax = ts.ParenthesizedExpression | ts.AssertionExpression | ts.NonNullExpression | ts.SatisfiesExpression;

const WRAPPERS = new Set([
  SyntaxKind.ParenthesizedExpression,
  SyntaxKind.AsExpression,
  SyntaxKind.TypeAssertionExpression,
  SyntaxKind.NonNullExpression,
  SyntaxKind.SatisfiesExpression,
]);

/** Syntax that has no effect at run time. */
export function isWrapper(node: ts.Node): node is ErasedSyntax {
  return WRAPPERS.has(node.kind);
}

export function withoutWrappers(node: ts.Expression): ts.Expression {
  return isWrapper(node) ? withoutWrappers(node.expression) : node;
}

export function withWrappers(node: ts.Expression): ts.Expression {
  return isWrapper(node.parent) ? withWrappers(node.parent) : node;
}

export function isCast(node: ts.Node): node is ts.AssertionExpression {
  return ts.isAssertionExpression(node) && !ts.isConstTypeReference(node.type);
}

/** Whether no declaration of the file hides the global of this name from the node. */
export function seesGlobal(node: ts.Node, name: string): boolean {
  const key = ts.escapeLeadingUnderscores(name);
  const hides = ts.SymbolFlags.Value | ts.SymbolFlags.ExportValue | ts.SymbolFlags.Alias;
  return !ts.findAncestor(node, (scope) => ((localsOf(scope)?.get(key)?.flags ?? 0) & hides) !== 0);
}

export function isGlobal(node: ts.Node, name: string): boolean {
  return ts.isIdentifier(node) && node.text === name && seesGlobal(node, name);
}

/** Whether it is `JSON.parse` or the like, of the global and not of a namesake. */
export function isGlobalMember(node: ts.Expression, path: `${string}.${string}`): boolean {
  return dottedName(node) === path && seesGlobal(node, path.slice(0, path.indexOf(".")));
}

export function absenceOf(expression: ts.Expression): Absence | undefined {
  const node = withoutWrappers(expression);
  if (node.kind === SyntaxKind.NullKeyword) return "null";
  const isUndefined = isGlobal(node, "undefined");
  return isUndefined || (ts.isVoidExpression(node) && ts.isNumericLiteral(node.expression)) ? "undefined" : undefined;
}

export function booleanOf(expression: ts.Expression): boolean | undefined {
  const { kind } = withoutWrappers(expression);
  return kind === SyntaxKind.TrueKeyword ? true : kind === SyntaxKind.FalseKeyword ? false : undefined;
}

export function isLiteral(expression: ts.Expression): boolean {
  const node = withoutWrappers(expression);
  if (ts.isPrefixUnaryExpression(node)) return ts.isNumericLiteral(node.operand);
  return ts.isLiteralExpression(node) || booleanOf(node) !== undefined || absenceOf(node) !== undefined;
}

export function isAccess(node: ts.Node): node is Access {
  return ts.isPropertyAccessExpression(node) || ts.isElementAccessExpression(node);
}

/** The member that `a.b`, `a["b"]` or `a[0]` reads. */
export function keyOf(access: Access): string | undefined {
  if (ts.isPropertyAccessExpression(access)) return access.name.text;
  const key = access.argumentExpression;
  return ts.isStringLiteralLike(key) || ts.isNumericLiteral(key) ? key.text : undefined;
}

/** The `node.name` or `node[key]` around the node. */
export function accessOn(node: ts.Expression): Access | undefined {
  const outer = withParentheses(node);
  return isAccess(outer.parent) && outer.parent.expression === outer ? outer.parent : undefined;
}

/** The call that has this node as its callee. */
export function callOf(node: ts.Expression): ts.CallExpression | undefined {
  const outer = withParentheses(node);
  return ts.isCallExpression(outer.parent) && outer.parent.expression === outer ? outer.parent : undefined;
}

export type MethodCall = ts.CallExpression & { readonly expression: ts.PropertyAccessExpression };

export function isMethodCall(node: ts.Node, names: RegExp): node is MethodCall {
  return (
    ts.isCallExpression(node) && ts.isPropertyAccessExpression(node.expression) && names.test(node.expression.name.text)
  );
}

/** `node.name(...)`, for one of the names. */
export function methodCallOn(node: ts.Expression, names: RegExp): MethodCall | undefined {
  const access = accessOn(node);
  const call = access && callOf(access);
  return call && isMethodCall(call, names) ? call : undefined;
}

/** `a.b.c` as text, for a callee or a reference made of names alone. */
export function dottedName(expression: ts.Expression): string | undefined {
  const node = withoutWrappers(expression);
  if (ts.isIdentifier(node)) return node.text;
  if (node.kind === SyntaxKind.ThisKeyword) return "this";
  if (!isAccess(node)) return undefined;
  const owner = dottedName(node.expression);
  const key = keyOf(node);
  return owner !== undefined && key !== undefined ? `${owner}.${key}` : undefined;
}

/** The `a.b` of `a.b(...)`. Empty where the callee is not made of names alone. */
export function calleeOf({ expression }: ts.CallExpression | ts.NewExpression): string {
  return dottedName(expression) ?? "";
}

/** Whether it is a call whose whole callee, such as `vi.mock`, is one of the names. */
export function isCallTo(node: ts.Node, names: RegExp): boolean {
  return ts.isCallExpression(node) && names.test(calleeOf(node));
}

/** The `c` of `a.b.c` or of `c`. Empty where the expression ends in no name. */
export function lastNameOf(expression: ts.Expression): string {
  const node = withoutWrappers(expression);
  if (isAccess(node)) return keyOf(node) ?? "";
  return ts.isIdentifier(node) ? node.text : "";
}

/** The `a` of `a.b().c`. */
export function rootOf(expression: ts.Expression): ts.Expression {
  const node = withoutWrappers(expression);
  return isAccess(node) || ts.isCallExpression(node) ? rootOf(node.expression) : node;
}

type Binary<K> = ts.BinaryExpression & { readonly operatorToken: { readonly kind: K } };

export function isBinary<K extends ts.SyntaxKind>(node: ts.Node, ...operators: K[]): node is Binary<K> {
  return ts.isBinaryExpression(node) && operators.some((kind) => kind === node.operatorToken.kind);
}

export function isEquality(node: ts.Node): boolean {
  return ts.isBinaryExpression(node) && /^[=!]==?$/.test(ts.tokenToString(node.operatorToken.kind) ?? "");
}

export function isNegation(
  node: ts.Node,
): node is ts.PrefixUnaryExpression & { readonly operator: ts.SyntaxKind.ExclamationToken } {
  return ts.isPrefixUnaryExpression(node) && node.operator === SyntaxKind.ExclamationToken;
}

export function isAssignmentOperator(kind: ts.SyntaxKind): boolean {
  return kind >= SyntaxKind.FirstAssignment && kind <= SyntaxKind.LastAssignment;
}

/** Whether the node is assigned, incremented or deleted, directly or in a pattern. */
export function isWritten(expression: ts.Expression): boolean {
  const node = withWrappers(expression);
  const { parent } = node;
  if (ts.isBinaryExpression(parent)) return parent.left === node && isAssignmentOperator(parent.operatorToken.kind);
  if (ts.isPrefixUnaryExpression(parent) || ts.isPostfixUnaryExpression(parent)) {
    return parent.operator === SyntaxKind.PlusPlusToken || parent.operator === SyntaxKind.MinusMinusToken;
  }
  if (ts.isForOfStatement(parent) || ts.isForInStatement(parent)) return parent.initializer === node;
  if (ts.isArrayLiteralExpression(parent) || ts.isSpreadElement(parent)) return isWritten(parent);
  if (ts.isShorthandPropertyAssignment(parent)) return parent.name === node && isWritten(parent.parent);
  if (ts.isPropertyAssignment(parent) || ts.isSpreadAssignment(parent)) return isWritten(parent.parent);
  return ts.isDeleteExpression(parent);
}

export function isUnused(expression: ts.Expression): boolean {
  const node = withParentheses(expression);
  const { parent } = node;
  if (ts.isExpressionStatement(parent) || ts.isVoidExpression(parent)) return true;
  if (ts.isForStatement(parent)) return parent.condition !== node;
  if (ts.isConditionalExpression(parent)) return parent.condition !== node && isUnused(parent);
  if (!ts.isBinaryExpression(parent)) return false;
  if (parent.operatorToken.kind === SyntaxKind.CommaToken) return parent.left === node || isUnused(parent);
  return isShortCircuit(parent) && parent.right === node && isUnused(parent);
}

/** `&&=`, `||=` or `??=`, whose right side may never run. */
export function isLogicalAssignment(node: ts.Node): boolean {
  const { AmpersandAmpersandEqualsToken, BarBarEqualsToken, QuestionQuestionEqualsToken } = SyntaxKind;
  return isBinary(node, AmpersandAmpersandEqualsToken, BarBarEqualsToken, QuestionQuestionEqualsToken);
}

export function isShortCircuit(node: ts.Node): boolean {
  return isBinary(node, SyntaxKind.AmpersandAmpersandToken, SyntaxKind.BarBarToken, SyntaxKind.QuestionQuestionToken);
}

/** Whether nothing but the node's truthiness is observed. */
export function isCondition(expression: ts.Expression): boolean {
  const node = withParentheses(expression);
  const { parent } = node;
  if (ts.isIfStatement(parent) || ts.isWhileStatement(parent) || ts.isDoStatement(parent)) return true;
  if (ts.isForStatement(parent) || ts.isConditionalExpression(parent)) return parent.condition === node;
  if (isNegation(parent)) return true;
  if (isBinary(parent, SyntaxKind.AmpersandAmpersandToken, SyntaxKind.BarBarToken)) {
    const user = userOf(parent);
    const isConverted = ts.isCallExpression(user) && isGlobal(user.expression, "Boolean");
    return (
      isConverted ||
      isCondition(parent) ||
      (parent.left === node && isUnused(parent)) ||
      isDiscardedIfFalsy(parent, node)
    );
  }
  return false;
}

// In `a && b || c`, a falsy `a` is never the result.
function isDiscardedIfFalsy(both: ts.BinaryExpression, operand: ts.Node): boolean {
  if (both.operatorToken.kind !== SyntaxKind.AmpersandAmpersandToken || both.left !== operand) return false;
  const either = userOf(both);
  return isBinary(either, SyntaxKind.BarBarToken) && withoutParentheses(either.left) === both;
}

export function hasModifier(node: ts.Node, kind: ts.ModifierSyntaxKind): boolean {
  return ts.canHaveModifiers(node) && (ts.getModifiers(node) ?? []).some((modifier) => modifier.kind === kind);
}

export function isConst(declaration: ts.Node): boolean {
  return (ts.getCombinedNodeFlags(declaration) & ts.NodeFlags.BlockScoped) === ts.NodeFlags.Const;
}

export function isLet(declaration: ts.Node): boolean {
  return (ts.getCombinedNodeFlags(declaration) & ts.NodeFlags.BlockScoped) === ts.NodeFlags.Let;
}

export function contains(outer: ts.Node, inner: ts.Node): boolean {
  return outer.pos <= inner.pos && inner.end <= outer.end;
}

export function childrenOf(node: ts.Node): ts.Node[] {
  const children: ts.Node[] = [];
  ts.forEachChild(node, (child) => void children.push(child));
  return children;
}

/** The node and all below it, in source order, without going inside what `stopAt` matches. */
export function descendants(root: ts.Node, stopAt?: (node: ts.Node) => boolean): ts.Node[] {
  const found: ts.Node[] = [];
  const visit = (node: ts.Node): void => {
    found.push(node);
    if (!stopAt?.(node)) ts.forEachChild(node, visit);
  };
  visit(root);
  return found;
}

/** The statements of the block, case or file that the statement stands in; none if it is an unbraced body. */
export function siblingsOf({ parent }: ts.Statement): readonly ts.Statement[] {
  const isList = ts.isBlock(parent) || ts.isSourceFile(parent) || ts.isModuleBlock(parent);
  return isList || ts.isCaseClause(parent) || ts.isDefaultClause(parent) ? parent.statements : [];
}

export function* statementsAfter(statement: ts.Statement): Generator<ts.Statement, undefined> {
  const siblings = siblingsOf(statement);
  for (let at = partitionPoint(siblings, ({ pos }) => pos > statement.pos); at < siblings.length; at++)
    yield siblings[at] as ts.Statement;
}

/** The statement of a declaration that stands alone in it. */
export function soleStatementOf(declaration: ts.VariableDeclaration): ts.VariableStatement | undefined {
  const list = declaration.parent;
  const isAlone = ts.isVariableDeclarationList(list) && list.declarations.length === 1;
  return isAlone && ts.isVariableStatement(list.parent) ? list.parent : undefined;
}
