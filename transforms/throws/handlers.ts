// The catches that can go: those around a call that runs first and is all that can throw there.
import type { Use } from "../../src/analysis/families/uses.js";
import { siteBlocker } from "../../src/analysis/hazards/policy.js";
import type { Analysis } from "../../src/analysis/semantics/analysis.js";
import { blockScopeOf } from "../../src/analysis/semantics/references.js";
import {
  contains,
  isMethodCall,
  soleStatementOf,
  userOf,
  withParentheses,
} from "../../src/analysis/syntax/expressions.js";
import { catcherOf, flowOwnerOf, ownNodes } from "../../src/analysis/syntax/functions.js";
import { ts } from "../../src/compiler.js";
import { isRuntimeFile } from "../../src/workspace/file-kinds.js";
import { type TryCatch, hasCatch } from "../try-catch/attempt.js";
import { isVar, redeclarationIn } from "../try-catch/hazards.js";
import { assignmentIn } from "../try-catch/movable.js";
import type { ThrowSafety } from "./cannot-throw.js";

/** The expression whose value will be the Result. */
export function outcomeOf(call: ts.Expression, isAsync: boolean): ts.Expression {
  const awaiter = userOf(call);
  return isAsync && ts.isAwaitExpression(awaiter) ? awaiter : call;
}

/** For the uses of a function that fails only by its own `throw` statements. */
export function handlersOf(
  analysis: Analysis,
  safety: ThrowSafety,
  uses: readonly Use[],
  isAsync: boolean,
): Map<ts.Node, TryCatch | ts.CallExpression> {
  const handlers = new Map<ts.Node, TryCatch | ts.CallExpression>();
  for (const { kind, node } of uses) {
    const outcome = outcomeOf(node, isAsync);
    if (kind !== "call" || ts.isOptionalChain(node) || (isAsync && outcome === node) || !safety.canEnter(node))
      continue;
    const statement = catcherOf(outcome);
    const runner = runnerAround(analysis.types, outcome);
    const thunk = flowOwnerOf(outcome);
    if (statement && hasCatch(statement) && canBecomeTest(analysis, statement, outcome)) {
      if (safety.cannotThrow(statement.tryBlock, outcome)) handlers.set(node, statement);
    } else if (runner && isMethodCall(runner, /^run$/) && ts.isArrowFunction(thunk) && thunk.body === node) {
      handlers.set(node, runner);
    }
  }
  return handlers;
}

/** The `Try.run(() => ...)` that an earlier run made of the try block around a node. */
export function runnerAround(types: Analysis["types"], node: ts.Node): ts.CallExpression | undefined {
  const runner = flowOwnerOf(node).parent;
  if (
    !runner ||
    !ts.isCallExpression(runner) ||
    !ts.isPropertyAccessExpression(runner.expression) ||
    !/^run(Async)?$/.test(runner.expression.name.text)
  )
    return undefined;
  const [declaration] = types.declarationsOf(types.of(runner.expression.expression), runner.expression.name.text);
  return declaration && isRuntimeFile(declaration.getSourceFile()) ? runner : undefined;
}

function canBecomeTest(analysis: Analysis, statement: TryCatch, outcome: ts.Expression): boolean {
  const { tryBlock, catchClause } = statement;
  const [first] = tryBlock.statements;
  const user = userOf(outcome);
  const isInitialiser = ts.isVariableDeclaration(user) && soleStatementOf(user) === first && !isVar(user.parent);
  const runsFirst =
    user === first
      ? ts.isExpressionStatement(user) || ts.isReturnStatement(user)
      : isInitialiser || assignmentIn(first)?.value === withParentheses(outcome);
  // The statements leave their block, so what they declare must be unknown outside it.
  const around = blockScopeOf(statement);
  const isOnlyHere = ({ text }: ts.Identifier): boolean =>
    analysis.index
      .namedWithin(around, text)
      .every(
        (other) =>
          contains(tryBlock, other) || (ts.isPropertyAccessExpression(other.parent) && other.parent.name === other),
      );
  const canLeave = (node: ts.Node): boolean =>
    ts.isVariableDeclaration(node)
      ? ts.isIdentifier(node.name) && isOnlyHere(node.name)
      : !ts.isThrowStatement(node) && !ts.isFunctionDeclaration(node);
  return (
    runsFirst &&
    ownNodes(tryBlock).every(canLeave) &&
    !redeclarationIn(catchClause) &&
    !siteBlocker(analysis, statement)
  );
}
