// try { storage.enterWith(await user()) } catch {}; next()
// A context that an async closure enters ends with the closure, so the code after it would not be in it.
import { type Routine, callGraphOf, stepsOf } from "../../src/analysis/effects/call-graph.js";
import { fixedPoint } from "../../src/analysis/effects/fixed-point.js";
import type { Analysis } from "../../src/analysis/semantics/analysis.js";
import { callOf, isMethodCall } from "../../src/analysis/syntax/expressions.js";
import { nameOf, ownNodes } from "../../src/analysis/syntax/functions.js";
import { memoizeWeakly } from "../../src/collections.js";
import { ts } from "../../src/compiler.js";

/** The call by which a block may enter an async context. Where some code does so, an unknown callee may be that code. */
export function contextEntryIn(analysis: Analysis, block: ts.Block): ts.Node | undefined {
  return ownNodes(block).find(entryTestOf(analysis));
}

const entryTestOf = memoizeWeakly((analysis: Analysis): ((node: ts.Node) => boolean) => {
  const { index, types } = analysis;
  const isEntry = (node: ts.Node): boolean =>
    isMethodCall(node, /^enterWith$/) ||
    (isMethodCall(node, /^enter$/) &&
      /Domain|Cls|Context|Storage/.test(types.of(node.expression.expression).getSymbol()?.name ?? ""));
  // Most projects have no such call, and then the checker is never asked.
  const entries = [...index.named("enterWith"), ...index.named("enter")].filter(({ parent }) => isEntry(parent.parent));
  // `storage.enterWith.bind(storage)` can be called under any name.
  const isTakenOff = index
    .named("enterWith")
    .some(({ parent }) => ts.isPropertyAccessExpression(parent) && !callOf(parent));
  if (entries.length === 0 && !isTakenOff) return () => false;

  const graph = callGraphOf(analysis);
  const entersAt = (node: ts.Node): boolean => {
    if (isEntry(node)) return true;
    const all = [graph.calleesOf(node), graph.callbacksOf(node)];
    const isTaken = (found: ts.Node): boolean => isTakenOff && nameOf(found as ts.Declaration) === "enterWith";
    return all.some(
      ({ routines, library, parameters, isUnknown }) =>
        isUnknown || parameters.length > 0 || library.some(isTaken) || routines.some(enters),
    );
  };
  const enters = fixedPoint<Routine, boolean>(false, (routine) => stepsOf(routine).some(entersAt));
  return entersAt;
});
