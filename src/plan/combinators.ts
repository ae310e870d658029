// A call whose promise goes to `Promise.all`, `Promise.race` or their like.
import type { Analysis } from "../analysis/semantics/analysis.js";
import { mentionsOfFunction } from "../analysis/semantics/flow/arguments.js";
import { localReferences } from "../analysis/semantics/references.js";
import { callOf, isGlobalMember, methodCallOn, userOf, withWrappers } from "../analysis/syntax/expressions.js";
import { returnerOf } from "../analysis/syntax/functions.js";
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

/**
 * An added `.then` makes a promise settle a tick later, which can change the winner of a `Promise.race` or
 * `Promise.any`.
 */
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
    const returner = returnerOf(node);
    const calls = returner ? mentionsOfFunction(analysis)(returner).flatMap((mention) => callOf(mention) ?? []) : [];
    for (const further of [...next, ...calls]) carriers.add(further);
  }
  return undefined;
}

/** For the `f()` of `const [a, b] = await Promise.all([f(), g()])`, the `a`. */
export function elementOfAll(value: ts.Expression): ts.BindingElement | undefined {
  const list = value.parent;
  if (!ts.isArrayLiteralExpression(list) || list.elements.some(ts.isSpreadElement)) return undefined;
  const all = list.parent;
  const isAll = ts.isCallExpression(all) && isGlobalMember(all.expression, "Promise.all") && !all.typeArguments;
  const declaration = isAll && ts.isAwaitExpression(all.parent) ? all.parent.parent : undefined;
  if (!declaration || !ts.isVariableDeclaration(declaration) || declaration.type) return undefined;
  const { name } = declaration;
  const element = ts.isArrayBindingPattern(name) ? name.elements[list.elements.indexOf(value)] : undefined;
  return element && ts.isBindingElement(element) ? element : undefined;
}
