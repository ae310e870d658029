// Which `null`s a team could do without.
import type { Analysis } from "../analysis/semantics/analysis.js";
import { returnsNullable } from "../analysis/semantics/nullability.js";
import { statedAbsences } from "../analysis/semantics/types.js";
import { dottedName, isBinary, isMethodCall, isShortCircuit, withWrappers } from "../analysis/syntax/expressions.js";
import { holderOf, isAsync, nameOf, returnerOf } from "../analysis/syntax/functions.js";
import { ts } from "../compiler.js";
import { contractsAbove, isForeign, isImposed } from "./contracts.js";

const COMPARISON = /^[=!]==?$/;

/** `reportsReturns` says that a nullable function is reported itself, so that its `return null` need not be. */
export function isAvoidableNull(analysis: Analysis, literal: ts.Expression, reportsReturns: boolean): boolean {
  const { types, checker } = analysis;
  const { parent: direct } = withWrappers(literal);
  if (ts.isLiteralTypeNode(direct) || ts.isCaseClause(direct) || ts.isExpressionWithTypeArguments(direct)) return false;
  if ((ts.isBinaryExpression(direct) && COMPARISON.test(direct.operatorToken.getText())) || isBridge(analysis, direct))
    return false;

  const value = destinationOf(literal);
  const { parent } = value;
  const asksForNull = (declaration: ts.Node | undefined): boolean =>
    declaration !== undefined && isForeign(declaration) && statedAbsences(types.of(declaration)).includes("null");
  const returner = returnerOf(value);
  if (returner) return isAvoidableReturn(analysis, returner, reportsReturns);
  if (ts.isJsxExpression(parent))
    return (
      ts.isJsxAttribute(parent.parent) &&
      !asksForNull(checker.getSymbolAtLocation(parent.parent.name)?.declarations?.[0])
    );
  if (ts.isCallExpression(parent) || ts.isNewExpression(parent)) {
    const at = parent.arguments?.indexOf(value) ?? -1;
    const isIdiom =
      /^Object\.(create|setPrototypeOf)$/.test(dottedName(parent.expression) ?? "") ||
      (at === 0 && isMethodCall(parent, /^(call|apply|bind)$/));
    const parameters = isIdiom ? undefined : checker.getResolvedSignature(parent)?.getDeclaration()?.parameters;
    return !isIdiom && !asksForNull(parameters?.[Math.min(at, parameters.length - 1)]);
  }
  if (ts.isPropertyAssignment(parent)) {
    const expected = checker.getContextualType(parent.parent);
    return (
      nameOf(parent) !== "__proto__" &&
      !(expected && types.declarationsOf(expected, nameOf(parent) ?? "").some(asksForNull))
    );
  }
  const target =
    isBinary(parent, ts.SyntaxKind.EqualsToken) && ts.isPropertyAccessExpression(parent.left)
      ? parent.left.name
      : undefined;
  return !(target && checker.getSymbolAtLocation(target)?.declarations?.some(asksForNull));
}

/** The outermost expression whose value may be this one. */
function destinationOf(node: ts.Expression): ts.Expression {
  const value = withWrappers(node);
  const { parent } = value;
  const isResolved =
    ts.isCallExpression(parent) &&
    dottedName(parent.expression) === "Promise.resolve" &&
    returnerOf(destinationOf(parent)) !== undefined;
  const passesOn =
    (ts.isConditionalExpression(parent) && parent.condition !== value) || isShortCircuit(parent) || isResolved;
  return passesOn && ts.isExpression(parent) ? destinationOf(parent) : value;
}

function isAvoidableReturn(analysis: Analysis, fn: ts.FunctionLikeDeclaration, reportsReturns: boolean): boolean {
  const { types } = analysis;
  const isReported = (): boolean =>
    [fn, ...contractsAbove(analysis, fn)].some((signature) => returnsNullable(types, signature));
  if (holderOf(fn)) return !(reportsReturns && isReported()) && !isImposed(analysis, fn);
  // A callback's null is a library's only where its signature says so: `map` takes anything.
  const isAsked = contractsAbove(analysis, fn).some(
    (contract) =>
      (isForeign(contract) || reportsReturns) &&
      statedAbsences(isAsync(fn) ? types.resultOf(contract) : types.returnTypeOf(contract)).includes("null"),
  );
  const rendersJsx =
    fn.getSourceFile().languageVariant === ts.LanguageVariant.JSX &&
    (ts.findAncestor(fn, ts.isJsxExpression) !== undefined || /<[A-Za-z>]/.test(fn.body?.getText() ?? ""));
  return !isAsked && !rendersJsx;
}

/** `option.toNull()`, or what stands for it with other libraries and with a Result. */
export function isBridge({ types }: Analysis, node: ts.Node): boolean {
  if (ts.isConditionalExpression(node))
    return /\bis(Some|Just|Ok|Err|Left|Right|Success|Failure)\b/.test(node.condition.getText());
  if (!isMethodCall(node, /^(toNull|toUndefined|unwrapOr|getOrNull|getOrUndefined)$/)) return false;
  const receiver = types.checker.getNonNullableType(types.of(node.expression.expression));
  const isNullish =
    node.arguments.length === 0 ||
    node.expression.name.text !== "unwrapOr" ||
    /^(null|undefined)$/.test(node.arguments[0]?.getText() ?? "");
  return (
    isNullish && ["isSome", "isJust", "isOk", "isRight", "isSuccess"].some((test) => types.propertyOf(receiver, test))
  );
}
