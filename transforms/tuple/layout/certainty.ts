// How sure it is that a payload is there. `new Error()` is, whatever the types say; `rows[0]` is not, whatever they say.
import type { Analysis } from "../../../src/analysis/semantics/analysis.js";
import { Guards } from "../../../src/analysis/semantics/guards.js";
import { rowsOf } from "../../../src/analysis/semantics/pair-types.js";
import { statedAbsences, type Types } from "../../../src/analysis/semantics/types.js";
import { valuesGivenTo } from "../../../src/analysis/semantics/value-origins.js";
import { commonOutcome, testOf } from "../../../src/analysis/semantics/value-tests.js";
import { isCaughtValue, mentionsOf } from "../../../src/analysis/semantics/variables.js";
import {
  absenceOf,
  booleanOf,
  isAccess,
  isBinary,
  isWrapper,
  keyOf,
  withoutWrappers,
} from "../../../src/analysis/syntax/expressions.js";
import { branchesOf, isImplementation } from "../../../src/analysis/syntax/functions.js";
import { hiddenAbsences, isUnchecked } from "../../../src/analysis/values/doubts.js";
import { evidenceFor } from "../../../src/analysis/values/evidence.js";
import { ts } from "../../../src/compiler.js";
import { callBehindSlot, filledEntries, keyOfElement } from "./literals.js";
import { literalsBehind } from "./returned-pairs.js";

/**
 * From the least sure. `unchecked` comes from a cast, `any` or an index; `caught` is whatever was thrown; `typed` rests
 * on a type that the compiler has checked. The last two are evident from the code.
 */
const CERTAINTIES = ["unchecked", "caught", "typed", "present", "truthy"] as const;
export type Certainty = (typeof CERTAINTIES)[number];

/** How far the evidence for a payload is sought. Beyond that it is `typed` at best. */
const MAX_STEPS = 4;

export function isAtLeast(certainty: Certainty, needed: Certainty): boolean {
  return CERTAINTIES.indexOf(certainty) >= CERTAINTIES.indexOf(needed);
}

export function leastOf(certainties: readonly Certainty[]): Certainty {
  return CERTAINTIES.find((certainty) => certainties.includes(certainty)) ?? "truthy";
}

/**
 * For a payload whose presence tells the variants apart: an error, or the value of `[found, value]`. It is traced through
 * parameters and fields too.
 */
export function tracedCertaintyOf(analysis: Analysis, payload: ts.Expression): Certainty {
  const certainty = certaintyOf(analysis, payload);
  const mayBeMissing = (origin: ts.Expression): boolean => hiddenAbsences(analysis, origin).length > 0;
  return certainty === "typed" && (entriesBehind(analysis, payload) ?? [payload]).some(mayBeMissing)
    ? "unchecked"
    : certainty;
}

export function certaintyOf(analysis: Analysis, node: ts.Expression, steps = 0): Certainty {
  const { types } = analysis;
  const of = (part: ts.Expression): Certainty => certaintyOf(analysis, part, steps);
  const behind = (origins: readonly ts.Expression[]): Certainty => {
    if (steps >= MAX_STEPS) return isUnchecked(analysis, node) ? "unchecked" : "typed";
    return leastOf(origins.map((origin) => certaintyOf(analysis, origin, steps + 1)));
  };
  if (isWrapper(node)) {
    const inner = of(node.expression);
    return inner === "typed" && isUnchecked(analysis, node) ? "unchecked" : inner;
  }
  if (ts.isConditionalExpression(node)) return leastOf([of(node.whenTrue), of(node.whenFalse)]);
  if (isBinary(node, ts.SyntaxKind.BarBarToken)) return of(node.right);
  if (isBinary(node, ts.SyntaxKind.QuestionQuestionToken))
    return leastOf([of(node.right), of(node.left) === "truthy" ? "truthy" : "present"]);
  const evident = evidenceFor(types, node);
  if (evident) return evident;
  if (isCaughtValue(types, node)) return isNarrowed(types, node) ? "typed" : "caught";
  const initial = types.constantBehind(node);
  if (initial) return isNarrowed(types, node) && !isUnchecked(analysis, node) ? "typed" : behind([initial]);
  const entries = entriesBehind(analysis, node);
  if (entries) return leastOf([behind(entries), "typed"]);
  const given = isNarrowed(types, node) ? "typed" : behind(valuesGivenTo(analysis, node));
  if (!isUnchecked(analysis, node)) return leastOf([given, "typed"]);
  // A caught error stays `caught` through `toError(error)`, and through the parameter of `failure(error: unknown)`.
  return (ts.isCallExpression(node) ? behind(node.arguments) : given) === "caught" ? "caught" : "unchecked";
}

function isNarrowed(types: Types, node: ts.Expression): boolean {
  const symbol = ts.isIdentifier(node) ? types.symbolOf(node) : undefined;
  return symbol !== undefined && types.of(node) !== types.checker.getTypeOfSymbol(symbol);
}

/** In `if (!row) return [error, null]` the type says that `error` is there, but a falsy `row` gets here without one. */
export function isErrorOnlyByType(analysis: Analysis, node: ts.Expression): boolean {
  const { types } = analysis;
  const name = withoutWrappers(node);
  const element = types.declarationOf(name);
  // A later run finds that `error` written as `(found.isErr() ? found.error : null)!`.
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
    const entries = entriesBehind(analysis, other);
    const isFlag = entries?.every((entry) => booleanOf(entry) !== undefined);
    return !isFlag && (!entries || entries.some((entry) => certaintyOf(analysis, entry) !== "truthy"));
  });
}

/** For a slot of another function's pair: what that function puts there, if all of it is in sight. */
function entriesBehind(analysis: Analysis, node: ts.Expression): ts.Expression[] | undefined {
  const { types } = analysis;
  const call = callBehindSlot(types, node);
  const callee = call && types.calledBy(call);
  if (!callee || !isImplementation(callee) || !rowsOf(types, types.resultOf(callee))) return undefined;
  const element = types.declarationOf(node);
  const key = (isAccess(node) ? keyOf(node) : element && ts.isBindingElement(element) && keyOfElement(element)) || "";
  const { literals, areAll } = literalsBehind(analysis, [callee]);
  return areAll ? filledEntries(literals, key) : undefined;
}
