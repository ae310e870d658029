// Where a call stands: under a catch, in a handler that a framework calls, or where only a throw will do.
import { Catch } from "../../../src/analysis/failures/catches.js";
import type { ErrorClass } from "../../../src/analysis/failures/error-classes.js";
import { isHandler, receiverOf } from "../../../src/analysis/failures/handlers.js";
import type { Use } from "../../../src/analysis/families/uses.js";
import type { Analysis } from "../../../src/analysis/semantics/analysis.js";
import { methodCallOn, userOf } from "../../../src/analysis/syntax/expressions.js";
import {
  type TryCatch,
  catcherOf,
  flowOwnerOf,
  hasCatch,
  holderOf,
  isImplementation,
} from "../../../src/analysis/syntax/functions.js";
import { memoize, memoizeWeakly } from "../../../src/collections.js";
import { ts } from "../../../src/compiler.js";
import { runnerOf } from "../../../src/libraries/index.js";
import type { Survey } from "../../../src/plan/transform.js";
import type { Reason } from "../../../src/vocabulary/reasons/index.js";

/** A function that stays for one of these is called by a framework or by a package's users. */
const CALLED_FROM_OUTSIDE: readonly Reason[] = [
  "component",
  "decorated",
  "external-contract",
  "framework-export",
  "no-known-caller",
  "passed-as-value",
  "platform-call",
  "public-api",
];

/** The expression whose value will be the Result, or else its promise. */
export function outcomeOf(call: ts.Expression, isAsync: boolean): ts.Expression {
  const awaiter = userOf(call);
  return isAsync && ts.isAwaitExpression(awaiter) ? awaiter : call;
}

const catchesOf = memoizeWeakly((analysis: Analysis) =>
  memoize((statement: TryCatch) => new Catch(analysis, statement)),
);

/** The catch that sees a failure of this node. A promise that is not awaited gets past it. */
export function catchAround(analysis: Analysis, node: ts.Node, isPromise = false): Catch | undefined {
  const statement = isPromise ? undefined : catcherOf(node);
  return statement && hasCatch(statement) ? catchesOf(analysis)(statement) : undefined;
}

export function isDealtWith(
  analysis: Analysis,
  { kind, node }: Use,
  isAsync: boolean,
  errorClass: ErrorClass,
): boolean {
  if (kind === "callback" || analysis.workspace.isInTest(node)) return false;
  const outcome = outcomeOf(node, isAsync);
  const catcher = catchAround(analysis, outcome, isAsync && outcome === node);
  return catcher ? catcher.dealsWith(errorClass) : runnerOf(analysis.checker, flowOwnerOf(node)) !== undefined;
}

/** Whether a failure's way ends here in any case: in a catch-all, or in code that a framework calls. */
export function isAtBoundary(survey: Survey, outcome: ts.Expression, catcher: Catch | undefined): boolean {
  const owner = flowOwnerOf(outcome);
  if (catcher || methodCallOn(outcome, /^catch$/) || runnerOf(survey.checker, owner)) return true;
  if (!isImplementation(owner) || ts.isConstructorDeclaration(owner) || ts.isAccessor(owner)) return false;
  const holder = holderOf(owner);
  if (!holder || receiverOf(owner)) return isHandler(survey, owner);
  const reason = survey.families.of([holder], false)[0]?.blocker?.reason;
  return reason !== undefined && (CALLED_FROM_OUTSIDE.includes(reason) || survey.policy.answersToOthers(holder));
}
