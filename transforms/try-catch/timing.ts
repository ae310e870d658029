// try { if (!token) await refresh() } catch {}; event.preventDefault()
// Awaiting the closure suspends the function where the block ends, and other code may run in that gap.
import type { Analysis } from "../../src/analysis/semantics/analysis.js";
import { jumpTarget } from "../../src/analysis/semantics/completion.js";
import { isBinding } from "../../src/analysis/semantics/variables.js";
import { isScopeReference, localReferences } from "../../src/analysis/semantics/references.js";
import {
  contains,
  isAccess,
  isConst,
  isWritten,
  rootOf,
  statementsAfter,
} from "../../src/analysis/syntax/expressions.js";
import {
  flowOwnerOf,
  isAwaiting,
  isImplementation,
  isInlineFunction,
  ownNodes,
  usesDisposal,
} from "../../src/analysis/syntax/functions.js";
import { firstOf } from "../../src/collections.js";
import { ts } from "../../src/compiler.js";
import { type Blocker, blocked } from "../../src/vocabulary/blocker.js";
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

/** Whether other code could tell when the node runs: a call, a member of an outer object, a variable it can reach. */
function touchesSharedState(analysis: Analysis, node: ts.Node, statement: ts.TryStatement): boolean {
  if (ts.isCallExpression(node) || ts.isNewExpression(node) || ts.isTaggedTemplateExpression(node)) return true;
  const root = isAccess(node) ? rootOf(node) : node;
  if (!ts.isIdentifier(root)) return root !== node && !ts.isAwaitExpression(root);
  const variable = isScopeReference(root) ? analysis.types.symbolOf(root)?.valueDeclaration : undefined;
  if (isAccess(node))
    return isWritten(node) || !variable || !(contains(statement, variable) || ts.isEnumDeclaration(variable));
  if (!variable || !isBinding(variable)) return false;
  // A loop sees what is added to its collection meanwhile.
  if (ts.isForOfStatement(node.parent) && flowOwnerOf(variable) !== flowOwnerOf(statement)) return true;
  return !isConst(variable) && isSharedVariable(analysis, variable, statement);
}

/** Whether code outside the statement's function can reach the variable by the time that the statement ends. */
export function isSharedVariable(analysis: Analysis, variable: ts.Node, statement: ts.TryStatement): boolean {
  const owner = flowOwnerOf(statement);
  if (!isBinding(variable) || flowOwnerOf(variable) !== owner) return true;
  return localReferences(analysis, variable).some((reference) => {
    const user = flowOwnerOf(reference);
    return user !== owner && (user.pos < statement.end || ts.isFunctionDeclaration(user));
  });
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
