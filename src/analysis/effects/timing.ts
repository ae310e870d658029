// try { if (!token) await refresh() } catch {}; event.preventDefault()
// Awaiting the closure suspends the function where the block ends, and other code may run in that gap.
import type { Analysis } from "../semantics/analysis.js";
import { jumpTarget } from "../semantics/completion.js";
import { contains, isAccess, isWritten, rootOf, statementsAfter } from "../syntax/expressions.js";
import {
  flowOwnerOf,
  isAwaiting,
  isImplementation,
  isInlineFunction,
  ownNodes,
  usesDisposal,
} from "../syntax/functions.js";
import { firstOf } from "../../collections.js";
import { ts } from "../../compiler.js";
import { type Blocker, blocked } from "../../vocabulary/blocker.js";
import { stateAccessOf } from "./shared-state.js";
import { effectsOf } from "./summary.js";
import { Since, endsOf } from "./suspensions.js";

/** For a block that awaits. `handedBack` is an assignment that is carried out after the gap. */
export function timingHazard(
  analysis: Analysis,
  statement: ts.TryStatement,
  handedBack: ts.Identifier | undefined,
): Blocker | undefined {
  const isShared = (node: ts.Node): boolean => touchesSharedState(analysis, node, statement);
  const ends = endsOf(statement.tryBlock, (node) => node !== handedBack && isShared(node));
  return firstOf([...ends], ([end, since]) => {
    if (since === Since.Await) return undefined;
    const next = runsNext(end);
    const cleanup = next.find((node) => ts.isTryStatement(node.parent) && node.parent.finallyBlock === node);
    const nodes = untilFirstAwait(next);
    if (since & Since.Start) {
      const owner = flowOwnerOf(statement);
      const observer =
        nodes.find((node) => isShared(node) || ts.isYieldExpression(node)) ??
        (isImplementation(owner) && usesDisposal(owner) ? statement : undefined);
      if (observer) return blocked("new-suspension", observer, "the block can end without awaiting");
    }
    const write =
      since & Since.Effect
        ? ((cleanup && ownNodes(cleanup).find(isShared)) ??
          nodes.find((node) => ts.isExpression(node) && isWritten(node) && isShared(node)))
        : undefined;
    return write && blocked("new-suspension", write, "this runs in one step with the end of the block");
  });
}

/** Whether other code could tell when this very step runs. */
function touchesSharedState(analysis: Analysis, node: ts.Node, statement: ts.TryStatement): boolean {
  if (stateAccessOf(analysis, node, statement)) return !readsOwnValue(analysis, node, statement);
  const effects = effectsOf(analysis);
  return effects.ofCallees("reads", node) !== "no" || effects.ofCallees("writes", node) !== "no";
}

/** `response.status`, where the block itself has declared `response` or awaited it. */
function readsOwnValue({ types }: Analysis, node: ts.Node, statement: ts.TryStatement): boolean {
  if (!contains(statement, node)) return false;
  const root = isAccess(node) && !isWritten(node) ? rootOf(node) : undefined;
  if (!root || !ts.isIdentifier(root))
    return root ? ts.isAwaitExpression(root) : !isAccess(node) && !ts.isIdentifier(node);
  const variable = types.symbolOf(root)?.valueDeclaration;
  return variable?.getSourceFile() === statement.getSourceFile() && contains(statement, variable);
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

/** Their nodes, up to an await that a statement starts with. */
function untilFirstAwait(statements: readonly ts.Node[]): ts.Node[] {
  const nodes: ts.Node[] = [];
  for (const statement of statements) {
    const own = ownNodes(statement).flatMap(withCallback);
    const awaiter = ownNodes(statement).find(isAwaiting);
    const isSure = awaiter && [...endsOf(statement, () => false).values()].every((since) => !(since & Since.Start));
    if (isSure) return [...nodes, ...own.filter((node) => node.end <= awaiter.end && !isAssignedBy(node, awaiter))];
    nodes.push(...own);
  }
  return nodes;
}

function isAssignedBy(node: ts.Node, awaiter: ts.Node): boolean {
  return ts.isBinaryExpression(node.parent) && node.parent.left === node && contains(node.parent.right, awaiter);
}

/** A callback may be called on the spot, as the closure of a converted try statement is. */
function withCallback(node: ts.Node): ts.Node[] {
  const isCallback = isInlineFunction(node) && ts.isCallExpression(node.parent);
  return isCallback ? untilFirstAwait(ts.isBlock(node.body) ? node.body.statements : [node.body]) : [node];
}
