// The one place that knows where parentheses and a leading semicolon are needed.
import { isAccess, isAssignmentOperator, siblingsOf } from "../analysis/syntax/expressions.js";
import { ts } from "../compiler.js";

const { SyntaxKind } = ts;

/** Coarser than the language's: operators that are never generated share a level. */
export const Precedence = {
  Comma: 0,
  Assignment: 1,
  Conditional: 2,
  Coalesce: 3,
  Or: 4,
  And: 5,
  Binary: 6,
  Unary: 7,
  OptionalChain: 8,
  Call: 9,
  Primary: 10,
} as const;
export type Precedence = (typeof Precedence)[keyof typeof Precedence];

function operatorPrecedence(operator: ts.SyntaxKind): Precedence {
  if (operator === SyntaxKind.CommaToken) return Precedence.Comma;
  if (operator === SyntaxKind.QuestionQuestionToken) return Precedence.Coalesce;
  if (operator === SyntaxKind.BarBarToken) return Precedence.Or;
  if (operator === SyntaxKind.AmpersandAmpersandToken) return Precedence.And;
  return isAssignmentOperator(operator) ? Precedence.Assignment : Precedence.Binary;
}

function isUnary(node: ts.Node): boolean {
  const { AwaitExpression, TypeOfExpression, VoidExpression, DeleteExpression, TypeAssertionExpression } = SyntaxKind;
  const kinds = [AwaitExpression, TypeOfExpression, VoidExpression, DeleteExpression, TypeAssertionExpression];
  return kinds.includes(node.kind) || ts.isPrefixUnaryExpression(node) || ts.isPostfixUnaryExpression(node);
}

export function precedenceOf(node: ts.Node): Precedence {
  if (ts.isBinaryExpression(node)) return operatorPrecedence(node.operatorToken.kind);
  if (ts.isArrowFunction(node) || ts.isYieldExpression(node)) return Precedence.Assignment;
  if (ts.isConditionalExpression(node)) return Precedence.Conditional;
  if (ts.isAsExpression(node) || ts.isSatisfiesExpression(node)) return Precedence.Binary;
  if (isUnary(node) || ts.isNumericLiteral(node) || (ts.isNewExpression(node) && !node.arguments))
    return Precedence.Unary;
  if (ts.isNonNullExpression(node)) return precedenceOf(node.expression);
  if (ts.isOptionalChain(node)) return Precedence.OptionalChain;
  return isAccess(node) || ts.isCallExpression(node) ? Precedence.Call : Precedence.Primary;
}

/** The loosest expression that can take this node's place without parentheses. */
export function precedenceAt(node: ts.Node): Precedence {
  const { parent } = node;
  // In `new a.b.C()` a call anywhere before the `(` would take the `new` for itself.
  const callee = ts.findAncestor(
    node,
    (at) => !((isAccess(at.parent) || ts.isNonNullExpression(at.parent)) && at.parent.expression === at),
  );
  if (callee && ts.isNewExpression(callee.parent) && callee.parent.expression === callee) return Precedence.Primary;
  return Math.min(demandOf(parent, node), precedenceOf(node)) as Precedence;
}

function demandOf(parent: ts.Node, child: ts.Node): Precedence {
  if (ts.isBinaryExpression(parent)) {
    const own = operatorPrecedence(parent.operatorToken.kind);
    if (own <= Precedence.Assignment) return Precedence.Assignment;
    return own === Precedence.Or || own === Precedence.And ? own : Precedence.Unary;
  }
  if (ts.isConditionalExpression(parent))
    return parent.condition === child ? Precedence.Coalesce : Precedence.Assignment;
  if (isUnary(parent) || ts.isAsExpression(parent) || ts.isSatisfiesExpression(parent)) return Precedence.Unary;
  const isReceiver =
    (isAccess(parent) || ts.isCallExpression(parent) || ts.isNonNullExpression(parent)) && parent.expression === child;
  return isReceiver || ts.isTaggedTemplateExpression(parent) || ts.isExpressionWithTypeArguments(parent)
    ? Precedence.Call
    : Precedence.Assignment;
}

const CONTINUES = /^[([`+\-/<]/;

/** Whether this text, in the statement's place, would be read as going on with the statement before. */
export function needsLeadingSemicolon(statement: ts.Statement, text: string): boolean {
  if (!CONTINUES.test(text) || siblingsOf(statement).length === 0) return false;
  const previous = statement.getSourceFile().text[statement.pos - 1];
  return previous !== undefined && !";{:".includes(previous) && !endsWithBlock(statement);
}

function endsWithBlock(next: ts.Statement): boolean {
  const siblings = siblingsOf(next);
  const previous = siblings[siblings.indexOf(next) - 1];
  const last = previous && ts.isIfStatement(previous) ? (previous.elseStatement ?? previous.thenStatement) : previous;
  const body = last && ts.isIterationStatement(last, false) ? last.statement : last;
  return (
    !body || [ts.isBlock, ts.isFunctionDeclaration, ts.isClassDeclaration, ts.isSwitchStatement].some((is) => is(body))
  );
}

/** Whether the code that follows an offset would be read as going on with a statement that ends there without a semicolon. */
export function wouldRunOn(file: ts.SourceFile, offset: number): boolean {
  const scanner = ts.createScanner(file.languageVersion, true, file.languageVariant, file.text, undefined, offset);
  const token = scanner.scan();
  const endsIt =
    token === SyntaxKind.CloseBraceToken || token === SyntaxKind.EndOfFileToken || token === SyntaxKind.SemicolonToken;
  return !endsIt && (!scanner.hasPrecedingLineBreak() || CONTINUES.test(scanner.getTokenText()));
}
