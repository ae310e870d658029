// Every use of a converted function first gets a bridge. Idioms and Option variables then replace those that they can.
import { isAwaitObservable } from "../../../src/analysis/effects/moving.js";
import { mayBePromise } from "../../../src/analysis/effects/promises.js";
import type { Use } from "../../../src/analysis/families/uses.js";
import { statedAbsences } from "../../../src/analysis/semantics/types.js";
import { isPredicateArgument } from "../../../src/analysis/semantics/value-tests.js";
import { isUnused, methodCallOn, userOf } from "../../../src/analysis/syntax/expressions.js";
import {
  flowOwnerOf,
  isAsync as isAsyncFunction,
  isImplementation,
  ownNodes,
  returnerOf,
} from "../../../src/analysis/syntax/functions.js";
import { partitionPoint, unique } from "../../../src/collections.js";
import { ts } from "../../../src/compiler.js";
import { type Code, asserted, awaited, code, lambda, method, noted, sequence } from "../../../src/edit/code.js";
import { Layer } from "../../../src/edit/editor.js";
import { Precedence } from "../../../src/edit/precedence.js";
import { restoreCallback } from "../../../src/plan/callbacks.js";
import type { Share } from "../../../src/plan/signature-changes.js";
import { blocked } from "../../../src/vocabulary/blocker.js";
import { assumedPresent, bridge } from "../bridges.js";
import { Idioms } from "../idioms/index.js";
import { planLadders } from "../idioms/ladder.js";
import { Pyramids } from "../idioms/pyramid.js";
import type { NullableChange, NullableShape } from "../producer/shape.js";
import type { OptionTracker, OptionValue } from "../tracker.js";
import { truthTestAt } from "../values/compound.js";
import { isEarlierBridge, mayHaveEarlierBridges, passedThrough } from "../values/earlier.js";
import { type Holder, holderOf, isPromiseUnused, isResultIgnored, receiverOf } from "./readings.js";
import { keepAsOption } from "./variables.js";

export function planCallers(tracker: OptionTracker, shares: readonly Share<NullableShape>[]): void {
  const { analysis } = tracker.plan;
  const idioms = new Idioms(tracker);
  const kept = new Set<ts.Node>();
  const pending: { holder: Holder; change: NullableChange }[] = [];
  const seen = new Set<Holder>();
  const consider = (holder: Holder | undefined, change: NullableChange): void => {
    if (!holder || seen.has(holder)) return;
    seen.add(holder);
    pending.splice(
      partitionPoint(pending, (other) => other.holder.pos < holder.pos),
      0,
      { holder, change },
    );
  };

  const added = shares.flatMap(({ change, uses }) =>
    uses.map((use) => ({ change, node: addUse(tracker, use, change, kept) })),
  );
  for (const { node, change } of added) {
    if (tracker.sources.has(node)) consider(holderOf(analysis, idioms.spreadFrom(node, [change])), change);
    else if (tracker.promises.has(node) && !dropEarlierWrap(tracker, node, change)) consider(receiverOf(node), change);
  }
  if (mayHaveEarlierBridges(tracker)) {
    for (const { change, uses, signatures } of shares)
      for (const around of unique([...signatures, ...uses.map(({ node }) => flowOwnerOf(node))]))
        for (const holder of earlierHolders(tracker, around)) consider(holder, change);
  }
  for (const step of planLadders(tracker, [...seen])) kept.add(step);

  const pyramids = new Pyramids(tracker, (declaration) => kept.has(declaration));
  // In source order, since a variable's value may be made from earlier ones.
  for (let next = pending.pop(); next; next = pending.pop()) {
    const { holder, change } = next;
    if (!kept.has(holder) && ts.isVariableDeclaration(holder) && pyramids.fold(holder, change)) kept.add(holder);
    const variable = kept.has(holder) ? undefined : keepAsOption(tracker, holder, change);
    if (!variable) continue;
    kept.add(holder);
    for (const reference of variable.passedOn)
      consider(holderOf(analysis, idioms.spreadFrom(reference, variable.owners)), change);
  }
}

/** `load().then((value) => Option.from(value))` is `load()` now. */
function dropEarlierWrap(tracker: OptionTracker, promise: ts.Expression, change: NullableChange): boolean {
  const call = methodCallOn(promise, /^then$/);
  if (!call || !passedThrough(tracker, call, "from")) return false;
  tracker.plan.editor.replace(call, [change], () => tracker.promises.get(promise)?.code());
  return true;
}

/** Returns the node that now is an Option, or a promise of one. */
function addUse(
  tracker: OptionTracker,
  { kind, node }: Use,
  change: NullableChange,
  kept: ReadonlySet<ts.Node>,
): ts.Expression {
  const { plan, types } = tracker;
  const { editor } = plan;
  const { absences, isAsync, isOpen, mayBeFalsy } = change.shape;
  const optionAt = (source: ts.Expression, type: ts.Type | undefined): OptionValue => ({
    code() {
      const raw = editor.code(source, Layer.Use);
      return raw.precedence === Precedence.OptionalChain && !tracker.isOpenChain(source)
        ? { ...raw, precedence: Precedence.Call }
        : raw;
    },
    absences: isOpen && type ? unique([...absences, ...types.possibleAbsences(type)]) : absences,
    change,
    kind: "call",
    mayBeFalsy,
  });

  if (kind === "callback") {
    if (isResultIgnored(plan.analysis, node)) return node;
    const returned = types.of(node).getCallSignatures()[0]?.getReturnType();
    const value = optionAt(node, returned && (types.promisedBy(returned) ?? returned));
    const isOnlyTested = !isAsync && isPredicateArgument(types, node);
    const tested = (result: Code): Code =>
      mayBeFalsy || !returned || types.canBeFalsy(returned)
        ? plan.option.isSomeAnd(result, truthTestAt(node))
        : plan.option.isSome(result);
    restoreCallback(plan, node, change, Layer.Use, (result) =>
      isAsync
        ? bridgePromise(tracker, node, value, change, result)
        : isOnlyTested
          ? tested(result)
          : bridge(tracker, node, value, result),
    );
    return node;
  }
  const awaiter = userOf(node);
  if (isAsync && !ts.isAwaitExpression(awaiter)) {
    const value = optionAt(node, types.checker.getAwaitedType(types.of(node)));
    const receiver = receiverOf(node);
    tracker.promises.set(node, value);
    editor.replace(node, [change], (previous) =>
      isPromiseUnused(node) || (receiver && kept.has(receiver))
        ? undefined
        : bridgePromise(tracker, node, value, change, previous()),
    );
    return node;
  }

  // `await` on a function that is not async hands the Option on unchanged.
  const isAwaited = ts.isAwaitExpression(awaiter) && (isAsync || !(mayBeFalsy || mayBePromise(plan.analysis, node)));
  const source = isAwaited ? awaiter : node;
  const value = optionAt(source, types.of(source));
  tracker.sources.set(source, value);
  editor.replace(source, [change], () => {
    if (isUnused(source)) return undefined;
    // The type has no null here if it is a narrowed getter, or a call to an override that always gives a value.
    return statedAbsences(types.of(source)).length === 0
      ? assumedPresent(tracker, source, source, value)
      : bridge(tracker, source, value);
  });
  return source;
}

function bridgePromise(
  tracker: OptionTracker,
  node: ts.Expression,
  value: OptionValue,
  change: NullableChange,
  promise: Code,
): Code {
  const { plan, types } = tracker;
  const returner = returnerOf(node);
  // An async function waits for what it returns anyway.
  const canAwait =
    returner !== undefined &&
    isAsyncFunction(returner) &&
    !isAwaitObservable(plan.analysis, node) &&
    !ts.isOptionalChain(node);
  const name = plan.names.parameter(node, plan.names.forValue(node));
  const [absence = "undefined"] = value.absences;
  const nullable = plan.option.toNullable(canAwait ? awaited(promise) : sequence([name]), absence);
  const result = types.checker.getAwaitedType(types.of(node));
  const isNeverAbsent = tracker.promises.has(node) && result !== undefined && statedAbsences(result).length === 0;
  const restored = isNeverAbsent ? asserted(nullable) : nullable;
  const callback = lambda(name, restored);
  const bridged = ts.isOptionalChain(node)
    ? sequence([promise, code`.then(${callback})`], Precedence.OptionalChain)
    : method(promise, "then", callback);
  const conflict =
    value.absences.length > 1
      ? [{ type: "conflict", change, blocker: blocked("null-and-undefined", node) } as const]
      : [];
  return noted(canAwait ? restored : bridged, { type: "bridge", change, at: node }, ...conflict);
}

/** The variables of the surrounding function that an earlier run had to bridge. */
function earlierHolders(tracker: OptionTracker, around: ts.Node): Holder[] {
  return ownNodes(isImplementation(around) ? around.body : around)
    .filter(ts.isVariableDeclaration)
    .filter(({ initializer }) => initializer && ownNodes(initializer).some((node) => isEarlierBridge(tracker, node)));
}
