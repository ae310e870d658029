// What a try block does, and so what its closure has to hand back.
import type { Analysis } from "../../src/analysis/semantics/analysis.js";
import { canComplete, jumpTarget, jumpsOutOf } from "../../src/analysis/semantics/completion.js";
import { mayBePromise } from "../../src/analysis/semantics/evaluation.js";
import { surelyLostNarrowing } from "../../src/analysis/semantics/narrowing.js";
import { isLiteral, statementsAfter } from "../../src/analysis/syntax/expressions.js";
import { flowOwnerOf, isAwaiting, isImplementation, ownNodes } from "../../src/analysis/syntax/functions.js";
import { ts } from "../../src/compiler.js";
import { type Blocker, blocked, isBlocker } from "../../src/vocabulary/blocker.js";
import { type Assignments, assignmentsOf } from "./assignments.js";
import { closureHazard, isVar } from "./hazards.js";

export type TryCatch = ts.TryStatement & { readonly catchClause: ts.CatchClause };

export const hasCatch = (statement: ts.TryStatement): statement is TryCatch => statement.catchClause !== undefined;

export type Outcome =
  /** The closure's value is the function's. `atEnd` is what the function would do if the block ran to its end. */
  | { readonly kind: "returns"; readonly atEnd?: ts.ReturnStatement | "returns-nothing" }
  | ({ readonly kind: "completes" } & Assignments & {
        /** A last statement that leaves the block. It moves to the success branch. */
        readonly exit?: ts.Statement;
        /** Jumps that only skip the rest of the block. They become `return`. */
        readonly skips: readonly ts.Statement[];
      });

export interface Attempt {
  readonly statement: TryCatch;
  readonly isAsync: boolean;
  readonly outcome: Outcome;
}

export function attemptOf(analysis: Analysis, statement: TryCatch): Attempt | Blocker {
  const { tryBlock, catchClause } = statement;
  const caught = catchClause.variableDeclaration?.name.getText();
  const clash = ownNodes(catchClause.block).find(
    (node) => isVar(node) && node.declarations.some(({ name }) => name.getText() === caught),
  );
  const hazard = closureHazard(analysis, tryBlock) ?? (clash && blocked("hoisted-var", clash));
  if (hazard) return hazard;
  const isAsync = ownNodes(tryBlock).some(isAwaiting);
  const outcome = outcomeOf(analysis, statement, isAsync);
  return isBlocker(outcome) ? outcome : (surelyLostNarrowing(analysis, tryBlock) ?? { statement, isAsync, outcome });
}

function outcomeOf(analysis: Analysis, statement: TryCatch, isAsync: boolean): Outcome | Blocker {
  const { tryBlock } = statement;
  const returns = ownNodes(tryBlock).filter(ts.isReturnStatement);
  const jumps = jumpsOutOf(tryBlock);
  const last = tryBlock.statements.at(-1);
  const exits = [...returns, ...jumps];
  const isPlainExit = (node: ts.Statement): boolean => !ts.isReturnStatement(node) || !node.expression;
  const exit =
    exits.length === 1 && exits[0] === last && last && isPlainExit(last) && tryBlock.statements.length > 1
      ? last
      : undefined;
  // Where neither block runs to its end, the function must not seem to either.
  const isFinal = !canComplete(statement) && jumps.length === 0 && isImplementation(flowOwnerOf(statement));
  const onlySkip = !isFinal && exits.every((node) => isPlainExit(node) && endsUpWhereItWould(statement, node));

  if (exit || onlySkip) {
    const assignments = assignmentsOf(analysis, statement, isAsync, exits.length === 0);
    return isBlocker(assignments) ? assignments : { kind: "completes", ...assignments, exit, skips: exit ? [] : exits };
  }
  if (jumps[0]) return blocked("jumps-out", jumps[0]);
  // An async closure would wait for a returned promise and catch its rejection, which the try block does not.
  const unawaited = isAsync
    ? returns.find(({ expression }) => expression && mayBePromise(analysis.types, expression))
    : undefined;
  if (unawaited) return blocked("unawaited-promise", unawaited);
  const assignments = assignmentsOf(analysis, statement, isAsync, false);
  if (isBlocker(assignments)) return assignments;
  if (!canComplete(tryBlock)) return { kind: "returns" };

  const [next] = statementsAfter(statement);
  if (next && ts.isReturnStatement(next) && (!next.expression || isLiteral(next.expression)))
    return { kind: "returns", atEnd: next };
  const fn = flowOwnerOf(statement);
  const isLast = isImplementation(fn) && isLastOf(statement, fn.body);
  return isLast
    ? { kind: "returns", atEnd: "returns-nothing" }
    : blocked("returns-on-some-paths", returns[0] ?? statement);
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
