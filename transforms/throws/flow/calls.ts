// Each place at which a failure arrives, and whether it can go on from there as a value.
import type { Catch } from "../../../src/analysis/failures/catches.js";
import type { ErrorClass } from "../../../src/analysis/failures/error-classes.js";
import { canReturnInstead, closesOnExit } from "../../../src/analysis/failures/exits.js";
import type { Use } from "../../../src/analysis/families/uses.js";
import type { Analysis } from "../../../src/analysis/semantics/analysis.js";
import { contains } from "../../../src/analysis/syntax/expressions.js";
import {
  catcherOf,
  flowOwnerOf,
  isAsync,
  isImplementation,
  returnerOf,
} from "../../../src/analysis/syntax/functions.js";
import { ts } from "../../../src/compiler.js";
import { localChange } from "../../../src/plan/file-plan.js";
import type { Change } from "../../../src/vocabulary/change.js";
import { type Lifting, isReturnedBranch, liftingOf } from "./lifting.js";
import { catchAround, outcomeOf } from "./positions.js";
import type { ThrowsChange } from "./shape.js";

/** A call of a function that converts, or an `unwrap()` that an earlier run left. */
export interface Arrival {
  readonly use: Use;
  /** The call with its `await`. */
  readonly outcome: ts.Expression;
  readonly isPromise: boolean;
  readonly from: ThrowsChange | EarlierResult;
}

export interface EarlierResult {
  readonly result: ts.Expression;
  readonly classes: readonly ErrorClass[];
}

export interface Call extends Arrival {
  readonly caller: ThrowsChange | undefined;
  readonly catcher: Catch | undefined;
  /** Undefined where the Result cannot be tested, or returned as it is, in the call's place. */
  readonly lifting: Lifting | undefined;
  /** Without it, the call is unwrapped. */
  readonly refinement: Change;
}

export function isConverted(from: Arrival["from"]): from is ThrowsChange {
  return "family" in from;
}

export function arrivalAt(use: Use, from: ThrowsChange): Arrival {
  const outcome = use.kind === "call" ? outcomeOf(use.node, from.shape.isAsync) : use.node;
  return { use, outcome, isPromise: from.shape.isAsync && outcome === use.node, from };
}

export function callsOf(analysis: Analysis, arrivals: readonly Arrival[], changes: readonly ThrowsChange[]): Call[] {
  const { isInTest } = analysis.workspace;
  const changeOf = new Map<ts.Node, ThrowsChange>(
    changes.flatMap((change) => change.family.implementations.map((fn) => [fn, change] as const)),
  );
  const outcomes = new Set<ts.Node>(arrivals.map(({ outcome }) => outcome));
  return arrivals.map((arrival) => {
    const { use, outcome, isPromise } = arrival;
    const caller = isInTest(outcome) ? undefined : changeOf.get(flowOwnerOf(outcome));
    const catcher = use.kind === "call" ? catchAround(analysis, outcome, isPromise) : undefined;
    const isPlain = use.kind === "call" && !ts.isOptionalChain(use.node) && !isInTest(outcome);
    const canLeave = catcher
      ? leadsStraightTo(analysis, outcome, catcher)
      : caller && canPassOn(analysis, arrival, caller);
    const lifting = isPlain && canLeave ? liftingOf(analysis, outcome, (node) => outcomes.has(node)) : undefined;
    const isUsable = lifting && (ts.isStatement(lifting.host) || !catcher);
    const refinement = localChange("passed-on", outcome, []);
    return { ...arrival, caller, catcher, lifting: isUsable ? lifting : undefined, refinement };
  });
}

function canPassOn(analysis: Analysis, { outcome, isPromise }: Arrival, { shape }: ThrowsChange): boolean {
  if (isPromise)
    return shape.isAsync && (returnerOf(outcome) !== undefined || isReturnedBranch(outcome)) && !catcherOf(outcome);
  return canLeaveWithFailure(analysis, outcome, shape.isAsync);
}

export function canLeaveWithFailure(analysis: Analysis, node: ts.Node, isPromised: boolean): boolean {
  const owner = flowOwnerOf(node);
  return isImplementation(owner) && isAsync(owner) === isPromised && canReturnInstead(analysis, node);
}

/** Whether no `finally` and no closing runs between a failure here and the catch. */
function leadsStraightTo(analysis: Analysis, outcome: ts.Node, { statement }: Catch): boolean {
  const inner = ts.findAncestor(outcome, ts.isTryStatement);
  return (
    inner === statement && contains(statement.tryBlock, outcome) && !closesOnExit(analysis, outcome, statement.tryBlock)
  );
}
