// The functions that a failure can reach: those that throw it, their callers, and so on upward.
import { type ErrorClass, errorClassesOf, isExpected } from "../../../src/analysis/failures/error-classes.js";
import { escapingThrows } from "../../../src/analysis/failures/exits.js";
import { UNWRAP_NAMES, resultUnwrappedBy } from "../../../src/analysis/failures/unwraps.js";
import type { Family } from "../../../src/analysis/families/families.js";
import { editBlocker } from "../../../src/analysis/hazards/policy.js";
import { membersOf } from "../../../src/analysis/semantics/types.js";
import { descendants, lastNameOf } from "../../../src/analysis/syntax/expressions.js";
import {
  type Implementation,
  flowOwnerOf,
  holderOf,
  isImplementation,
  nameOf,
} from "../../../src/analysis/syntax/functions.js";
import { once, unique } from "../../../src/collections.js";
import { ts } from "../../../src/compiler.js";
import { wrapperOf } from "../../../src/libraries/index.js";
import { memberFor } from "../../../src/libraries/library.js";
import type { Survey } from "../../../src/plan/transform.js";
import { type Blocker, isBlocker } from "../../../src/vocabulary/blocker.js";
import type { Arrival } from "./calls.js";
import { leavingThrows } from "./own-throws.js";
import { catchAround, outcomeOf } from "./positions.js";
import type { ThrowsShape } from "./shape.js";

/** The functions with a `throw` that leaves them. */
export function throwersIn(survey: Survey): Implementation[] {
  return unique(survey.index.thrown.map(flowOwnerOf))
    .filter(isImplementation)
    .filter((fn) => survey.isSubject(fn) && escapingThrows(fn).length > 0);
}

/** The throws that are expected whoever calls their function. */
export function expectedThrowsIn(survey: Survey, fn: Implementation): ErrorClass[] {
  return leavingThrows(survey, fn)
    .flatMap(([, classes]) => classes)
    .filter((errorClass) => isExpected(survey, errorClass, survey.preferences.expectedErrors));
}

/** `load(id).unwrap()`, as an earlier slice leaves it in a caller that has yet to convert. */
export function earlierUnwrapsIn(survey: Survey): Arrival[] {
  const { index, checker, types, preferences } = survey;
  return index.callsTo(UNWRAP_NAMES).flatMap((node) => {
    const result = survey.isSubject(node) && !editBlocker(survey, node) ? resultUnwrappedBy(survey, node) : undefined;
    const classes = (result ? membersOf(types.of(result)) : []).flatMap((variant) => {
      const wrapper = wrapperOf(variant);
      const error = wrapper && variant.getProperty(memberFor(wrapper, "error"));
      return error ? (errorClassesOf(survey, checker.getTypeOfSymbol(error)) ?? [checker.getUnknownType()]) : [];
    });
    const areExpected = classes.every((one) => one.getSymbol() && isExpected(survey, one, preferences.expectedErrors));
    // The `Bad<T>` of a generic function stopped here because its caller cannot name `T`, not for want of a slice.
    const isGeneric = classes.some((one) => (one as Partial<ts.TypeReference>).typeArguments?.length);
    if (!result || classes.length === 0 || !areExpected || isGeneric) return [];
    return [{ use: { kind: "call", node }, outcome: node, isPromise: false, from: { result, classes } }];
  });
}

export function reachedFrom(
  survey: Survey,
  throwers: readonly Implementation[],
  earlier: readonly Arrival[],
  shapeOf: (family: Family) => ThrowsShape | Blocker,
): Set<ts.Node> {
  const namesUnderCatch = once(() => namesCalledUnderCatch(survey));
  const mayFail = (fn: Implementation): boolean =>
    expectedThrowsIn(survey, fn).length > 0 || namesUnderCatch().has(nameOf(holderOf(fn) ?? fn) ?? "");
  const passers = new Set<ts.Node>(earlier.map(({ outcome }) => flowOwnerOf(outcome)));
  const reached = new Set<ts.Node>([...throwers.filter(mayFail), ...passers]);
  const followed = new Set<Family>();
  const follow = (fn: ts.Node): void => {
    const holder = isImplementation(fn) && survey.isSubject(fn) ? holderOf(fn) : undefined;
    const [family] = holder ? survey.families.of([holder], false) : [];
    const shape = family && !followed.has(family) && (family.blocker ?? shapeOf(family));
    if (!family || !shape || isBlocker(shape) || (shape.throws.size === 0 && !passers.has(fn))) return;
    followed.add(family);
    for (const { node } of family.uses) {
      const outcome = outcomeOf(node, shape.isAsync);
      const catcher = catchAround(survey, outcome, shape.isAsync && outcome === node);
      const caller = flowOwnerOf(node);
      if ((catcher && !catcher.mayRethrow) || passers.has(caller)) continue;
      passers.add(caller);
      // To the end of the set, so that it is visited even if it has been already.
      reached.delete(caller);
      reached.add(caller);
    }
  };
  for (const fn of reached) follow(fn);
  return reached;
}

/** Spares the search for the callers of every function that throws a plain `Error`. */
function namesCalledUnderCatch({ index }: Survey): Set<string> {
  const guarded = [...index.tries.map(({ tryBlock }) => tryBlock), ...index.callsTo(/^run(Async)?$|try|Throwable$/i)];
  const calls = guarded.flatMap((node) => descendants(node)).filter(ts.isCallExpression);
  return new Set(calls.map(({ expression }) => lastNameOf(expression)));
}
