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
  const takers = once(() => new Set(calls.flatMap((call) => takersOf(analysis, call))));
  const blockerIn = (fn: Implementation): Blocker | undefined => {
    // A call within the family is returned as it is, and derives nothing.
    const returned = returnedExpressions(fn)
      .flatMap(branchesOf)
      .filter((value) => !calls.includes(value));
    const isTakenBy = (taker: Taker): boolean => !isAsync(fn) && takers().has(taker);
    const shared = returned.find((value) => isTakenBy("later") && !isMadeHere(analysis, value));
    // The wrapper starts a lazy promise just when `await` would. Other callers, and a `finally`, could tell.
    const lazy = returned.find(
      (value) =>
        (isTakenBy("later") || isTakenBy("then") || isCleanedUpAfter(analysis, fn, value)) &&
        mayBeLazy(analysis, value),
    );
    return shared ? blocked("shared-promise", shared) : lazy && blocked("lazy-promise", lazy);
  };
  return firstOf(calls, (call) => racedPromise(analysis, call)) ?? firstOf(implementations, blockerIn);
}

/** How a promise gets its first handler: at once, by `await` or `then`, or later if at all. */
type Taker = "await" | "then" | "later";

/** Where the promise is returned as it is, the callers of that function take it. */
function takersOf(analysis: Analysis, call: ts.Expression): Taker[] {
  const promises = new Set([call]);
  const takers: Taker[] = [];
  for (const promise of promises) {
    const user = userOf(promise);
    const returner = returnerOf(promise);
    const isResolvedWith = returner && (isAsync(returner) || isMethodCall(returner.parent, /^(then|catch)$/));
    if (ts.isAwaitExpression(user) || isResolvedWith || combinatorOf(promise)) takers.push("await");
    else if (methodCallOn(promise, /^(then|catch|finally)$/)) takers.push("then");
    else if (ts.isConditionalExpression(user)) promises.add(user);
    else if (!returner) takers.push("later");
    else
      for (const further of mentionsOfFunction(analysis)(returner).map(callOf)) {
        if (further) promises.add(further);
        else takers.push("later");
      }
  }
  return takers;
}

/** Whether a `finally`, a disposal or the close of an iterator runs after this value has been returned. */
function isCleanedUpAfter(analysis: Analysis, fn: Implementation, value: ts.Expression): boolean {
  const cleansUp = (node: ts.Node): boolean =>
    (ts.isTryStatement(node) && node.finallyBlock !== undefined) || closesIterator(analysis, node);
  return usesDisposal(fn) || ts.findAncestor(value, (node) => (node === fn ? "quit" : cleansUp(node))) !== undefined;
}
