// try { return JSON.parse(text) } catch (cause) { throw new BadSettings("not JSON", { cause }) }
//   ->   return Try.run(() => JSON.parse(text)).mapErr((cause) => new BadSettings("not JSON", { cause }));
import { fitsInClosure } from "../../../src/analysis/effects/moving.js";
import { mayBePromise } from "../../../src/analysis/effects/promises.js";
import { siteBlocker } from "../../../src/analysis/hazards/policy.js";
import { contains, withoutParentheses } from "../../../src/analysis/syntax/expressions.js";
import { type TryCatch, flowOwnerOf, hasCatch, isImplementation } from "../../../src/analysis/syntax/functions.js";
import { ts } from "../../../src/compiler.js";
import { type Code, arrow, blockArrow, code, sequence } from "../../../src/edit/code.js";
import { hasComments } from "../../../src/edit/comments.js";
import { Layer } from "../../../src/edit/editor.js";
import { outcomeNames } from "../../../src/edit/names.js";
import { isOnOneLine } from "../../../src/edit/style.js";
import type { FilePlan } from "../../../src/plan/file-plan.js";
import { braced, constant, inPlaceOf } from "../../../src/plan/statements.js";
import { isBlocker } from "../../../src/vocabulary/blocker.js";
import { type Attempt, attemptOf } from "../../try-catch/attempt.js";
import { Closure } from "../../try-catch/closure.js";
import { Handler } from "../../try-catch/handler.js";
import { declared } from "../../try-catch/movable.js";
import type { ThrowsChange } from "../flow/shape.js";
import { type Writing, keepCatchesAround } from "./context.js";
import { earlyReturn } from "./guards.js";
import { movedTo } from "./layout.js";

/** A longer block reads better as it is, with a catch block that returns the failure. */
const MOST_CONSTANTS = 3;

/** For a `throw` that becomes a value. Elsewhere the catch stays, and returns it. */
export function wrapError(writing: Writing, thrown: ts.ThrowStatement, change: ThrowsChange): boolean {
  const { plan, graph, flow } = writing;
  const { editor, result, style } = plan;
  const statement = translatorOf(thrown);
  const hasCalls = (at: TryCatch): boolean =>
    graph.callsIn(change).some((call) => contains(at, call.outcome) && flow.arrivingAt(call).length > 0);
  const work = statement && !hasCalls(statement) ? workOf(plan, statement, thrown) : undefined;
  const refinement = statement && work && plan.refinement(statement, "map-error");
  if (!statement || !work || !refinement || !plan.claim(statement)) return false;

  const { attempt, source, isReturned } = work;
  const { last } = attempt.assignments;
  const owners = [refinement, change];
  // `(await ...)` around many lines is hard to read.
  const isLong = attempt.isAsync && (statement.tryBlock.statements.length > 1 || !isOnOneLine(source));
  const cause = statement.tryBlock.statements.length === 1 ? source : undefined;
  const name = isReturned && !isLong ? "" : plan.names.variable(statement, outcomeNames(cause, last?.name.text));
  const variable = sequence([name]);
  if (last?.movable) editor.remove(last.movable.statement, owners);
  const handler = new Handler(plan, statement, refinement);
  keepCatchesAround(writing, statement);
  editor.replace(statement, owners, () => {
    const run = new Closure(plan, attempt).yielding(editor.code(source), source, undefined).result;
    const wrapped = (receiver: Code): Code =>
      result.mapErr(receiver, translation(plan, statement, thrown, handler.parameters));
    const held = (value: Code): Code => constant(plan, variable, value);
    const returned = (value: Code): Code => code`return ${value}${style.semicolon}`;
    if (isReturned)
      return inPlaceOf(statement, isLong ? [held(run), returned(wrapped(variable))] : [returned(wrapped(run))]);
    const value = result.value(variable);
    const stored = last?.movable
      ? declared(plan, last.movable, value)
      : last && code`${last.name.text} = ${value}${style.semicolon}`;
    return inPlaceOf(statement, [
      held(wrapped(run)),
      earlyReturn(plan, statement, variable),
      ...(stored ? [stored] : []),
    ]);
  });
  return true;
}

/** The try statement whose catch block does no more than a few calls and then this `throw`. */
function translatorOf(thrown: ts.ThrowStatement): TryCatch | undefined {
  const clause = thrown.parent.parent;
  if (!ts.isCatchClause(clause) || !hasCatch(clause.parent) || clause.parent.finallyBlock) return undefined;
  const steps = clause.block.statements;
  const isPlain = steps.at(-1) === thrown && steps.slice(0, -1).every(ts.isExpressionStatement);
  return isPlain && fitsInClosure(clause.block) ? clause.parent : undefined;
}

/** A try block of a few constants, and then `return source`, `name = source` or `source`. */
interface Work {
  readonly attempt: Attempt;
  readonly source: ts.Expression;
  readonly isReturned: boolean;
}

function workOf(plan: FilePlan, statement: TryCatch, thrown: ts.ThrowStatement): Work | undefined {
  const { analysis, editor } = plan;
  const { tryBlock, catchClause } = statement;
  const [constants, last] = [tryBlock.statements.slice(0, -1), tryBlock.statements.at(-1)];
  const isShort = constants.length <= MOST_CONSTANTS && constants.every(ts.isVariableStatement);
  if (!last || !isShort || !(ts.isReturnStatement(last) || ts.isExpressionStatement(last)) || !last.expression)
    return undefined;
  const attempt = siteBlocker(analysis, statement) ?? attemptOf(analysis, statement);
  if (isBlocker(attempt) || attempt.outcome.kind === "signals") return undefined;
  const { assignments, hints } = attempt;
  const source = assignments.last?.value ?? last.expression;
  const whole = withoutParentheses(source);
  const isExact =
    assignments.inClosure.length + assignments.moved.length + hints.length === 0 &&
    (ts.isAwaitExpression(whole) || !mayBePromise(analysis, whole));

  const fn = flowOwnerOf(statement);
  const isReturned = ts.isReturnStatement(last);
  const isTouched =
    (isReturned && isImplementation(fn) && plan.returns.rewritersOf(fn).length > 0) ||
    editor.isSpanned(source) ||
    editor.isEdited(source, Layer.Wrap) ||
    [last, last.expression].some((node) => node !== source && editor.isEdited(node));
  const kept = [...constants, source, ...catchClause.block.statements.slice(0, -1), thrown.expression];
  return isExact && !isTouched && !hasComments(statement, kept) ? { attempt, source, isReturned } : undefined;
}

function translation({ editor, style }: FilePlan, at: TryCatch, thrown: ts.ThrowStatement, head: Code): Code {
  const { block } = at.catchClause;
  const error = movedTo(at, thrown, editor.code(thrown.expression));
  const before = block.statements.slice(0, -1).map((step) => movedTo(at, step, editor.code(step)));
  return before.length === 0
    ? arrow(head, error)
    : blockArrow(head, braced(at, [...before, code`return ${error}${style.semicolon}`]));
}
