// Wrapping what a promise holds derives a new promise. That one settles a tick apart, has no handlers yet, and has
// called `then`, which starts a lazy promise such as a query builder.
import { closesIterator } from "../../../src/analysis/effects/moving.js";
import { isMadeHere, mayBeLazy } from "../../../src/analysis/effects/promises.js";
import type { Family } from "../../../src/analysis/families/families.js";
import type { Analysis } from "../../../src/analysis/semantics/analysis.js";
import { mentionsOfFunction } from "../../../src/analysis/semantics/flow/arguments.js";
import { callOf, isMethodCall, methodCallOn, userOf } from "../../../src/analysis/syntax/expressions.js";
import {
  type Implementation,
  branchesOf,
  isAsync,
  returnedExpressions,
  returnerOf,
  usesDisposal,
} from "../../../src/analysis/syntax/functions.js";
import { firstOf, once } from "../../../src/collections.js";
import { ts } from "../../../src/compiler.js";
import { combinatorOf, racedPromise } from "../../../src/plan/combinators.js";
import { type Blocker, blocked } from "../../../src/vocabulary/blocker.js";

export function promiseBlocker(analysis: Analysis, { implementations, uses }: Family): Blocker | undefined {
  const calls = uses.map(({ node }) => node);
  const areHandled = once(() => calls.every((call) => isHandled(analysis, call)));
  const blockerIn = (fn: Implementation): Blocker | undefined => {
    // A call within the family is returned as it is, and derives nothing.
    const returned = returnedExpressions(fn)
      .flatMap(branchesOf)
      .filter((value) => !calls.includes(value));
    const shared = isAsync(fn) || areHandled() ? undefined : returned.find((value) => !isMadeHere(analysis, value));
    // Wrapping starts a lazy promise at once: too early for a caller that keeps it, and for a `finally` that was to run
    // first.
    const lazy = returned.find(
      (value) =>
        (isCleanedUpAfter(analysis, fn, value) || !(isAsync(fn) || areHandled())) && mayBeLazy(analysis, value),
    );
    return shared ? blocked("shared-promise", shared) : lazy && blocked("lazy-promise", lazy);
  };
  return firstOf(calls, (call) => racedPromise(analysis, call)) ?? firstOf(implementations, blockerIn);
}

/** Whether the promise is awaited or gets a `then` at once, here or by the callers of the functions that return it. */
function isHandled(analysis: Analysis, call: ts.Expression): boolean {
  const promises = new Set([call]);
  for (const promise of promises) {
    const user = userOf(promise);
    const returner = returnerOf(promise);
    const isTaken =
      ts.isAwaitExpression(user) || (combinatorOf(promise) ?? methodCallOn(promise, /^(then|catch|finally)$/));
    if (isTaken || (returner && (isAsync(returner) || isMethodCall(returner.parent, /^(then|catch)$/)))) continue;
    if (ts.isConditionalExpression(user)) promises.add(user);
    else if (!returner) return false;
    for (const mention of returner ? mentionsOfFunction(analysis)(returner) : []) {
      const further = callOf(mention);
      if (!further) return false;
      promises.add(further);
    }
  }
  return true;
}

/** Whether a `finally`, a disposal or the close of an iterator runs after this value has been returned. */
function isCleanedUpAfter(analysis: Analysis, fn: Implementation, value: ts.Expression): boolean {
  const cleansUp = (node: ts.Node): boolean =>
    (ts.isTryStatement(node) && node.finallyBlock !== undefined) || closesIterator(analysis, node);
  return usesDisposal(fn) || ts.findAncestor(value, (node) => (node === fn ? "quit" : cleansUp(node))) !== undefined;
}
