// What a try block does, and so what its closure has to hand back.
import { mayBePromise } from "../../src/analysis/effects/promises.js";
import { effectsOf } from "../../src/analysis/effects/summary.js";
import { timingHazard } from "../../src/analysis/effects/timing.js";
import type { Analysis } from "../../src/analysis/semantics/analysis.js";
import { canComplete, jumpTarget, jumpsOutOf } from "../../src/analysis/semantics/completion.js";
import { isLiteral, statementsAfter } from "../../src/analysis/syntax/expressions.js";
import {
  type TryCatch,
  flowOwnerOf,
  isAsync,
  isImplementation,
  ownNodes,
} from "../../src/analysis/syntax/functions.js";
import { ts } from "../../src/compiler.js";
import { type Blocker, blocked, isBlocker } from "../../src/vocabulary/blocker.js";
import { type Assignments, assignmentsOf } from "./assignments.js";
import { contextEntryIn } from "./async-context.js";
import { closureHazard } from "./hazards.js";
import { type Signals, signalsOf } from "./signals.js";
import { type TypeHints, typeHintsFor } from "./type-hints.js";

export type Outcome =
  /** The closure's value is the function's. `atEnd` is what the function would do if the block ran to its end. */
  | { readonly kind: "returns"; readonly atEnd?: ts.ReturnStatement | "returns-nothing" }
  | {
      readonly kind: "completes";
      /** A last statement that leaves the block. It moves to the success branch. */
      readonly exit?: ts.Statement;
      /** Whether that statement goes where finishing would, as a `return;` at the end of a function does. */
      readonly isExitIdle?: boolean;
      /** Jumps that only skip the rest of the block. They become `return`. */
      readonly skips: readonly ts.Statement[];
    }
  | Signals;

export interface Attempt {
  readonly statement: TryCatch;
  readonly isAsync: boolean;
  readonly outcome: Outcome;
  readonly assignments: Assignments;
  readonly hints: TypeHints;
}

export function attemptOf(analysis: Analysis, statement: TryCatch): Attempt | Blocker {
  const { tryBlock } = statement;
  const hazard = closureHazard(analysis, statement);
  if (hazard) return hazard;
  const awaits = effectsOf(analysis).of("suspends", tryBlock) !== "no";
  const entry = awaits ? contextEntryIn(analysis, tryBlock) : undefined;
  if (entry) return blocked("async-context", entry);
  const outcome = outcomeOf(analysis, statement, awaits);
  if (isBlocker(outcome)) return outcome;

  const runsToItsEnd = outcome.kind === "completes" && !outcome.exit && outcome.skips.length === 0;
  const assignments = assignmentsOf(analysis, statement, awaits, runsToItsEnd);
  const gap = awaits ? timingHazard(analysis, statement, assignments.last?.name) : undefined;
  const hints = gap ?? typeHintsFor(analysis, statement, assignments.inClosure);
  return isBlocker(hints) ? hints : { statement, isAsync: awaits, outcome, assignments, hints };
}

function outcomeOf(analysis: Analysis, statement: TryCatch, awaits: boolean): Outcome | Blocker {
  const { tryBlock } = statement;
  const fn = flowOwnerOf(statement);
  const returns = ownNodes(tryBlock).filter(ts.isReturnStatement);
  const jumps = jumpsOutOf(tryBlock);
  const last = tryBlock.statements.at(-1);
  const exits = [...returns, ...jumps];
  const isPlainExit = (node: ts.Statement): boolean => !ts.isReturnStatement(node) || !node.expression;
  if (exits.length === 1 && exits[0] === last && last && isPlainExit(last) && tryBlock.statements.length > 1)
    return { kind: "completes", exit: last, isExitIdle: endsUpWhereItWould(statement, last), skips: [] };
  // If both blocks always leave, the rewrite has to end in a `return`, or the compiler would see the end as reachable.
  const isFinal = !canComplete(statement) && jumps.length === 0 && isImplementation(fn) && !endsInFinally(statement);
  if (!isFinal && exits.every((node) => isPlainExit(node) && endsUpWhereItWould(statement, node)))
    return { kind: "completes", skips: exits };

  // An async closure would wait for a returned promise and catch its rejection, which the try block does not.
  // In an async generator, `return promise` does wait under the catch, and a plain closure would not.
  const returnAwaits = isImplementation(fn) && fn.asteriskToken !== undefined && isAsync(fn);
  const promise =
    awaits || returnAwaits
      ? returns.find(({ expression }) => expression && mayBePromise(analysis, expression))
      : undefined;
  if (promise && returnAwaits) return blocked("unawaited-promise", promise);
  if (jumps[0]) return signalsOf(statement, exits, blocked("jumps-out", jumps[0]));
  if (promise) return signalsOf(statement, exits, blocked("unawaited-promise", promise));
  if (!canComplete(tryBlock)) return { kind: "returns" };

  const next = literalReturnAfter(statement);
  if (next) return { kind: "returns", atEnd: next };
  return isImplementation(fn) && isLastOf(statement, fn.body)
    ? { kind: "returns", atEnd: "returns-nothing" }
    : signalsOf(statement, exits, blocked("returns-on-some-paths", returns[0] ?? statement));
}

/** The `return null` after the statement. Only a literal can be copied into the closure, where a `finally` has not yet run. */
export function literalReturnAfter(statement: TryCatch): ts.ReturnStatement | undefined {
  const [next] = statementsAfter(statement);
  return next && ts.isReturnStatement(next) && (!next.expression || isLiteral(next.expression)) ? next : undefined;
}

function endsInFinally({ finallyBlock }: TryCatch): boolean {
  return finallyBlock !== undefined && !canComplete(finallyBlock);
}

/** Whether nothing runs between the end of the statement and the end of `body`. */
function isLastOf(statement: ts.Node, body: ts.Node): boolean {
  const { parent } = statement;
  if (statement === body) return true;
  return (
    (ts.isIfStatement(parent) || (ts.isBlock(parent) && parent.statements.at(-1) === statement)) &&
    isLastOf(parent, body)
  );
}

/** A `continue` at the end of a loop's body, or a `return` at the end of a function's, goes where finishing goes. */
function endsUpWhereItWould(statement: ts.Statement, exit: ts.Statement): boolean {
  const target =
    ts.isContinueStatement(exit) && !exit.label
      ? jumpTarget(exit)
      : ts.isReturnStatement(exit)
        ? flowOwnerOf(exit)
        : undefined;
  if (target && ts.isIterationStatement(target, false)) return isLastOf(statement, target.statement);
  return target !== undefined && isImplementation(target) && isLastOf(statement, target.body);
}
