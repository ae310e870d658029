// A `.then` that is added makes a promise settle a tick later, which can change the winner of a race.
import type { Analysis } from "../analysis/semantics/analysis.js";
import { localReferences } from "../analysis/semantics/references.js";
import { isGlobalMember, methodCallOn, userOf, withWrappers } from "../analysis/syntax/expressions.js";
import { ts } from "../compiler.js";
import { type Blocker, blocked } from "../vocabulary/blocker.js";

const COMBINATORS = ["all", "allSettled", "race", "any"] as const;

/** The `all` of `Promise.all([promise, ...])`. */
export function combinatorOf(promise: ts.Expression): (typeof COMBINATORS)[number] | undefined {
  const list = userOf(promise);
  return ts.isArrayLiteralExpression(list) ? combinatorTaking(list) : undefined;
}

function combinatorTaking(list: ts.Expression): (typeof COMBINATORS)[number] | undefined {
  const call = userOf(list);
  return ts.isCallExpression(call)
    ? COMBINATORS.find((name) => isGlobalMember(call.expression, `Promise.${name}`))
    : undefined;
}

/** Follows the promise through variables, lists and `then` to a `Promise.race` or `Promise.any`. */
export function racedPromise(analysis: Analysis, promise: ts.Expression): Blocker | undefined {
  const carriers = new Set([promise]);
  for (const carrier of carriers) {
    const node = withWrappers(carrier);
    const { parent } = node;
    if (/^(race|any)$/.test(combinatorTaking(node) ?? "")) return blocked("raced-promise", promise);
    const isList = ts.isArrayLiteralExpression(parent) || ts.isSpreadElement(parent);
    const next = ts.isVariableDeclaration(parent)
      ? localReferences(analysis, parent)
      : isList
        ? [parent]
        : [methodCallOn(node, /^(then|catch|finally)$/) ?? promise];
    for (const further of next) carriers.add(further);
  }
  return undefined;
}
