// How sure it is that a payload is there. `new Error()` is, whatever the types say; `rows[0]` is not, whatever they say.
import type { Analysis } from "../../../src/analysis/semantics/analysis.js";
import { isUnchecked } from "../../../src/analysis/semantics/evaluation.js";
import { Guards } from "../../../src/analysis/semantics/guards.js";
import { rowsOf } from "../../../src/analysis/semantics/pair-types.js";
import { type Types, statedAbsences } from "../../../src/analysis/semantics/types.js";
import { valuesGivenTo } from "../../../src/analysis/semantics/value-origins.js";
import { commonOutcome, testOf } from "../../../src/analysis/semantics/value-tests.js";
import { isBinding, mentionsOf, testedAt } from "../../../src/analysis/semantics/variables.js";
import {
  absenceOf,
  booleanOf,
  isAccess,
  isAssignmentOperator,
  isBinary,
  isMethodCall,
  isShortCircuit,
  isWrapper,
  isWritten,
  keyOf,
  withoutWrappers,
} from "../../../src/analysis/syntax/expressions.js";
import { branchesOf, flowOwnerOf, isImplementation, isInlineFunction } from "../../../src/analysis/syntax/functions.js";
import { ts } from "../../../src/compiler.js";
import { callBehindSlot, isEmpty, keyOfElement } from "./literals.js";
import { literalsBehind } from "./returned-pairs.js";

/**
 * From the least sure. `unchecked` comes from a cast, `any` or an index; `caught` is whatever was thrown; `typed` rests
 * on a type that the compiler has checked. The last two are evident from the code.
 */
const CERTAINTIES = ["unchecked", "caught", "typed", "present", "truthy"] as const;
export type Certainty = (typeof CERTAINTIES)[number];

const MAX_STEPS = 4;

export function isAtLeast(certainty: Certainty, needed: Certainty): boolean {
  return CERTAINTIES.indexOf(certainty) >= CERTAINTIES.indexOf(needed);
}

export function leastOf(certainties: readonly Certainty[]): Certainty {
  return CERTAINTIES.find((certainty) => certainties.includes(certainty)) ?? "truthy";
}

export function certaintyOf(analysis: Analysis, node: ts.Expression, steps = 0): Certainty {
  const { types } = analysis;
  const of = (part: ts.Expression): Certainty => certaintyOf(analysis, part, steps);
  const behind = (origins: readonly ts.Expression[]): Certainty =>
    steps < MAX_STEPS ? leastOf(origins.map((origin) => certaintyOf(analysis, origin, steps + 1))) : "typed";
  if (isWrapper(node)) {
    const inner = of(node.expression);
    return inner === "typed" && isUnchecked(types, node) ? "unchecked" : inner;
  }
  if (ts.isConditionalExpression(node)) return leastOf([of(node.whenTrue), of(node.whenFalse)]);
  if (isBinary(node, ts.SyntaxKind.BarBarToken)) return of(node.right);
  if (isBinary(node, ts.SyntaxKind.QuestionQuestionToken))
    return leastOf([of(node.right), of(node.left) === "truthy" ? "truthy" : "present"]);
  const evident = evidenceIn(node) ?? testedCertainty(types, node);
  if (evident) return evident;
  if (isCaughtValue(types, node)) return isNarrowed(types, node) ? "typed" : "caught";
  const initial = types.constantBehind(node);
  if (initial) return isNarrowed(types, node) && !isUnchecked(types, node) ? "typed" : behind([initial]);
  const cells = cellsBehind(analysis, node);
  if (cells) return leastOf([behind(cells), "typed"]);
  const given = isNarrowed(types, node) ? "typed" : behind(valuesGivenTo(analysis, node));
  if (!isUnchecked(types, node)) return leastOf([given, "typed"]);
  // `toError(error)` with a cast inside, or the parameter of `failure(error: unknown)`.
  return (ts.isCallExpression(node) ? behind(node.arguments) : given) === "caught" ? "caught" : "unchecked";
}

/** The variable of a `catch`, or the parameter of a promise's rejection handler. */
export function isCaughtValue(types: Types, node: ts.Expression): boolean {
  const declaration = ts.isIdentifier(node) ? types.symbolOf(node)?.valueDeclaration : undefined;
  if (!declaration?.parent || ts.isCatchClause(declaration.parent)) return declaration?.parent !== undefined;
  const call = declaration.parent.parent;
  return (
    ts.isParameter(declaration) &&
    isMethodCall(call, /^(then|catch)$/) &&
    call.arguments[call.expression.name.text === "catch" ? 0 : 1] === declaration.parent
  );
}

function isNarrowed(types: Types, node: ts.Expression): boolean {
  const symbol = ts.isIdentifier(node) ? types.symbolOf(node) : undefined;
  return symbol !== undefined && types.of(node) !== types.checker.getTypeOfSymbol(symbol);
}

function evidenceIn(node: ts.Expression): Certainty | undefined {
  const isObject =
    ts.isNewExpression(node) ||
    ts.isObjectLiteralExpression(node) ||
    ts.isArrayLiteralExpression(node) ||
    isInlineFunction(node);
  if (isObject) return "truthy";
  if (ts.isStringLiteralLike(node)) return node.text ? "truthy" : "present";
  if (ts.isTemplateExpression(node))
    return node.head.text || node.templateSpans.some(({ literal }) => literal.text) ? "truthy" : "present";
  if (ts.isNumericLiteral(node)) return Number(node.text) ? "truthy" : "present";
  const isComputed =
    ts.isPrefixUnaryExpression(node) ||
    (ts.isBinaryExpression(node) &&
      !isShortCircuit(node) &&
      !isAssignmentOperator(node.operatorToken.kind) &&
      node.operatorToken.kind !== ts.SyntaxKind.CommaToken);
  return isComputed || booleanOf(node) !== undefined ? "present" : undefined;
}

function testedCertainty(types: Types, node: ts.Expression): Certainty | undefined {
  const declaration = ts.isIdentifier(node) ? types.symbolOf(node)?.valueDeclaration : undefined;
  if (!ts.isIdentifier(node) || !declaration || !isBinding(declaration)) return undefined;
  // A closure may assign to it between the test and here.
  const isShared = mentionsOf(types, declaration).some(
    (name) => isWritten(name) && flowOwnerOf(name) !== flowOwnerOf(node),
  );
  return isShared ? undefined : testedAt(types, declaration, node);
}

/** `if (!row) return [error, null]`: only a test of the value says that there is an error, and the value may be falsy too. */
export function isErrorOnlyByType(analysis: Analysis, node: ts.Expression): boolean {
  const { types } = analysis;
  const name = withoutWrappers(node);
  const element = ts.isIdentifier(name) ? types.symbolOf(name)?.valueDeclaration : undefined;
  // The same, once the function that gave the pair is converted: `(found.isErr() ? found.error : null)!`.
  if (ts.isConditionalExpression(name)) return branchesOf(name).some((branch) => absenceOf(branch) !== undefined);
  if (!element || !ts.isBindingElement(element) || !callBehindSlot(types, name)) return false;
  const guards = new Guards<true>(types, [element], true);
  for (const test of mentionsOf(types, element).flatMap((mention) => testOf(types, mention) ?? [])) {
    const whenAbsent = commonOutcome(test, statedAbsences(types.of(element.name)));
    if (whenAbsent !== undefined) guards.add(test.node, !whenAbsent, true);
  }
  if (guards.proves(true, name)) return false;
  const others = [...element.parent.elements]
    .filter(ts.isBindingElement)
    .flatMap((other) => (other !== element && ts.isIdentifier(other.name) ? other.name : []));
  return others.some((other) => {
    const cells = cellsBehind(analysis, other);
    const isFlag = cells?.every((cell) => booleanOf(cell) !== undefined);
    return !isFlag && (!cells || cells.some((cell) => certaintyOf(analysis, cell) !== "truthy"));
  });
}

/** For a slot of another function's pair: what that function puts there. */
function cellsBehind(analysis: Analysis, node: ts.Expression): ts.Expression[] | undefined {
  const { types } = analysis;
  const call = callBehindSlot(types, node);
  const callee = call && types.calledBy(call);
  if (!callee || !isImplementation(callee) || !rowsOf(types, types.resultOf(callee))) return undefined;
  const element = ts.isIdentifier(node) ? types.symbolOf(node)?.valueDeclaration : undefined;
  const key = (isAccess(node) ? keyOf(node) : element && ts.isBindingElement(element) && keyOfElement(element)) || "";
  return literalsBehind(analysis, [callee]).literals.flatMap((literal) =>
    isEmpty(literal, key) ? [] : (literal.cells.get(key) ?? []),
  );
}
