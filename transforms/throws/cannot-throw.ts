// A short list of code that, with declared types trusted, cannot throw. Whatever is not on it can.
import type { Analysis } from "../../src/analysis/semantics/analysis.js";
import { isUnchecked, mayBePromise } from "../../src/analysis/semantics/evaluation.js";
import { isAbsent, isUntyped, membersOf, presentMembers } from "../../src/analysis/semantics/types.js";
import {
  dottedName,
  isAccess,
  isWrapper,
  isWritten,
  withoutParentheses,
} from "../../src/analysis/syntax/expressions.js";
import { isAsync, isImplementation, returnedExpressions } from "../../src/analysis/syntax/functions.js";
import { ts } from "../../src/compiler.js";

const { SyntaxKind, TypeFlags } = ts;
const PLAIN_VALUE =
  TypeFlags.StringLike | TypeFlags.NumberLike | TypeFlags.BooleanLike | TypeFlags.Null | TypeFlags.Undefined;
const SAFE_FUNCTIONS =
  /^(Math\.\w+|Number(\.(is\w+|parse\w+))?|String|Boolean|parseInt|parseFloat|isNaN|isFinite|Date\.now)$/;
const SAFE_METHODS =
  /^((Readonly)?(Map|Set)\.(get|has)|(Readonly)?Array\.(includes|indexOf|at|slice)|String\.(trim\w*|to(Lower|Upper)Case|startsWith|endsWith|includes|indexOf|slice|charAt|split)|RegExp\.(test|exec))$/;

/** For a function: apart from its own `throw` statements. `except` is a part that is accounted for elsewhere. */
export function cannotThrow(analysis: Analysis, root: ts.Node, except?: ts.Node): boolean {
  const { types, checker, program } = analysis;
  const isPlain = (node: ts.Expression): boolean =>
    types.bounds(types.of(node)).every((member) => member.flags & PLAIN_VALUE);
  const isFromLib = (declaration: ts.Node | undefined): boolean =>
    declaration !== undefined && program.isSourceFileDefaultLibrary(declaration.getSourceFile());
  const isThere = (object: ts.Expression): boolean =>
    !isUnchecked(types, withoutParentheses(object)) && !membersOf(types.of(object)).some((member) => isUntyped(member));
  const all = (node: ts.Node): boolean => !ts.forEachChild(node, (child) => !isSafe(child));

  const isSafeCall = (call: ts.CallExpression): boolean => {
    const { declaration } = checker.getResolvedSignature(call) ?? {};
    if (!declaration || !isFromLib(declaration)) return false;
    if (SAFE_FUNCTIONS.test(dottedName(call.expression) ?? ""))
      return call.arguments.every((argument) => isPlain(argument) && isSafe(argument));
    const owner = ts.isInterfaceDeclaration(declaration.parent) ? declaration.parent.name.text : "";
    const takesAnything = /Map|Set/.test(owner);
    const isListed =
      ts.isPropertyAccessExpression(call.expression) && SAFE_METHODS.test(`${owner}.${call.expression.name.text}`);
    return isListed && call.arguments.every((argument) => takesAnything || isPlain(argument)) && all(call);
  };

  const isSafeConstruction = (node: ts.NewExpression): boolean => {
    const type = types.of(node);
    const { declaration } = checker.getResolvedSignature(node) ?? {};
    const args = node.arguments ?? ts.factory.createNodeArray();
    if (!type.getProperty("stack") || !args.every((argument) => isSafe(argument))) return false;
    const own = type.getSymbol()?.declarations?.filter(ts.isClassLike) ?? [];
    const areFieldsSafe = own.every(({ members }) =>
      members.filter(ts.isPropertyDeclaration).every(({ initializer }) => !initializer || isSafe(initializer)),
    );
    const extendsLib = (type.getBaseTypes() ?? []).every((base) => isFromLib(base.getSymbol()?.declarations?.[0]));
    if (isFromLib(declaration)) return areFieldsSafe && extendsLib && (!args[0] || isPlain(args[0]));
    return (
      areFieldsSafe &&
      extendsLib &&
      declaration !== undefined &&
      isImplementation(declaration) &&
      !declaration.body.getText().includes("throw") &&
      cannotThrow(analysis, declaration)
    );
  };

  const isSafeAccess = (access: ts.PropertyAccessExpression | ts.ElementAccessExpression): boolean => {
    const mayBeAbsent = !ts.isOptionalChain(access) && membersOf(types.of(access.expression)).some(isAbsent);
    const isOwnField =
      access.expression.kind === SyntaxKind.ThisKeyword &&
      ts.findAncestor(access, ts.isConstructorDeclaration) !== undefined;
    if (!isThere(access.expression) || mayBeAbsent || (isWritten(access) && !isOwnField)) return false;
    if (ts.isElementAccessExpression(access)) {
      const isCollection = presentMembers(types.of(access.expression)).every(
        (type) => checker.isArrayLikeType(type) || type.getProperties().length === 0,
      );
      return isCollection && isPlain(access.argumentExpression) && all(access);
    }
    const declarations = checker.getSymbolAtLocation(access.name)?.declarations ?? [];
    return !declarations.some((declaration) => ts.isAccessor(declaration)) && isSafe(access.expression);
  };

  const isSafe = (node: ts.Node): boolean => {
    if (node === except || ts.isToken(node) || ts.isTypeNode(node) || (node !== root && ts.isFunctionLike(node)))
      return true;
    if (isAccess(node)) return isSafeAccess(node);
    if (ts.isCallExpression(node))
      return node.expression.kind === SyntaxKind.SuperKeyword
        ? node.arguments.every((argument) => isPlain(argument) && isSafe(argument))
        : isSafeCall(node);
    if (ts.isNewExpression(node)) return isSafeConstruction(node);
    if (ts.isTemplateSpan(node)) return isPlain(node.expression) && all(node);
    if (ts.isPrefixUnaryExpression(node) || ts.isPostfixUnaryExpression(node))
      return (node.operator === SyntaxKind.ExclamationToken || isPlain(node.operand)) && all(node);
    if (ts.isBinaryExpression(node)) {
      const takesAnything =
        /^(===|!==|&&|\|\||\?\?|,)$/.test(node.operatorToken.getText()) ||
        (node.operatorToken.kind === SyntaxKind.EqualsToken &&
          !ts.isArrayLiteralExpression(node.left) &&
          !ts.isObjectLiteralExpression(node.left));
      return (
        (takesAnything ||
          /^(null|undefined)$/.test(node.right.getText()) ||
          (isPlain(node.left) && isPlain(node.right))) &&
        all(node)
      );
    }
    if (ts.isVariableDeclaration(node) || ts.isParameter(node)) return ts.isIdentifier(node.name) && all(node);
    return (node === root && isImplementation(node) ? true : STRUCTURE.has(node.kind) || isWrapper(node)) && all(node);
  };

  // An async function rejects with whatever a promise that it returns rejects with.
  const passesOnRejection =
    isImplementation(root) && isAsync(root) && returnedExpressions(root).some((value) => mayBePromise(types, value));
  return !passesOnRejection && isSafe(root);
}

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
  SyntaxKind.TypeParameter,
]);
