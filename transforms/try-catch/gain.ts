// Exact rewrites that are no better than the try statement, and are left to `--all`.
import type { Analysis } from "../../src/analysis/semantics/analysis.js";
import { canComplete, completes, jumpsOutOf, neverReturns } from "../../src/analysis/semantics/completion.js";
import { localReferences } from "../../src/analysis/semantics/references.js";
import { isAbsent, membersOf } from "../../src/analysis/semantics/types.js";
import {
  absenceOf,
  descendants,
  dottedName,
  isGlobalMember,
  isLiteral,
  rootOf,
  statementsAfter,
  withoutWrappers,
} from "../../src/analysis/syntax/expressions.js";
import { branchesOf, catcherOf, ownNodes } from "../../src/analysis/syntax/functions.js";
import { ts } from "../../src/compiler.js";
import { commentedSpanOf, hasComments } from "../../src/edit/comments.js";
import { libraryUseAt, runnerOf } from "../../src/libraries/index.js";
import { type Blocker, blocked } from "../../src/vocabulary/blocker.js";
import type { Attempt } from "./attempt.js";
import { assignmentIn, canBeFallback, fallbacksOf } from "./movable.js";

/** With more statements than this, those of its callbacks included, the closure is just the try block under another name. */
const LONG = 6;

export interface LackOfGain {
  readonly blocker: Blocker;
  /** The statement is worth converting after all if its function comes to return an Option or a Result. */
  readonly unlessSignatureChanges: boolean;
}

export function lackOfGain(analysis: Analysis, attempt: Attempt): LackOfGain | undefined {
  const certain = uselessCatch(analysis, attempt) ?? heldPromise(analysis, attempt) ?? clumsyClosure(attempt);
  if (certain) return { blocker: certain, unlessSignatureChanges: false };
  const blocker = backToNothing(analysis, attempt) ?? tooMuchInside(analysis, attempt);
  const isSingle = stepsIn(attempt).length === 1 && !isLong(attempt);
  const canEndAsWrapper = attempt.outcome.kind === "returns" && (isSingle || onlyFallsBack(analysis, attempt));
  return blocker && { blocker, unlessSignatureChanges: canEndAsWrapper };
}

function uselessCatch(analysis: Analysis, attempt: Attempt): Blocker | undefined {
  const { statement, outcome, assignments } = attempt;
  const { catchClause, finallyBlock } = statement;
  if (finallyBlock) return blocked("no-gain", finallyBlock, "`try` would remain around the Result, for the `finally`");
  if (alwaysThrows(analysis, catchClause.block))
    return blocked("no-gain", catchClause, "the catch block throws on every path");
  // The inner statement counts once it is converted too, or a second run would judge this one anew.
  const inner = ownNodes(catchClause.block).find((node) => ts.isTryStatement(node) || runnerOf(analysis.checker, node));
  if (inner) return blocked("no-gain", inner, "the catch block makes another attempt");
  const rethrow = savesLet(attempt) ? undefined : rethrowIn(analysis, catchClause);
  if (rethrow) return blocked("no-gain", rethrow, "the error would be taken out of the Result to be thrown again");
  if (catchClause.block.statements.length > 0) return undefined;
  if (hasComments(catchClause) || commentedSpanOf(statement).end > statement.end)
    return blocked("no-gain", catchClause, "the error branch would hold only a comment");
  const givesNothing = outcome.kind === "completes" && !outcome.exit && !assignments.last;
  return givesNothing ? blocked("no-gain", catchClause, "nothing would look at the Result") : undefined;
}

function rethrowIn(analysis: Analysis, { block, variableDeclaration }: ts.CatchClause): ts.Node | undefined {
  const caught: readonly ts.Node[] = variableDeclaration ? localReferences(analysis, variableDeclaration) : [];
  return ownNodes(block).find((node) => ts.isThrowStatement(node) && caught.includes(withoutWrappers(node.expression)));
}

/** Whether a `let` that was declared only for the block to fill becomes a `const`. */
function savesLet({ statement, assignments: { moved, last } }: Attempt): boolean {
  return moved.length > 0 || (last?.movable !== undefined && !canComplete(statement.catchClause.block));
}

function alwaysThrows({ types }: Analysis, block: ts.Block): boolean {
  const throws = (value: ts.Expression | undefined): boolean => {
    const call = value && withoutWrappers(ts.isAwaitExpression(value) ? value.expression : value);
    if (!call || !ts.isCallExpression(call)) return false;
    return isGlobalMember(call.expression, "Promise.reject") || neverReturns(types, call);
  };
  const returns = ownNodes(block).filter(ts.isReturnStatement);
  if (jumpsOutOf(block).length > 0 || !returns.every(({ expression }) => throws(expression))) return false;
  return !completes(block, throws);
}

/** `try { void send() } catch {}` never sees a rejection, and a Result would suggest that it did. */
function heldPromise({ types }: Analysis, { statement, isAsync }: Attempt): Blocker | undefined {
  const last = statement.tryBlock.statements.at(-1);
  const value = last && (ts.isExpressionStatement(last) || ts.isReturnStatement(last)) ? last.expression : undefined;
  const promise = value && ts.isVoidExpression(value) ? value.expression : value;
  return promise && !isAsync && types.isThenable(types.of(promise))
    ? blocked("no-gain", promise, "the Result would say nothing of the promise's rejection")
    : undefined;
}

function clumsyClosure({ statement, outcome, hints }: Attempt): Blocker | undefined {
  const cause = outcome.kind === "signals" ? outcome.cause : hints[0]?.cause;
  // Converting an outer try statement may remove the cause. A `no-gain` skip is not read again, so the cause is reported.
  if (!cause || catcherOf(statement)) return cause;
  const detail =
    outcome.kind === "signals" ? "the closure would have to signal how it ended" : "it would need `!` or a cast";
  return blocked("no-gain", cause.at, `${detail} (${cause.reason})`);
}

/** `catch { return null }` or `catch { user = undefined }`, on some path, said outright or by doing nothing. */
function backToNothing(analysis: Analysis, attempt: Attempt): Blocker | undefined {
  const { catchClause } = attempt.statement;
  const values = valuesOnFailure(analysis, attempt);
  const isNothing = (value: ts.Expression | undefined): boolean =>
    !value || branchesOf(value).some((one) => absenceOf(one) ?? libraryUseAt(analysis.checker, one, "none"));
  return values.some(isNothing)
    ? blocked("no-gain", catchClause, "the Result would go straight back to null or undefined")
    : undefined;
}

/** What takes the place of the block's value when it fails. Undefined stands for a value that is never given. */
function valuesOnFailure(analysis: Analysis, attempt: Attempt): (ts.Expression | undefined)[] {
  const { statement, outcome, assignments } = attempt;
  const { block } = statement.catchClause;
  if (outcome.kind === "returns") {
    const returns = ownNodes(block).filter(ts.isReturnStatement);
    const [next] = statementsAfter(statement);
    if (next && ts.isReturnStatement(next) && canComplete(block)) returns.push(next);
    const fallsOff = canComplete(block) && !next && ts.isFunctionLike(statement.parent.parent);
    const isOpen = canComplete(block) && !fallsOff && returns.at(-1) !== next;
    if (isOpen || !givesValue(analysis, attempt)) return [];
    return [...returns.map(({ expression }) => expression), ...(fallsOff ? [undefined] : [])];
  }
  const { last, fallbacks = [] } = assignments;
  if (!last || !canComplete(block)) return fallbacks.map(({ value }) => value);
  const assigned = block.statements.map(assignmentIn).find((found) => found?.name.text === last.name.text);
  if (assigned) return [assigned.value];
  const variable = analysis.types.declarationOf(last.name);
  const isFresh = variable && ts.isVariableDeclaration(variable) && variable.parent.parent.parent === statement.parent;
  return isFresh && !isLiteral(last.value) ? [variable.initializer] : [];
}

function tooMuchInside(analysis: Analysis, attempt: Attempt): Blocker | undefined {
  const { statement } = attempt;
  const refusal = (detail: string): Blocker => blocked("no-gain", statement.tryBlock, detail);
  const { length } = stepsIn(attempt);
  if (givesValue(analysis, attempt) ? length > 1 && answersEitherWay(attempt) : !isOneCall(attempt))
    return refusal("the block gives no value, and is not just one call");
  const isPlainer = length <= 1 || savesLet(attempt) || onlyFallsBack(analysis, attempt);
  return isPlainer && !isLong(attempt) ? undefined : refusal("the closure would only wrap the block");
}

/** `await save(user)`, perhaps with a flag to say that it worked. A callback that does several things makes it more. */
function isOneCall(attempt: Attempt): boolean {
  const [step, ...more] = stepsIn(attempt);
  const nodes = step && more.length === 0 ? descendants(step) : [];
  return nodes.some(ts.isCallOrNewExpression) && nodes.filter(isStep).length <= 2 && !endsInBareJump(attempt);
}

/** `return;` or `break`, which would have to follow the test of the Result. */
function endsInBareJump({ statement: { tryBlock } }: Attempt): boolean {
  const last = tryBlock.statements.at(-1);
  if (!last || !ts.isReturnStatement(last)) return last !== undefined && ts.isBreakOrContinueStatement(last);
  return !last.expression || absenceOf(last.expression) !== undefined;
}

/** The statements that would stand in the closure, at any depth. A last `return true` or `break` moves out. */
function stepsIn({ statement: { tryBlock }, outcome }: Attempt): ts.Node[] {
  const steps = ownNodes(tryBlock).filter(isStep);
  const last = tryBlock.statements.at(-1);
  const isFlag = last && ts.isReturnStatement(last) && last.expression && isLiteral(last.expression);
  const movesOut = isFlag || (outcome.kind === "completes" && outcome.exit);
  return movesOut && steps.length === 2 ? steps.slice(0, 1) : steps;
}

function isStep(node: ts.Node): boolean {
  return ts.isStatement(node) && !ts.isBlock(node);
}

function isLong({ statement }: Attempt): boolean {
  return descendants(statement.tryBlock).filter(isStep).length > LONG;
}

function givesValue({ types, checker }: Analysis, { statement, outcome, assignments }: Attempt): boolean {
  if (outcome.kind !== "returns") {
    return assignments.moved.length > 0 || (assignments.last !== undefined && !isLiteral(assignments.last.value));
  }
  const isValue = (value: ts.Expression): boolean =>
    !membersOf(checker.getAwaitedType(types.of(value)) ?? types.of(value)).every(isAbsent);
  const returns = ownNodes(statement.tryBlock).filter(ts.isReturnStatement);
  return returns.some(({ expression }) => expression && isValue(expression));
}

/** `return res.json(user)` in the block and `return res.status(500).end()` in the catch: a whole handler. */
function answersEitherWay({ statement: { tryBlock, catchClause } }: Attempt): boolean {
  const [ours, theirs] = [tryBlock, catchClause.block].map(({ statements }) => {
    const last = statements.at(-1);
    const value = last && ts.isReturnStatement(last) && last.expression && withoutWrappers(last.expression);
    if (!value || !ts.isCallOrNewExpression(value)) return undefined;
    return dottedName(rootOf(value.expression));
  });
  return ours !== undefined && ours === theirs && /^(res|response|reply|c|ctx|json|\w*Response)$/.test(ours);
}

/** Whether the catch block only supplies another value, so that the statement becomes one chain. */
function onlyFallsBack(analysis: Analysis, { statement, outcome, assignments }: Attempt): boolean {
  const [only, ...rest] = statement.catchClause.block.statements;
  if (outcome.kind === "returns") {
    const [exit] = only ? [only] : statementsAfter(statement);
    const value = exit && rest.length === 0 && ts.isReturnStatement(exit) ? exit.expression : undefined;
    return value !== undefined && canBeFallback(analysis, statement, value);
  }
  return (
    assignments.fallbacks !== undefined ||
    (assignments.last !== undefined && fallbacksOf(analysis, statement).size === 1)
  );
}
