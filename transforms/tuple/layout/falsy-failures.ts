// `if (error)` takes a rejection with nothing for a success. Where the work is seen to fail so, that test has to stay.
import { callGraphOf } from "../../../src/analysis/effects/call-graph.js";
import type { Analysis } from "../../../src/analysis/semantics/analysis.js";
import { statedAbsences, type Types } from "../../../src/analysis/semantics/types.js";
import { isCaughtValue } from "../../../src/analysis/semantics/variables.js";
import { descendants, dottedName, withoutWrappers } from "../../../src/analysis/syntax/expressions.js";
import { ownNodes } from "../../../src/analysis/syntax/functions.js";
import { memoize, memoizeWeakly } from "../../../src/collections.js";
import { ts } from "../../../src/compiler.js";
import { certaintyOf } from "./certainty.js";

/** Whether the call, or what it is handed, can reach a `reject()` or a `throw 0` in the project's own code. */
export function reachesFalsyFailure(analysis: Analysis, call: ts.Expression): boolean {
  const { types } = analysis;
  // In `const pending = load(); await to(pending)` the work has started before the call.
  const roots = new Set<ts.Node>([call]);
  for (const root of roots)
    for (const name of ownNodes(root).filter(ts.isIdentifier)) roots.add(types.constantBehind(name) ?? call);
  return [...roots].some((root) =>
    [root, ...callGraphOf(analysis).reachableFrom(root).routines].some(hasFalsyFailure(analysis)),
  );
}

const hasFalsyFailure = memoizeWeakly((analysis: Analysis) =>
  memoize((root: ts.Node) => descendants(root, ts.isTypeNode).some((node) => isFalsyFailure(analysis, node))),
);

function isFalsyFailure(analysis: Analysis, node: ts.Node): boolean {
  const { types } = analysis;
  if (!ts.isThrowStatement(node) && !(ts.isCallExpression(node) && isRejecter(types, node.expression))) return false;
  const reason = ts.isThrowStatement(node) ? node.expression : node.arguments[0];
  if (!reason) return true;
  const type = types.of(reason);
  // What is only handed on, from a `catch` or an untyped callback, is no evidence.
  if (type.flags & ts.TypeFlags.Any || isCaughtValue(types, withoutWrappers(reason))) return false;
  return (statedAbsences(type).length > 0 || types.canBeFalsy(type)) && certaintyOf(analysis, reason) !== "truthy";
}

/** `Promise.reject`, or the second parameter of a promise's executor. */
function isRejecter(types: Types, callee: ts.Expression): boolean {
  if (/(^|\.)reject$/.test(dottedName(callee) ?? "")) return true;
  const parameter = types.declarationOf(callee);
  if (!parameter || !ts.isParameter(parameter)) return false;
  return parameter.parent.parameters[1] === parameter && ts.isNewExpression(parameter.parent.parent);
}
