// try { if (!token) await refresh() } catch {}; event.preventDefault()
// Awaiting the closure suspends the function where the block ends, and other code may run in that gap.
import type { Analysis } from "../semantics/analysis.js";
import { jumpTarget } from "../semantics/completion.js";
import { contains, rootOf, siblingsOf, statementsAfter } from "../syntax/expressions.js";
import { catcherOf, flowOwnerOf, isAwaiting, isInlineFunction, ownNodes } from "../syntax/functions.js";
import { firstOf } from "../../collections.js";
import { ts } from "../../compiler.js";
import { type Blocker, blocked } from "../../vocabulary/blocker.js";
import { closesIterator } from "./moving.js";
import { objectsReadBy, stateAccessOf } from "./shared-state.js";
import { effectsOf } from "./summary.js";
import { Since, endsOf, stepsBeforeAwait } from "./suspensions.js";

/** What could tell that a block that awaits now ends with one more `await`. `handedBack` is assigned after that `await`. */
export function timingHazard(
  analysis: Analysis,
  statement: ts.TryStatement,
  handedBack: ts.Identifier | undefined,
): Blocker | undefined {
  const isShared = (node: ts.Node): boolean => touchesSharedState(analysis, node, statement);
  const isEffect = (node: ts.Node): boolean =>
    node !== handedBack && isShared(node) && !isMereLook(analysis, node, statement);
  const early = earlyThrowIn(statement);
  const handling = early && statement.catchClause ? [statement.catchClause.block, ...runsNext(statement)] : [];
  if (early && untilFirstAwait(handling).some(isShared))
    return blocked("new-suspension", early, "the block can throw without awaiting");
  return firstOf([...endsOf(statement.tryBlock, isEffect)], ([end, since]) => {
    if (since === Since.Await) return undefined;
    const next = runsNext(end);
    const steps = untilFirstAwait(next);
    const closing = closedAround(analysis, statement);
    const observer = since & Since.Start && (steps.find((it) => isShared(it) || changesFlow(analysis, it)) ?? closing);
    if (observer) return blocked("new-suspension", observer, "the block can end without awaiting");
    if (!(since & Since.Effect)) return undefined;
    const cleanup = next.find((node) => ts.isTryStatement(node.parent) && node.parent.finallyBlock === node);
    const write =
      (cleanup && ownNodes(cleanup).find(isShared)) ??
      steps.find((node) => stateAccessOf(analysis, node, statement) === "writes") ??
      (end !== statement.tryBlock || next.length === 0 ? closing : undefined);
    return write && blocked("new-suspension", write, "this runs in one step with the end of the block");
  });
}

function earlyThrowIn(statement: ts.TryStatement): ts.Node | undefined {
  const { steps } = stepsBeforeAwait(statement.tryBlock);
  return [...steps].find((step) => ts.isThrowStatement(step) && catcherOf(step) === statement);
}

/** A `yield`, or a throw that runs a catch block of the same function. */
function changesFlow(analysis: Analysis, node: ts.Node): boolean {
  if (!catcherOf(node) || ts.isYieldExpression(node)) return ts.isYieldExpression(node);
  return (
    ts.isThrowStatement(node) || (ts.isCallOrNewExpression(node) && effectsOf(analysis).of("throws", node) !== "no")
  );
}

/** A `using`, or a loop over a generator, that is closed when control leaves the statement for good. */
function closedAround(analysis: Analysis, statement: ts.TryStatement): ts.Node | undefined {
  const owner = flowOwnerOf(statement);
  const closes = (node: ts.Node): boolean =>
    closesIterator(analysis, node) ||
    (ts.isStatement(node) && siblingsOf(node).some((other) => other.pos < node.pos && isUsing(other)));
  return ts.findAncestor(statement, (node) => (node === owner ? "quit" : closes(node)));
}

function isUsing(statement: ts.Statement): boolean {
  return ts.isVariableStatement(statement) && (statement.declarationList.flags & ts.NodeFlags.Using) !== 0;
}

/** Whether other code could tell when this very step runs. */
function touchesSharedState(analysis: Analysis, node: ts.Node, statement: ts.TryStatement): boolean {
  // Defining a class runs its static initialisers.
  if (ts.isClassLike(node) || stateAccessOf(analysis, node, statement)) return true;
  const effects = effectsOf(analysis);
  return effects.ofCallees("reads", node) !== "no" || effects.ofCallees("writes", node) !== "no";
}

/** `response.status`, `{ ...body }` or `const { id } = ...`, of a value that the block itself has declared or awaited. */
function isMereLook(analysis: Analysis, node: ts.Node, statement: ts.TryStatement): boolean {
  const isOwn = (object: ts.Node): boolean => {
    const value = ts.isExpression(object) ? object : (object.parent as ts.VariableDeclaration).initializer;
    const root = value && rootOf(value);
    if (!root || !ts.isIdentifier(root)) return !root || ts.isAwaitExpression(root);
    const variable = analysis.types.symbolOf(root)?.valueDeclaration;
    return variable?.getSourceFile() === statement.getSourceFile() && contains(statement, variable);
  };
  const objects = stateAccessOf(analysis, node, statement) === "reads" ? objectsReadBy(analysis, node) : [];
  return objects.length > 0 && objects.every(isOwn);
}

/** The statements of the same function that may run after a block's end or a jump, nearest first. */
function runsNext(from: ts.Node): ts.Node[] {
  const found: ts.Node[] = [];
  const owner = flowOwnerOf(from);
  const destinationOf = (node: ts.Node): ts.Node | undefined => {
    if (ts.isBreakOrContinueStatement(node)) return jumpTarget(node);
    return ts.isReturnStatement(node) ? owner : undefined;
  };
  let skipsTo = destinationOf(from);
  let repeats = ts.isContinueStatement(from);
  for (let at = from; at !== owner; at = at.parent) {
    if (skipsTo === at) skipsTo = undefined;
    else if (!skipsTo) repeats = true;
    if (!skipsTo && repeats && (ts.isIterationStatement(at, false) || ts.isLabeledStatement(at))) found.push(at);
    if (!skipsTo && ts.isCaseOrDefaultClause(at)) found.push(...at.parent.clauses.filter(({ pos }) => pos > at.pos));
    for (const next of !skipsTo && ts.isStatement(at) ? statementsAfter(at) : []) {
      found.push(next);
      [skipsTo, repeats] = [destinationOf(next), ts.isContinueStatement(next)];
      if (skipsTo) break;
    }
    const cleanup = ts.isTryStatement(at.parent) ? at.parent.finallyBlock : undefined;
    if (cleanup && cleanup !== at) found.push(cleanup);
  }
  return found;
}

/** The steps that they can take before the function next waits. */
function untilFirstAwait(statements: readonly ts.Node[]): ts.Node[] {
  const found: ts.Node[] = [];
  for (const statement of statements) {
    const { steps, mayNotAwait } = stepsBeforeAwait(statement);
    found.push(...[...steps].sort((a, b) => a.pos - b.pos || b.end - a.end).flatMap(withCallback));
    if (!mayNotAwait && ownNodes(statement).some(isAwaiting)) break;
  }
  return found;
}

/** A callback may be called on the spot, as the closure of a converted try statement is. */
function withCallback(node: ts.Node): ts.Node[] {
  const isCallback = isInlineFunction(node) && ts.isCallExpression(node.parent);
  return isCallback ? untilFirstAwait(ts.isBlock(node.body) ? node.body.statements : [node.body]) : [node];
}
