// Wrapping what a promise holds derives a new promise, which settles a tick apart and has no handlers yet.
import type { Family } from "../../../src/analysis/families/families.js";
import type { Analysis } from "../../../src/analysis/semantics/analysis.js";
import { type Types, presentMembers } from "../../../src/analysis/semantics/types.js";
import { isGlobalMember, methodCallOn, userOf, withoutWrappers } from "../../../src/analysis/syntax/expressions.js";
import {
  type Implementation,
  branchesOf,
  isAsync,
  isImplementation,
  returnedExpressions,
  returnerOf,
} from "../../../src/analysis/syntax/functions.js";
import { firstOf } from "../../../src/collections.js";
import { ts } from "../../../src/compiler.js";
import { type Blocker, blocked } from "../../../src/vocabulary/blocker.js";
import { readingsOf } from "../callers/readings.js";

export function promiseBlocker(analysis: Analysis, family: Family): Blocker | undefined {
  const raced = family.uses
    .flatMap(({ node }) => (ts.isAwaitExpression(userOf(node)) ? [] : readingsOf(analysis, node)))
    .find(isRaced);
  return raced ? blocked("raced-promise", raced) : sharedPromise(analysis.types, family);
}

function isRaced(promise: ts.Expression): boolean {
  const list = userOf(promise);
  const race = ts.isArrayLiteralExpression(list) ? userOf(list) : undefined;
  if (!race || !ts.isCallExpression(race)) return false;
  return isGlobalMember(race.expression, "Promise.race") || isGlobalMember(race.expression, "Promise.any");
}

/** A stored promise has its handlers already. One derived from it, which a caller drops, would reject unhandled. */
function sharedPromise(types: Types, { implementations, uses }: Family): Blocker | undefined {
  const stored = firstOf(implementations, (fn) => storedPromiseOf(types, fn, 0));
  const isFollowed = (node: ts.Expression): boolean => {
    const returner = returnerOf(node);
    return (
      ts.isAwaitExpression(userOf(node)) ||
      methodCallOn(node, /^(then|catch)$/) !== undefined ||
      (returner !== undefined && isAsync(returner))
    );
  };
  return stored && !uses.every(({ node }) => isFollowed(node)) ? blocked("shared-promise", stored) : undefined;
}

/** A returned promise that was not made for this call. */
function storedPromiseOf(types: Types, fn: Implementation, depth: number): ts.Expression | undefined {
  const isStored = (value: ts.Expression): boolean => {
    const node = withoutWrappers(value);
    if (!ts.isCallExpression(node)) return !ts.isNewExpression(node);
    const callee = types.calledBy(node);
    if (!callee || ts.isJSDocSignature(callee)) return false;
    if (isImplementation(callee)) return depth < 2 && storedPromiseOf(types, callee, depth + 1) !== undefined;
    // A container's `get` hands out what was put in.
    return presentMembers(types.returnTypeOf(callee)).some((member) => member.isTypeParameter());
  };
  return isAsync(fn) ? undefined : returnedExpressions(fn).flatMap(branchesOf).find(isStored);
}
