// need(key)  ->  need(key).unwrap()
import { effectsOf } from "../../../src/analysis/effects/summary.js";
import { isAwaitObservable } from "../../../src/analysis/effects/moving.js";
import { isMethodCall } from "../../../src/analysis/syntax/expressions.js";
import { flowOwnerOf, isAsync, returnerOf } from "../../../src/analysis/syntax/functions.js";
import { ts } from "../../../src/compiler.js";
import { type Code, awaited, code, conflict, lambda, method, noted, sequence } from "../../../src/edit/code.js";
import { Layer } from "../../../src/edit/editor.js";
import { Precedence } from "../../../src/edit/precedence.js";
import { runnerOf } from "../../../src/libraries/index.js";
import { restoreCallback } from "../../../src/plan/callbacks.js";
import type { FilePlan } from "../../../src/plan/file-plan.js";
import { blocked } from "../../../src/vocabulary/blocker.js";
import type { Call } from "../flow/calls.js";
import { failsOnlyAsValue } from "../flow/catch-removal.js";
import { isAtBoundary } from "../flow/positions.js";
import type { ThrowsChange } from "../flow/shape.js";
import type { Writing } from "./context.js";

export function bridge(writing: Writing, call: Call, change: ThrowsChange): void {
  const { plan, graph } = writing;
  const { use, outcome, catcher } = call;
  const note = {
    type: "bridge",
    change,
    at: use.node,
    isAtBoundary: isAtBoundary(graph.survey, outcome, catcher),
  } as const;
  const unwrapped = (value: Code): Code => noted(unwrap(plan, call, value, change), note);
  if (use.kind === "callback") return restoreCallback(plan, use.node, change, Layer.Call, unwrapped);
  if (replacesRunner(writing, call, change)) return;
  plan.editor.replace(outcome, [change], (previous) => unwrapped(previous()), Layer.Call);
  if (catcher && !graph.survey.preferences.all)
    plan.keep(catcher.statement, blocked("no-gain", outcome, "it would catch what `unwrap()` throws"));
}

function unwrap(plan: FilePlan, { use, outcome, isPromise }: Call, value: Code, change: ThrowsChange): Code {
  const { result, analysis } = plan;
  const isInChain = ts.isOptionalChain(use.node);
  if (!isPromise) return isInChain ? unwrapInChain(plan, outcome, value, change) : result.unwrap(value);
  const returner = use.kind === "call" && !isInChain ? returnerOf(outcome) : undefined;
  // An async function waits for what it returns anyway.
  if (returner && isAsync(returner) && !isAwaitObservable(analysis, outcome)) return result.unwrap(awaited(value));
  const name = plan.names.parameter(use.node, ["result", "outcome"]);
  const callback = lambda(name, result.unwrap(sequence([name])));
  return isInChain
    ? sequence([value, code`.then(${callback})`], Precedence.OptionalChain)
    : method(value, "then", callback);
}

/** `a?.f()` may be undefined. A method call can go on with the chain; a function around it cannot. */
function unwrapInChain({ result }: FilePlan, outcome: ts.Expression, chain: Code, change: ThrowsChange): Code {
  const receiver = ts.isAwaitExpression(outcome)
    ? sequence(["(", chain, ")?"], Precedence.Call)
    : { ...chain, precedence: Precedence.Call };
  const linked = result.unwrap(receiver);
  const flat = { ...linked, precedence: Precedence.OptionalChain, links: undefined };
  return linked.links ? flat : noted(flat, conflict(change, "optional-call", outcome));
}

/** `Try.run(() => f())` from an earlier run is now just `f()`, if that can fail in no other way. */
function replacesRunner({ plan, graph }: Writing, { use: { node } }: Call, change: ThrowsChange): boolean {
  const { checker, types } = graph.survey;
  const thunk = flowOwnerOf(node);
  const runner = ts.isArrowFunction(thunk) && thunk.body === node ? runnerOf(checker, thunk) : undefined;
  if (!runner || !isMethodCall(runner, /^run$/) || change.shape.isAsync || plan.editor.isEdited(node)) return false;
  const effects = effectsOf(graph.survey);
  const refinement = plan.refinement(runner, "runner");
  const isUnion = change.family.signatures.some((signature) => types.resultOf(signature).isUnion());
  if (!refinement || isUnion || !failsOnlyAsValue(effects, change) || !effects.canEnter(node)) return false;
  plan.editor.replace(runner, [refinement, change], () => plan.editor.code(node));
  return true;
}
