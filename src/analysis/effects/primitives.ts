// function half(n: number) { return n / 2 }   half(4)   half(JSON.parse(text))
// Even `/` throws for some values that can pass for a number. A value counts as a string, a number or a boolean
// only if every origin of it can be seen to be one.
import { ts } from "../../compiler.js";
import type { Analysis } from "../semantics/analysis.js";
import { mayReachEnd } from "../semantics/completion.js";
import { type Binding, expressionOf, localReferences, referenceFinder } from "../semantics/references.js";
import { isBinding } from "../semantics/variables.js";
import {
  booleanOf,
  isBinary,
  isCallTo,
  isCast,
  isConst,
  isMethodCall,
  isNegation,
  isWrapper,
  isWritten,
  rootOf,
} from "../syntax/expressions.js";
import { holderOf, isAsync, isImplementation, returnedExpressions, returnStatements } from "../syntax/functions.js";

const { SyntaxKind } = ts;
const FUNCTIONS = /^(Math\.\w+|Number(\.\w+)?|String|Boolean|parseInt|parseFloat|isNaN|isFinite|Date\.now)$/;
const STRING_METHODS = /^(trim(Start|End)?|to(Lower|Upper)Case|startsWith|endsWith|includes|indexOf|slice|charAt)$/;

/** With no policy, any function may have callers that are not in the code. */
export interface WithPolicy extends Analysis {
  readonly policy?: { answersToOthers(declaration: ts.NamedDeclaration): boolean };
}

export class Primitives {
  /** The variables and functions that are being traced. Meeting one again, as in `n = n + 1`, adds no new origin. */
  private readonly open = new Set<ts.Node>();
  private readonly known = new Map<ts.Node, boolean>();

  constructor(private readonly analysis: WithPolicy) {}

  /** Whether the value, if its evaluation ends, is a string, a number or a boolean, as its type says. */
  has(node: ts.Expression): boolean {
    if (ts.isStringLiteralLike(node) || ts.isNumericLiteral(node) || booleanOf(node) !== undefined) return true;
    if (ts.isTemplateExpression(node) || ts.isTypeOfExpression(node) || isNegation(node)) return true;
    if (isWrapper(node)) return !isCast(node) && this.has(node.expression);
    if (this.analysis.types.of(node).flags & ts.TypeFlags.Any) return false;
    if (ts.isPrefixUnaryExpression(node) || ts.isPostfixUnaryExpression(node)) return this.has(node.operand);
    if (ts.isConditionalExpression(node)) return this.has(node.whenTrue) && this.has(node.whenFalse);
    if (ts.isBinaryExpression(node)) {
      const isComparison = isBinary(node, SyntaxKind.EqualsEqualsEqualsToken, SyntaxKind.ExclamationEqualsEqualsToken);
      return isComparison || (this.has(node.left) && this.has(node.right));
    }
    if (ts.isIdentifier(node)) {
      const variable = this.analysis.types.definitionOf(node);
      return variable !== undefined && isBinding(variable) && this.allOf(variable, () => this.valuesOf(variable));
    }
    const call = ts.isAwaitExpression(node) ? node.expression : node;
    const operands = this.operandsOf(node);
    if (operands) return operands.every((operand) => this.has(operand));
    return ts.isCallExpression(call) && this.givesOne(call, call !== node);
  }

  /** For a standard operation that gives a primitive and cannot throw on primitives: what it works on. */
  operandsOf(node: ts.Expression): readonly ts.Expression[] | undefined {
    const { types } = this.analysis;
    const isString = (value: ts.Expression): boolean =>
      types.bounds(types.of(value)).every(({ flags }) => flags & ts.TypeFlags.StringLike);
    if (ts.isPropertyAccessExpression(node))
      return node.name.text === "length" && isString(node.expression) ? [node.expression] : undefined;
    if (!ts.isCallExpression(node)) return undefined;
    if (isMethodCall(node, STRING_METHODS) && isString(node.expression.expression))
      return [node.expression.expression, ...node.arguments];
    const isListed = isCallTo(node, FUNCTIONS) && this.isStandard(types.declarationOf(rootOf(node.expression)));
    return isListed ? node.arguments : undefined;
  }

  /** Whether it belongs to the language, and so is there on every platform. */
  isStandard(declaration: ts.Node | undefined): boolean {
    const file = declaration?.getSourceFile();
    return file?.fileName.endsWith("lib.es5.d.ts") === true && this.analysis.program.isSourceFileDefaultLibrary(file);
  }

  private givesOne(call: ts.CallExpression, isAwaited: boolean): boolean {
    const holder = this.analysis.types.definitionOf(call.expression);
    const fn = holder && ts.isVariableDeclaration(holder) && isConst(holder) ? holder.initializer : holder;
    if (!fn || !isImplementation(fn) || fn.asteriskToken || (isAsync(fn) && !isAwaited)) return false;
    const mayGiveNothing = mayReachEnd(this.analysis, fn) || returnStatements(fn).some(({ expression }) => !expression);
    return !mayGiveNothing && this.allOf(fn, () => returnedExpressions(fn));
  }

  private allOf(holder: ts.Node, values: () => readonly (ts.Expression | undefined)[]): boolean {
    const known = this.known.get(holder);
    if (known !== undefined || this.open.has(holder)) return known ?? true;
    this.open.add(holder);
    const holds = values().every((value) => value !== undefined && this.has(value));
    this.open.delete(holder);
    // A yes may have assumed the same of a variable that is still being traced, so only the outermost is kept.
    if (!holds || this.open.size === 0) this.known.set(holder, holds);
    return holds;
  }

  /** All that the variable is ever given. Undefined stands for what cannot be seen. */
  private valuesOf(variable: Binding): (ts.Expression | undefined)[] {
    if (ts.isBindingElement(variable) || variable.getSourceFile().isDeclarationFile) return [undefined];
    const assigned = localReferences(this.analysis, variable)
      .filter(isWritten)
      .map(({ parent }) =>
        ts.isBinaryExpression(parent) ? parent.right : isStep(parent) ? parent.operand : undefined,
      );
    if (ts.isParameter(variable)) return [...this.argumentsFor(variable), ...assigned];
    const loop = variable.parent.parent;
    if (!(ts.getCombinedNodeFlags(variable) & ts.NodeFlags.BlockScoped)) return [undefined];
    return [...(ts.isForOfStatement(loop) ? elementsOf(loop.expression) : [variable.initializer]), ...assigned];
  }

  private argumentsFor(parameter: ts.ParameterDeclaration): (ts.Expression | undefined)[] {
    const { types, policy } = this.analysis;
    const fn = parameter.parent;
    const at = fn.parameters.indexOf(parameter);
    const hasThis = fn.parameters.some(({ name }) => ts.isIdentifier(name) && name.text === "this");
    if (parameter.dotDotDotToken || hasThis || !isImplementation(fn)) return [undefined];
    const given = (callee: ts.Node): (ts.Expression | undefined)[] => {
      const { parent } = callee;
      if (ts.isCallOrNewExpression(parent) && parent.expression === callee) {
        const { arguments: args = [] } = parent;
        return [args.some(ts.isSpreadElement) ? undefined : (args[at] ?? parameter.initializer)];
      }
      if (at === 0 && isMethodCall(parent, /^(map|forEach)$/) && parent.arguments[0] === callee)
        return elementsOf(parent.expression.expression);
      const isClassTest = isBinary(parent, SyntaxKind.InstanceOfKeyword) && parent.right === callee;
      return isClassTest || ts.isTypeReferenceNode(parent) ? [] : [undefined];
    };
    const holder = ts.isConstructorDeclaration(fn) ? fn.parent : holderOf(fn);
    if (!holder) return ts.isArrowFunction(fn) ? given(fn) : [undefined];
    const isOpaque =
      ts.isClassElement(holder) ||
      ts.isObjectLiteralElement(holder) ||
      ts.isClassExpression(holder) ||
      (ts.isFunctionExpression(fn) && fn.name);
    const symbol = !isOpaque && holder.name && ts.isIdentifier(holder.name) ? types.symbolOf(holder.name) : undefined;
    if (!symbol || !policy || policy.answersToOthers(holder)) return [undefined];
    const values = referenceFinder(this.analysis)(symbol).mentions.flatMap((mention) => given(expressionOf(mention)));
    return values.length > 0 ? values : [undefined];
  }
}

function isStep(node: ts.Node): node is ts.PrefixUnaryExpression | ts.PostfixUnaryExpression {
  return ts.isPrefixUnaryExpression(node) || ts.isPostfixUnaryExpression(node);
}

function elementsOf(list: ts.Expression): (ts.Expression | undefined)[] {
  return ts.isArrayLiteralExpression(list) ? [...list.elements] : [undefined];
}
