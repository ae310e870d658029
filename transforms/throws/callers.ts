// need(key)                                  ->  need(key).unwrap()
// try { n = divide(a, b) } catch { ... }     ->  const division = divide(a, b); if (division.isErr()) { ... }
import type { Use } from "../../src/analysis/families/uses.js";
import { siteBlocker } from "../../src/analysis/hazards/policy.js";
import { canComplete } from "../../src/analysis/semantics/completion.js";
import { blockScopeOf } from "../../src/analysis/semantics/references.js";
import {
  contains,
  soleStatementOf,
  userOf,
  withParentheses,
  withoutParentheses,
} from "../../src/analysis/syntax/expressions.js";
import { catcherOf, flowOwnerOf, ownNodes } from "../../src/analysis/syntax/functions.js";
import { once } from "../../src/collections.js";
import { ts } from "../../src/compiler.js";
import { type Code, code, lambda, method, noted, sequence, shifted } from "../../src/edit/code.js";
import { Layer } from "../../src/edit/editor.js";
import { outcomeNames } from "../../src/edit/names.js";
import { Precedence } from "../../src/edit/precedence.js";
import { indentOf } from "../../src/edit/style.js";
import { restoreCallback } from "../../src/plan/callbacks.js";
import type { FilePlan } from "../../src/plan/file-plan.js";
import { blocked } from "../../src/vocabulary/blocker.js";
import { assignmentIn, movableOf } from "../try-catch/assignments.js";
import { type TryCatch, hasCatch } from "../try-catch/attempt.js";
import { Handler } from "../try-catch/handler.js";
import { isVar } from "../try-catch/hazards.js";
import { declared } from "../try-catch/rewrite.js";
import { cannotThrow } from "./cannot-throw.js";
import { type ThrowsChange, runnerAround } from "./shape.js";

export function planCaller(plan: FilePlan, { kind, node }: Use, change: ThrowsChange): void {
  const { editor, result } = plan;
  const { isAsync } = change.shape;
  const awaiter = userOf(node);
  const outcome = isAsync && ts.isAwaitExpression(awaiter) ? awaiter : node;
  const unwrapped = (value: Code): Code => {
    const name = plan.names.parameter(node, ["result", "outcome"]);
    return isAsync && outcome === node
      ? method(value, "then", lambda(name, result.unwrap(sequence([name]))))
      : result.unwrap(value);
  };
  if (kind === "callback") return restoreCallback(plan, node, change, Layer.Call, unwrapped);
  if (ts.isOptionalChain(node))
    return editor.replace(
      outcome,
      [change],
      (previous) => unwrappedInChain(plan, outcome, previous(), unwrapped, change),
      Layer.Call,
    );
  if (
    change.shape.isTotal &&
    (!isAsync || outcome !== node) &&
    (testInPlace(plan, outcome, node, change) || replaceRunner(plan, outcome, node, change))
  )
    return;
  editor.replace(outcome, [change], (previous) => unwrapped(previous()), Layer.Call);
}

/** `a?.f()` may be undefined. A method call can go on with the chain; a function around it cannot. */
function unwrappedInChain(
  { result }: FilePlan,
  outcome: ts.Expression,
  chain: Code,
  unwrapped: (value: Code) => Code,
  change: ThrowsChange,
): Code {
  const isAwaited = ts.isAwaitExpression(outcome);
  const receiver = isAwaited
    ? sequence(["(", chain, ")?"], Precedence.Call)
    : { ...chain, precedence: Precedence.Call };
  const linked: Code = { ...unwrapped(receiver), precedence: Precedence.OptionalChain };
  const isMethod = result.unwrap(receiver).links !== undefined;
  const flat = { ...linked, links: undefined };
  return isMethod ? flat : noted(flat, { type: "conflict", change, blocker: blocked("optional-call", outcome) });
}

/** Where the call is all that can throw in a try block, and runs first in it, the catch block becomes a test of its Result. */
function testInPlace(plan: FilePlan, outcome: ts.Expression, call: ts.Expression, change: ThrowsChange): boolean {
  const { editor, analysis, result, style } = plan;
  const statement = catcherOf(outcome);
  const [only, ...rest] = statement?.tryBlock.statements ?? [];
  if (
    !statement ||
    !hasCatch(statement) ||
    !only ||
    siteBlocker(analysis, statement) ||
    !isOnlyRisk(plan, statement, outcome, call)
  )
    return false;
  const refinement = plan.refinement(statement, "test-in-place");
  if (!refinement || !plan.claim(statement)) return false;

  const owners = [refinement, change];
  const handler = new Handler(plan, statement, change);
  const variable = once(() => sequence([plan.names.variable(statement, outcomeNames(call))]));
  const assignment = rest.length === 0 && !canComplete(statement.catchClause.block) ? assignmentIn(only) : undefined;
  const target = assignment && analysis.types.symbolOf(assignment.name)?.valueDeclaration;
  const movable =
    target && ts.isVariableDeclaration(target) && soleStatementOf(target)
      ? movableOf(analysis, statement, target)
      : undefined;
  if (movable?.initialiser) editor.remove(movable.statement, owners);
  editor.replace(outcome, owners, () => result.value(variable()), Layer.Call);
  editor.replace(statement, owners, () => {
    const level = indentOf(only).length > indentOf(statement).length ? -1 : 0;
    const isCallAlone = ts.isExpressionStatement(only) && withoutParentheses(only.expression) === outcome;
    const [first, last] = [isCallAlone ? rest[0] : only, rest.at(-1) ?? only];
    const remaining = first ? [shifted(editor.range(first.getStart(), last.end), level)] : [];
    const success =
      movable?.initialiser && assignment ? [declared(plan, movable, editor.wrapped(assignment.value))] : remaining;
    const { statements, kept } = handler.branches(variable(), success, { isTyped: true });
    const called = code`const ${variable()} = ${shifted(editor.code(outcome, Layer.Call), level)}${style.semicolon}`;
    const body = first ? [{ start: first.getStart(), end: last.end }] : [];
    return handler.replacement([called, ...statements], [only, ...body, ...kept]);
  });
  return true;
}

function isOnlyRisk(
  { analysis }: FilePlan,
  { tryBlock }: TryCatch,
  outcome: ts.Expression,
  call: ts.Expression,
): boolean {
  const [first] = tryBlock.statements;
  const user = userOf(outcome);
  const isInitialiser = ts.isVariableDeclaration(user) && soleStatementOf(user) === first && !isVar(user.parent);
  const runsFirst =
    user === first
      ? ts.isExpressionStatement(user) || ts.isReturnStatement(user)
      : isInitialiser || assignmentIn(first)?.value === withParentheses(outcome);
  // The statements leave their block, so what they declare must be unknown outside it.
  const around = blockScopeOf(tryBlock.parent);
  const isOnlyHere = (name: ts.Node): boolean =>
    analysis.index
      .namedWithin(around, name.getText())
      .every(
        (other) =>
          contains(tryBlock, other) || (ts.isPropertyAccessExpression(other.parent) && other.parent.name === other),
      );
  const canLeave = (node: ts.Node): boolean =>
    ts.isVariableDeclaration(node)
      ? isOnlyHere(node.name)
      : !ts.isThrowStatement(node) && !ts.isFunctionDeclaration(node);
  return (
    runsFirst &&
    ownNodes(tryBlock).every(canLeave) &&
    hasSafeParts(analysis, call) &&
    cannotThrow(analysis, tryBlock, outcome)
  );
}

function hasSafeParts(analysis: FilePlan["analysis"], call: ts.Expression): boolean {
  return ts.isCallExpression(call) && [call.expression, ...call.arguments].every((part) => cannotThrow(analysis, part));
}

/** `Try.run(() => f())` from an earlier run is now just `f()`. */
function replaceRunner(plan: FilePlan, outcome: ts.Expression, call: ts.Expression, change: ThrowsChange): boolean {
  const runner = runnerAround(plan.analysis.types, outcome);
  const thunk = flowOwnerOf(outcome);
  const isWholeBody =
    runner &&
    outcome === call &&
    ts.isArrowFunction(thunk) &&
    thunk.body === call &&
    runner.expression.getText().endsWith(".run");
  const refinement =
    isWholeBody && plan.runtime === "whole" && hasSafeParts(plan.analysis, call)
      ? plan.refinement(runner, "runner")
      : undefined;
  if (
    !runner ||
    !refinement ||
    plan.editor.isEdited(call) ||
    change.family.signatures.some((signature) => plan.analysis.types.resultOf(signature).isUnion())
  )
    return false;
  plan.editor.replace(runner, [refinement, change], () => plan.editor.code(call));
  return true;
}
