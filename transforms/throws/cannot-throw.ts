// if (b === 0) throw new RangeError("zero"); return a / b;
// A short list of code that cannot throw even if types lie. Whatever is not on it can, `user.name` included.
import { isScopeReference } from "../../src/analysis/semantics/references.js";
import { isInImportCycle, isInitialisedAt } from "../../src/analysis/semantics/variables.js";
import {
  absenceOf,
  isBinary,
  isConst,
  isWrapper,
  isWritten,
  withoutWrappers,
} from "../../src/analysis/syntax/expressions.js";
import {
  flowOwnerOf,
  isAsync,
  isImplementation,
  ownNodes,
  returnedExpressions,
} from "../../src/analysis/syntax/functions.js";
import { ts } from "../../src/compiler.js";
import type { Survey } from "../../src/plan/transform.js";
import { Primitives } from "./primitives.js";

const { SyntaxKind } = ts;

export class ThrowSafety {
  private readonly survey: Survey;
  private readonly primitives: Primitives;
  private readonly entered = new Set<ts.Node>();

  constructor(survey: Survey) {
    this.survey = survey;
    this.primitives = new Primitives(survey);
  }

  /** Whether the function fails only by its own `throw` statements. */
  isTotal(fn: ts.FunctionLikeDeclaration): boolean {
    if (!isImplementation(fn) || this.entered.has(fn)) return false;
    // An async function rejects with whatever a promise that it returns rejects with.
    const isSettled = (value: ts.Expression): boolean =>
      absenceOf(value) !== undefined || this.primitives.has(value) || isPlainLiteral(value);
    if (isAsync(fn) && !returnedExpressions(fn).every(isSettled)) return false;
    this.entered.add(fn);
    const isSafe = [...fn.parameters, fn.body].every((part) => this.cannotThrow(part));
    this.entered.delete(fn);
    return isSafe;
  }

  /** `except` is a part that is accounted for elsewhere. A `throw` statement does not count. */
  cannotThrow(node: ts.Node, except?: ts.Node): boolean {
    if (node === except || ts.isTypeNode(node) || ts.isFunctionLike(node)) return true;
    if (ts.isIdentifier(node)) return !isScopeReference(node) || this.isThere(node);
    if (ts.isToken(node)) return true;
    const partsAreSafe = (): boolean => !ts.forEachChild(node, (child) => !this.cannotThrow(child, except));
    if (ts.isNewExpression(node)) return this.isSafeError(node) && partsAreSafe();
    if (ts.isCallExpression(node) && node.expression.kind === SyntaxKind.SuperKeyword)
      return this.areErrorArguments(node.arguments) && partsAreSafe();
    if (ts.isCallExpression(node) || ts.isPropertyAccessExpression(node)) {
      const operands = this.primitives.operandsOf(node);
      if (!operands) return ts.isPropertyAccessExpression(node) && this.setsOwnField(node);
      return operands.every((operand) => this.primitives.has(operand) && this.cannotThrow(operand, except));
    }
    if (ts.isTemplateSpan(node)) return this.primitives.has(node.expression) && partsAreSafe();
    if (ts.isPrefixUnaryExpression(node) || ts.isPostfixUnaryExpression(node))
      return (node.operator === SyntaxKind.ExclamationToken || this.primitives.has(node.operand)) && partsAreSafe();
    if (ts.isBinaryExpression(node)) return this.isSafeOperation(node) && partsAreSafe();
    if (ts.isVariableDeclaration(node) || ts.isParameter(node)) return ts.isIdentifier(node.name) && partsAreSafe();
    if (ts.isVariableDeclarationList(node) && node.flags & ts.NodeFlags.Using) return false;
    return (STRUCTURE.has(node.kind) || isWrapper(node)) && partsAreSafe();
  }

  /** Whether nothing can throw on the way into the callee. A receiver may be missing, so a method call can. */
  canEnter(call: ts.Expression): boolean {
    if (!ts.isCallExpression(call) || !ts.isIdentifier(call.expression)) return false;
    const callee = this.declarationOf(call.expression);
    const isFixed =
      callee &&
      (ts.isFunctionDeclaration(callee) ||
        (ts.isVariableDeclaration(callee) &&
          isConst(callee) &&
          callee.initializer !== undefined &&
          isImplementation(callee.initializer)));
    return isFixed === true && [call.expression, ...call.arguments].every((part) => this.cannotThrow(part));
  }

  private declarationOf(name: ts.Identifier): ts.Declaration | undefined {
    const { types } = this.survey;
    const symbol = types.symbolOf(name);
    return symbol && types.original(symbol).valueDeclaration;
  }

  private isThere(name: ts.Identifier): boolean {
    const { types } = this.survey;
    const declaration = this.declarationOf(name);
    if (!declaration) return absenceOf(name) !== undefined;
    const home = declaration.getSourceFile();
    if (home.isDeclarationFile) return this.primitives.isStandard(declaration);
    if (home === name.getSourceFile()) return isInitialisedAt(types, declaration, name);
    const isAmbient = ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.Ambient;
    return !isAmbient && ts.isExternalModule(home) && !isInImportCycle(types)(name.getSourceFile());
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

  /** A standard error, or one of a class of the project that extends it directly and runs only safe code. */
  private isSafeError({ expression, arguments: args }: ts.NewExpression): boolean {
    const declaration = ts.isIdentifier(expression) ? this.declarationOf(expression) : undefined;
    if (!declaration || !ts.isClassDeclaration(declaration))
      return this.isStandardError(expression) && this.areErrorArguments(args ?? []);
    const base = declaration.heritageClauses?.find(({ token }) => token === SyntaxKind.ExtendsKeyword)?.types[0];
    const isSafeMember = (member: ts.ClassElement): boolean => {
      if (ts.isPropertyDeclaration(member))
        return !ts.getDecorators(member) && (!member.initializer || this.cannotThrow(member.initializer));
      if (!ts.isConstructorDeclaration(member)) return !ts.isAccessor(member);
      return this.isTotal(member) && !ownNodes(member.body ?? member).some(ts.isThrowStatement);
    };
    return (
      base !== undefined &&
      this.isStandardError(base.expression) &&
      !ts.getDecorators(declaration) &&
      declaration.members.every(isSafeMember) &&
      (declaration.members.some(ts.isConstructorDeclaration) || this.areErrorArguments(args ?? []))
    );
  }

  private isStandardError(name: ts.Expression): boolean {
    const isNamedSo = ts.isIdentifier(name) && /^(Eval|Range|Reference|Syntax|Type|URI)?Error$/.test(name.text);
    return isNamedSo && this.primitives.isStandard(this.declarationOf(name));
  }

  /** The message is turned into a string, and the options are read. */
  private areErrorArguments([message, ...options]: readonly ts.Expression[]): boolean {
    return (!message || this.primitives.has(message)) && options.every(isPlainLiteral);
  }

  private setsOwnField(access: ts.PropertyAccessExpression): boolean {
    const owner = flowOwnerOf(access);
    const isBeingBuilt = ts.isConstructorDeclaration(owner) && this.entered.has(owner);
    return isBeingBuilt && access.expression.kind === SyntaxKind.ThisKeyword && isWritten(access);
  }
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

const TAKES_ANYTHING = new Set([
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
  SyntaxKind.VariableDeclarationList,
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
