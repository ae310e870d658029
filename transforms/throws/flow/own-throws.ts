// The `throw` statements of a function that a `return` of the failure can stand for.
import { callGraphOf, isClosed } from "../../../src/analysis/effects/call-graph.js";
import { isAwaitObservable } from "../../../src/analysis/effects/moving.js";
import { isRuledOut } from "../../../src/analysis/failures/dead-ends.js";
import { type ErrorClass, classesThrownBy } from "../../../src/analysis/failures/error-classes.js";
import { closesOnExit } from "../../../src/analysis/failures/exits.js";
import { isSurelyOf } from "../../../src/analysis/failures/made-errors.js";
import type { Family } from "../../../src/analysis/families/families.js";
import type { Use } from "../../../src/analysis/families/uses.js";
import type { Analysis } from "../../../src/analysis/semantics/analysis.js";
import { userOf } from "../../../src/analysis/syntax/expressions.js";
import { type Implementation, isAsync, ownNodes, returnerOf } from "../../../src/analysis/syntax/functions.js";
import { ts } from "../../../src/compiler.js";
import { catchAround } from "./positions.js";

export type ClassedThrow = readonly [ts.ThrowStatement, readonly ErrorClass[]];

/** The throws of an error class that leave the function: no catch sees them, or each only throws them again. */
export function leavingThrows(analysis: Analysis, { body }: Implementation): ClassedThrow[] {
  return ownNodes(body)
    .filter(ts.isThrowStatement)
    .flatMap((statement) => {
      const classes = classesThrownBy(analysis, statement);
      return classes && getsPastCatches(analysis, statement, classes) ? [[statement, classes] as const] : [];
    });
}

function getsPastCatches(analysis: Analysis, thrown: ts.ThrowStatement, classes: readonly ErrorClass[]): boolean {
  for (let catcher = catchAround(analysis, thrown); catcher; catcher = catchAround(analysis, catcher.statement))
    if (!catcher.letsThrough(classes) || !isSurelyOf(analysis, thrown.expression, classes)) return false;
  return true;
}

export function returnableThrows(
  analysis: Analysis,
  fn: Implementation,
  { uses }: Family,
  isPromised: boolean,
): ClassedThrow[] {
  const returnable = leavingThrows(analysis, fn).filter(
    ([statement]) => !closesOnExit(analysis, statement) && !isRuledOut(analysis, statement),
  );
  if (returnable.length === 0 || isPromised === isAsync(fn)) return returnable;
  // A plain function throws before there is a promise. Its failure would now arrive inside one.
  return uses.every((use) => !canReach(analysis, use, fn) || onlyRejects(analysis, use)) ? returnable : [];
}

function canReach(analysis: Analysis, { kind, node }: Use, fn: Implementation): boolean {
  const callees = callGraphOf(analysis).calleesOf(node);
  return kind !== "call" || !isClosed(callees) || callees.routines.includes(fn);
}

/** `await load(id)` with no `try` around it: whether `load` throws or rejects, the caller's promise rejects and no code runs. */
function onlyRejects(analysis: Analysis, { kind, node }: Use): boolean {
  const returner = returnerOf(node);
  const isTaken = ts.isAwaitExpression(userOf(node)) || (returner !== undefined && isAsync(returner));
  return kind === "call" && isTaken && !isAwaitObservable(analysis, node);
}
