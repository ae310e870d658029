// What a test does to one function: watching its calls is harmless, and replacing or reading its results is not.
//   vi.spyOn(store, "load").mockReturnValue(null)          expect(store.load).toHaveBeenCalled()
import { ts } from "../../compiler.js";
import { type Blocker, blocked } from "../../vocabulary/blocker.js";
import type { Analysis } from "../semantics/analysis.js";
import { localReferences } from "../semantics/references.js";
import { accessOn, dottedName, isUnused, userOf } from "../syntax/expressions.js";
import { memberReadFrom } from "../syntax/members.js";

const CALL_MATCHERS = /^to(HaveBeen|Be)(Last|Nth)?Called/;

/** `find.mockReturnValue(...)` or `vi.mocked(find)`. */
export function isUsedAsMock(node: ts.Expression): boolean {
  const { parent } = node;
  return (
    memberReadFrom(node).startsWith("mock") ||
    (ts.isCallExpression(parent) && /(^|\.)mocked$/.test(dottedName(parent.expression) ?? ""))
  );
}

/** `expect(node).toHaveBeenCalled...`, which sees arguments and never results. */
export function isOnlyWatched(node: ts.Expression): boolean {
  const expectation = userOf(node);
  if (!ts.isCallExpression(expectation) || dottedName(expectation.expression) !== "expect") return false;
  const negated = memberReadFrom(expectation) === "not" ? accessOn(expectation) : undefined;
  return CALL_MATCHERS.test(memberReadFrom(negated ?? expectation));
}

/** The `spyOn(object, text)` that the string is the second argument of. */
export function spyNamedBy(text: ts.StringLiteralLike): ts.CallExpression | undefined {
  const { parent } = text;
  const isSecond = ts.isCallExpression(parent) && parent.arguments[1] === text;
  return isSecond && /(^|\.)spyOn$/.test(dottedName(parent.expression) ?? "") ? parent : undefined;
}

/** Undefined means that the string names no spy, a spy on another object, or one that only watches. */
export function classifySpy(
  analysis: Analysis,
  text: ts.StringLiteralLike,
  isOurs: (object: ts.Expression) => boolean,
): Blocker | undefined {
  const spy = spyNamedBy(text);
  const object = spy?.arguments[0];
  return spy && object && isOurs(object) && !isObservingSpy(analysis, spy) ? blocked("mocked", spy) : undefined;
}

function isObservingSpy(analysis: Analysis, spy: ts.CallExpression): boolean {
  const holder = userOf(spy);
  if (isUnused(spy)) return true;
  if (
    !ts.isVariableDeclaration(holder) ||
    !ts.isIdentifier(holder.name) ||
    ts.getCombinedModifierFlags(holder) & ts.ModifierFlags.Export
  )
    return false;
  return localReferences(analysis, holder).every((reference) => {
    const state = memberReadFrom(reference) === "mock" ? accessOn(reference) : undefined;
    return (
      isOnlyWatched(reference) ||
      /^mock(Restore|Clear)$/.test(memberReadFrom(reference)) ||
      (state && /^(calls|lastCall)$/.test(memberReadFrom(state)))
    );
  });
}
