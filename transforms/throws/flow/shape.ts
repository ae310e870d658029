// Whether a family can return a Result, and which of its own throws would be in it.
import { compiledInPlace } from "../../../src/analysis/effects/compiled-in-place.js";
import { type ErrorClass, isExpected, nameOfClass } from "../../../src/analysis/failures/error-classes.js";
import type { Family } from "../../../src/analysis/families/families.js";
import type { Analysis } from "../../../src/analysis/semantics/analysis.js";
import { onlyThrows } from "../../../src/analysis/failures/dead-ends.js";
import { looksLikePair } from "../../../src/analysis/semantics/pair-types.js";
import { isUntyped, presentMembers } from "../../../src/analysis/semantics/types.js";
import { isImplementation, isOverload } from "../../../src/analysis/syntax/functions.js";
import { firstOf } from "../../../src/collections.js";
import { ts } from "../../../src/compiler.js";
import { wrapperOf } from "../../../src/libraries/index.js";
import { asynchronyOf } from "../../../src/plan/asynchrony.js";
import type { Converted } from "../../../src/plan/signature-changes.js";
import { stubBlocker } from "../../../src/plan/stubs.js";
import type { Survey } from "../../../src/plan/transform.js";
import { type Blocker, blocked } from "../../../src/vocabulary/blocker.js";
import { promiseBlocker } from "../../nullable/producer/promises.js";
import { returnableThrows } from "./own-throws.js";
import { isDealtWith } from "./positions.js";

export interface ThrowsShape {
  /** The Result goes inside the promise that it returns. */
  readonly isAsync: boolean;
  /** The throws that become `return Result.err(...)`. */
  readonly throws: ReadonlyMap<ts.ThrowStatement, readonly ErrorClass[]>;
}

export type ThrowsChange = Converted<ThrowsShape>;

export function throwsShapeOf(survey: Survey, family: Family): ThrowsShape | Blocker {
  const isPromised = asynchronyOf(survey.types, family);
  if (typeof isPromised !== "boolean") return isPromised;
  const blocker =
    firstOf(family.signatures, (signature) => signatureBlocker(survey, signature)) ??
    stubBlocker(survey.types, family.stubs, isPromised) ??
    (isPromised ? promiseBlocker(survey, family) : undefined);
  if (blocker) return blocker;
  const [first] = family.implementations;
  if (first && family.implementations.every((fn) => onlyThrows(survey, fn))) return blocked("never-returns", first);
  return { isAsync: isPromised, throws: expectedThrowsOf(survey, family, isPromised) };
}

function signatureBlocker({ types }: Analysis, signature: ts.SignatureDeclaration): Blocker | undefined {
  if (signature.type && ts.isTypePredicateNode(signature.type)) return blocked("assertion-function", signature.type);
  if (ts.isGetAccessor(signature)) return blocked("accessor", signature);
  // An early return would make the hooks after it conditional.
  const hook = isImplementation(signature) ? compiledInPlace(signature.body) : undefined;
  if (hook) return blocked("compiled-in-place", hook);
  if (isOverload(signature)) return blocked("overloads", signature);
  const result = types.resultOf(signature);
  if (looksLikePair(types, result) || presentMembers(result).some((member) => wrapperOf(member)?.kind === "result"))
    return blocked("already-result", signature);
  // An implementation that is not in the family could stand behind a signature that takes anything.
  return !isImplementation(signature) && isUntyped(result) ? blocked("loose-contract", signature) : undefined;
}

/**
 * A standard class is taken for a bug, unless a caller's catch deals with it. `Error` itself also stays a throw beside
 * other failures, since the union would then say no more than `Error`.
 */
function expectedThrowsOf(survey: Survey, family: Family, isPromised: boolean): ThrowsShape["throws"] {
  const { preferences, workspace } = survey;
  const thrown = family.implementations
    .filter((fn) => !workspace.isInTest(fn))
    .flatMap((fn) => returnableThrows(survey, fn, family, isPromised));
  const where = (test: (errorClass: ErrorClass) => boolean): ThrowsShape["throws"] =>
    new Map(thrown.filter(([, classes]) => classes.every(test)));
  const isNamed = (errorClass: ErrorClass): boolean => isExpected(survey, errorClass, preferences.expectedErrors);
  const isCaught = (errorClass: ErrorClass): boolean =>
    !preferences.expectedErrors && family.uses.some((use) => isDealtWith(survey, use, isPromised, errorClass));
  const telling = where((one) => isNamed(one) || (nameOfClass(one) !== "Error" && isCaught(one)));
  return telling.size > 0 ? telling : where(isCaught);
}
