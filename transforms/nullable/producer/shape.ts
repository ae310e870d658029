// What a family's result is when it is absent, and whether it can become an Option at all.
import type { Family } from "../../../src/analysis/families/families.js";
import type { Analysis } from "../../../src/analysis/semantics/analysis.js";
import { mayReachEnd } from "../../../src/analysis/semantics/completion.js";
import {
  type Types,
  BOTH_ABSENCES,
  isNullable,
  isUntyped,
  presentMembers,
  statedAbsences,
} from "../../../src/analysis/semantics/types.js";
import { type Absence, absenceOf, isBinary } from "../../../src/analysis/syntax/expressions.js";
import {
  type Implementation,
  branchesOf,
  isImplementation,
  isOverload,
  returnStatements,
  returnedExpressions,
} from "../../../src/analysis/syntax/functions.js";
import { isHookDependency } from "../../../src/analysis/syntax/hooks.js";
import { hiddenAbsences, mayHideFalsy, uncheckedAbsences } from "../../../src/analysis/values/doubts.js";
import { firstOf } from "../../../src/collections.js";
import { ts } from "../../../src/compiler.js";
import { asynchronyOf } from "../../../src/plan/asynchrony.js";
import type { Converted } from "../../../src/plan/signature-changes.js";
import { answersOf, stubBlocker } from "../../../src/plan/stubs.js";
import { type Blocker, blocked } from "../../../src/vocabulary/blocker.js";
import { exactTestOf } from "../callers/exact-tests.js";
import { promiseBlocker } from "./promises.js";
import { resolvedValue } from "./resolved.js";

export interface NullableShape {
  /** What none stands for. With both, only a use that cannot tell them apart is exact. */
  readonly absences: readonly Absence[];
  readonly isAsync: boolean;
  /** The value may be a type parameter that a caller fills with null or undefined. */
  readonly isOpen: boolean;
  /** It may return a falsy value although its type says otherwise, through a cast or `any`. */
  readonly mayBeFalsy: boolean;
}

export type NullableChange = Converted<NullableShape>;

export function nullableShapeOf(analysis: Analysis, family: Family): NullableShape | Blocker {
  const { types } = analysis;
  const isPromised = asynchronyOf(types, family);
  if (typeof isPromised !== "boolean") return isPromised;
  const blocker =
    firstOf(family.signatures, (signature) => signatureBlocker(types, signature)) ??
    (isPromised ? promiseBlocker(analysis, family) : undefined) ??
    getterInDependencies(family) ??
    stubBlocker(types, family.stubs, isPromised);
  if (blocker) return blocker;

  const answers = answersOf(types, family.stubs, isPromised);
  const results = family.signatures.map((signature) => types.resultOf(signature));
  const declared = results.flatMap(statedAbsences);
  const actual = family.implementations
    .flatMap((fn) => returnedAbsences(analysis, fn, declared))
    .concat(answers.flatMap((answer) => absenceOf(answer) ?? statedAbsences(types.of(answer))));
  const absences = BOTH_ABSENCES.filter((absence) =>
    (actual.length > 0 ? actual : declared.slice(0, 1)).includes(absence),
  );
  const returned = family.implementations
    .flatMap(returnedExpressions)
    .map((value) => resolvedValue(value)?.value ?? value);
  const test = absences.length === 1 ? misledTest(analysis, family, returned, absences) : undefined;
  if (test) return blocked("null-and-undefined", test);
  return {
    absences,
    isAsync: isPromised,
    mayBeFalsy: returned.some((value) => mayHideFalsy(analysis, value)),
    isOpen: results.some((result) => types.isOpen(result)),
  };
}

/** A bridge turns an undefined that the type denies into null, or the other way round. Finds a test that could tell. */
function misledTest(
  analysis: Analysis,
  { uses }: Family,
  returned: readonly ts.Expression[],
  [stated]: readonly Absence[],
): ts.Node | undefined {
  // A null takes a cast or `any` to hide. An undefined can come from any index, so it is sought further.
  const hidesOther = (value: ts.Expression): boolean =>
    stated === "undefined"
      ? uncheckedAbsences(analysis, value).includes("null")
      : hiddenAbsences(analysis, value, ["undefined"]).length > 0;
  return returned.some(hidesOther) ? firstOf(uses, ({ node }) => exactTestOf(analysis, node)) : undefined;
}

function getterInDependencies({ uses }: Family): Blocker | undefined {
  const read = uses.find(({ kind, node }) => kind === "read" && isHookDependency(node));
  return read && blocked("hook-dependency", read.node);
}

function signatureBlocker(types: Types, signature: ts.SignatureDeclaration): Blocker | undefined {
  const result = types.resultOf(signature);
  const present = presentMembers(result);
  if (isOverload(signature) && !isNullable(result)) return blocked("overloads", signature);
  const isStated = signature.type !== undefined || !isImplementation(signature);
  const isVague = present.some(
    (member) => member.flags & (ts.TypeFlags.Any | ts.TypeFlags.Unknown | ts.TypeFlags.InstantiableNonPrimitive),
  );
  if (isStated && !isNullable(result) && (isVague || (!isImplementation(signature) && types.isLoose(result))))
    return blocked("loose-contract", signature);
  const promises = present.filter((member) => types.isThenable(member));
  return promises.length > 0 && promises.length < present.length ? blocked("mixed-async", signature) : undefined;
}

function returnedAbsences(analysis: Analysis, fn: Implementation, declared: readonly Absence[]): Absence[] {
  const { types } = analysis;
  const isPromised = types.promisedBy(types.returnTypeOf(fn)) !== undefined;
  const of = (expression: ts.Expression): readonly Absence[] => {
    const absence = absenceOf(expression);
    if (absence) return [absence];
    const resolved = isPromised ? resolvedValue(expression) : undefined;
    if (resolved) return resolved.value ? branchesOf(resolved.value).flatMap(of) : ["undefined"];
    if (isBinary(expression, ts.SyntaxKind.QuestionQuestionToken, ts.SyntaxKind.BarBarToken))
      return branchesOf(expression.right).flatMap(of);
    const type = types.of(expression);
    const stated = statedAbsences((isPromised && types.checker.getAwaitedType(type)) || type);
    const own = fn.type ? statedAbsences(types.resultOf(fn)) : declared;
    const hidden =
      isUntyped(types.promisedBy(type) ?? type) && isPromised ? BOTH_ABSENCES : uncheckedAbsences(analysis, expression);
    return [...stated, ...own.filter((one) => hidden.includes(one))];
  };
  const returnsNothing = mayReachEnd(analysis, fn) || returnStatements(fn).some(({ expression }) => !expression);
  return [
    ...returnedExpressions(fn).flatMap(branchesOf).flatMap(of),
    ...(returnsNothing ? (["undefined"] as const) : []),
  ];
}
