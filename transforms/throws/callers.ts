// need(key)  ->  need(key).unwrap()
import type { Use } from "../../src/analysis/families/uses.js";
import { ts } from "../../src/compiler.js";
import { type Code, lambda, method, noted, sequence } from "../../src/edit/code.js";
import { Layer } from "../../src/edit/editor.js";
import { Precedence } from "../../src/edit/precedence.js";
import { restoreCallback } from "../../src/plan/callbacks.js";
import type { FilePlan } from "../../src/plan/file-plan.js";
import { blocked } from "../../src/vocabulary/blocker.js";
import { outcomeOf } from "./handlers.js";
import type { ThrowsChange } from "./shape.js";
import { testInPlace } from "./test-in-place.js";

export function planCaller(plan: FilePlan, { kind, node }: Use, change: ThrowsChange): void {
  const { editor, result } = plan;
  const { isAsync } = change.shape;
  const outcome = outcomeOf(node, isAsync);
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
  const handler = change.shape.handlers.get(node);
  if (
    handler &&
    (ts.isTryStatement(handler)
      ? testInPlace(plan, handler, outcome, node, change)
      : replaceRunner(plan, handler, node, change))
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

/** `Try.run(() => f())` from an earlier run is now just `f()`. */
function replaceRunner(plan: FilePlan, runner: ts.CallExpression, call: ts.Expression, change: ThrowsChange): boolean {
  const refinement = plan.runtime === "whole" ? plan.refinement(runner, "runner") : undefined;
  if (
    !refinement ||
    plan.editor.isEdited(call) ||
    change.family.signatures.some((signature) => plan.analysis.types.resultOf(signature).isUnion())
  )
    return false;
  plan.editor.replace(runner, [refinement, change], () => plan.editor.code(call));
  return true;
}
