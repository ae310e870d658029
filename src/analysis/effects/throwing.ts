// if (b === 0) throw new RangeError("zero"); return a / b;
// A short list of steps that cannot throw even if types lie. Whatever is not on it may, `user.name` included.
import { ts } from "../../compiler.js";
import type { Analysis } from "../semantics/analysis.js";
import type { Call } from "../semantics/builtins.js";
import { isScopeReference } from "../semantics/references.js";
import { isInImportCycle, isInitialisedAt } from "../semantics/variables.js";
import { absenceOf, isBinary, isConst, isWrapper, isWritten, withoutWrappers } from "../syntax/expressions.js";
import { flowOwnerOf, isAsync, isImplementation, nameOf, returnerOf } from "../syntax/functions.js";
import { isMarked } from "../syntax/members.js";
import { callGraphOf } from "./call-graph.js";
import type { Primitives } from "./primitives.js";

const { SyntaxKind } = ts;

export class Throwing {
  constructor(
    private readonly analysis: Analysis,
    private readonly primitives: Primitives,
  ) {}

  /** Whether the node's own step may throw or reject. Its operands and the project's code that it calls do not count. */
  mayFail(node: ts.Node): boolean {
    const returner = ts.isExpression(node) ? returnerOf(node) : undefined;
    // An async function rejects with whatever a promise that it returns rejects with.
    return (returner && isAsync(returner) && !this.isSettled(node as ts.Expression)) || !this.isSafe(node);
  }

  /** The opposite of `mayFail`, without asking whether an async function returns the value. */
  isSafe(node: ts.Node): boolean {
    const { primitives } = this;
    if (ts.isIdentifier(node)) return !isScopeReference(node) || this.isThere(node);
    if (ts.isToken(node)) return true;
    const operands = ts.isExpression(node) ? primitives.operandsOf(node) : undefined;
    if (operands) return operands.every((operand) => primitives.has(operand));
    if (ts.isCallOrNewExpression(node)) return this.isSafeCall(node);
    if (ts.isPropertyAccessExpression(node)) return setsOwnField(node);
    if (ts.isAwaitExpression(node)) return this.isSettled(node.expression);
    if (ts.isTemplateSpan(node)) return primitives.has(node.expression);
    if (ts.isPrefixUnaryExpression(node) || ts.isPostfixUnaryExpression(node))
      return node.operator === SyntaxKind.ExclamationToken || primitives.has(node.operand);
    if (ts.isBinaryExpression(node)) return this.isSafeOperation(node);
    if (ts.isVariableDeclaration(node) || ts.isParameter(node)) return ts.isIdentifier(node.name);
    if (ts.isVariableDeclarationList(node)) return !(node.flags & ts.NodeFlags.Using);
    return STRUCTURE.has(node.kind) || isWrapper(node);
  }

  /** Whether waiting for the value adds no rejection to those of the call that made it. */
  private isSettled(expression: ts.Expression): boolean {
    const value = withoutWrappers(expression);
    if (ts.isAwaitExpression(value) || absenceOf(value) || isPlainLiteral(value)) return true;
    const { routines } = callGraphOf(this.analysis).calleesOf(value);
    return (ts.isCallExpression(value) && routines.length > 0 && routines.every(isAsync)) || this.primitives.has(value);
  }

  /** The callee is sure to be there, and is the project's own or a standard error. A method's receiver may be missing. */
  private isSafeCall(call: Call): boolean {
    const { library, isUnknown } = callGraphOf(this.analysis).calleesOf(call);
    const [message, ...options] = call.arguments ?? [];
    const isError = (declaration: ts.Node): boolean =>
      /^(Eval|Range|Reference|Syntax|Type|URI)?Error$/.test(nameOf(declaration as ts.NamedDeclaration) ?? "") &&
      this.primitives.isStandard(declaration);
    if (isUnknown || !library.every(isError) || !this.isFixed(call.expression)) return false;
    // An error turns its message into a string, and reads its options.
    return library.length === 0 || ((!message || this.primitives.has(message)) && options.every(isPlainLiteral));
  }

  private isFixed(callee: ts.Expression): boolean {
    const declaration = this.analysis.types.definitionOf(callee);
    if (!declaration) return callee.kind === SyntaxKind.SuperKeyword;
    if (!ts.isVariableDeclaration(declaration))
      return ts.isFunctionDeclaration(declaration) || ts.isClassDeclaration(declaration);
    const { initializer } = declaration;
    return initializer
      ? isConst(declaration) && isImplementation(initializer)
      : this.primitives.isStandard(declaration);
  }

  private isThere(name: ts.Identifier): boolean {
    const { types } = this.analysis;
    const declaration = types.definitionOf(name);
    if (!declaration) return absenceOf(name) !== undefined;
    const home = declaration.getSourceFile();
    if (home.isDeclarationFile) return this.primitives.isStandard(declaration);
    if (home === name.getSourceFile()) return isInitialisedAt(types, declaration, name);
    return (
      !isMarked(declaration, "Ambient") && ts.isExternalModule(home) && !isInImportCycle(types)(name.getSourceFile())
    );
  }

  private isSafeOperation(node: ts.BinaryExpression): boolean {
    const { left, right } = node;
    if (node.operatorToken.kind === SyntaxKind.EqualsToken)
      return ts.isIdentifier(left) || ts.isPropertyAccessExpression(left);
    if (isBinary(node, SyntaxKind.InKeyword, SyntaxKind.InstanceOfKeyword)) return false;
    const isLoose = isBinary(node, SyntaxKind.EqualsEqualsToken, SyntaxKind.ExclamationEqualsToken);
    return (
      TAKES_ANYTHING.has(node.operatorToken.kind) ||
      (isLoose && [left, right].some((side) => absenceOf(side) !== undefined)) ||
      [left, right].every((side) => this.primitives.has(side))
    );
  }
}

function setsOwnField(access: ts.PropertyAccessExpression): boolean {
  const isBeingBuilt = ts.isConstructorDeclaration(flowOwnerOf(access));
  return isBeingBuilt && access.expression.kind === SyntaxKind.ThisKeyword && isWritten(access);
}

/** An array, or an object with neither accessors nor a `then`. */
function isPlainLiteral(expression: ts.Expression): boolean {
  const node = withoutWrappers(expression);
  const isData = (property: ts.ObjectLiteralElementLike): boolean =>
    (ts.isPropertyAssignment(property) || ts.isShorthandPropertyAssignment(property)) &&
    ts.isIdentifier(property.name) &&
    !["then", "__proto__"].includes(property.name.text);
  return ts.isArrayLiteralExpression(node) || (ts.isObjectLiteralExpression(node) && node.properties.every(isData));
}

export const TAKES_ANYTHING = new Set([
  SyntaxKind.EqualsEqualsEqualsToken,
  SyntaxKind.ExclamationEqualsEqualsToken,
  SyntaxKind.AmpersandAmpersandToken,
  SyntaxKind.BarBarToken,
  SyntaxKind.QuestionQuestionToken,
  SyntaxKind.CommaToken,
]);

/** Syntax that can throw only through its parts. */
const STRUCTURE = new Set([
  SyntaxKind.Block,
  SyntaxKind.IfStatement,
  SyntaxKind.ReturnStatement,
  SyntaxKind.ThrowStatement,
  SyntaxKind.ExpressionStatement,
  SyntaxKind.VariableStatement,
  SyntaxKind.TryStatement,
  SyntaxKind.CatchClause,
  SyntaxKind.SwitchStatement,
  SyntaxKind.CaseBlock,
  SyntaxKind.CaseClause,
  SyntaxKind.DefaultClause,
  SyntaxKind.BreakStatement,
  SyntaxKind.ContinueStatement,
  SyntaxKind.ForStatement,
  SyntaxKind.WhileStatement,
  SyntaxKind.ConditionalExpression,
  SyntaxKind.TypeOfExpression,
  SyntaxKind.TemplateExpression,
  SyntaxKind.ArrayLiteralExpression,
  SyntaxKind.ObjectLiteralExpression,
  SyntaxKind.PropertyAssignment,
  SyntaxKind.ShorthandPropertyAssignment,
]);
