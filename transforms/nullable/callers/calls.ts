// Gives each use of a converted function the value it had, then lets idioms and variables do better.
import type { Use } from "../../../src/analysis/families/uses.js";
import { statedAbsences } from "../../../src/analysis/semantics/types.js";
import { isBinary, isUnused, methodCallOn, userOf } from "../../../src/analysis/syntax/expressions.js";
import { isAsync as isAsyncFunction, isAwaitObservable, returnerOf } from "../../../src/analysis/syntax/functions.js";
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
import type { NullableChange, NullableShape } from "../producer/shape.js";
import type { OptionTracker, OptionValue } from "../tracker.js";
import type { Holder } from "./variable-usage.js";
import { keepAsOption } from "./variables.js";

export function planCallers(tracker: OptionTracker, shares: readonly Share<NullableShape>[]): void {
  const idioms = new Idioms(tracker);
  const kept = new Set<ts.Node>();
  const pending: Holder[] = [];
  const seen = new Set<Holder>();
  const consider = (holder: Holder | undefined): void => {
    if (holder && !seen.has(holder))
      pending.splice(
        partitionPoint(pending, ({ pos }) => pos < holder.pos),
        0,
        holder,
      );
    if (holder) seen.add(holder);
  };

  for (const { change, uses } of shares) for (const use of uses) addUse(tracker, use, change, kept);
  for (const [node, { change }] of tracker.sources)
    consider(holderOf(tracker, idioms.spreadFrom(node as ts.Expression, [change])));
  for (const node of tracker.promises.keys()) consider(thenParameterOf(node as ts.Expression));
  for (const step of planLadders(tracker, [...seen])) kept.add(step);

  // In source order, since a variable's value may be made from earlier ones.
  for (let holder = pending.pop(); holder; holder = pending.pop()) {
    const variable = kept.has(holder) ? undefined : keepAsOption(tracker, holder);
    if (!variable) continue;
    kept.add(holder);
    for (const reference of variable.unguarded)
      consider(holderOf(tracker, idioms.spreadFrom(reference, variable.owners)));
  }
}

function addUse(tracker: OptionTracker, { kind, node }: Use, change: NullableChange, kept: ReadonlySet<ts.Node>): void {
  const { plan, types } = tracker;
  const { editor } = plan;
  const { absences, isAsync, isOpen } = change.shape;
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
  });

  if (kind === "callback") {
    const returned = types.of(node).getCallSignatures()[0]?.getReturnType();
    const value = optionAt(node, returned && (types.promisedBy(returned) ?? returned));
    return restoreCallback(plan, node, change, Layer.Use, (result) =>
      isAsync ? bridgePromise(tracker, node, value, result) : bridge(tracker, node, value, result),
    );
  }
  const awaiter = userOf(node);
  if (isAsync && !ts.isAwaitExpression(awaiter)) {
    const value = optionAt(node, types.checker.getAwaitedType(types.of(node)));
    const parameter = thenParameterOf(node);
    tracker.promises.set(node, value);
    return editor.replace(node, [change], (previous) =>
      isPromiseUnused(node) || (parameter && kept.has(parameter))
        ? undefined
        : bridgePromise(tracker, node, value, previous()),
    );
  }

  const source = isAsync && ts.isAwaitExpression(awaiter) ? awaiter : node;
  const value = optionAt(source, types.of(source));
  tracker.sources.set(source, value);
  editor.replace(source, [change], () => {
    if (isUnused(source)) return undefined;
    // A narrowed getter, or a call to an override that is never absent.
    return statedAbsences(types.of(source)).length === 0
      ? assumedPresent(tracker, source, source, value)
      : bridge(tracker, source, value);
  });
}

function bridgePromise(tracker: OptionTracker, node: ts.Expression, value: OptionValue, promise: Code): Code {
  const { plan, types } = tracker;
  const returner = returnerOf(node);
  // An async function waits for what it returns anyway.
  const canAwait =
    returner !== undefined && isAsyncFunction(returner) && !isAwaitObservable(node) && !ts.isOptionalChain(node);
  const name = plan.names.parameter(node, plan.names.forValue(node));
  const [absence = "undefined"] = value.absences;
  const nullable = plan.option.toNullable(canAwait ? awaited(promise) : sequence([name]), absence);
  const result = types.checker.getAwaitedType(types.of(node));
  const isNeverAbsent = ts.isCallExpression(node) && result !== undefined && statedAbsences(result).length === 0;
  const restored = isNeverAbsent ? asserted(nullable) : nullable;
  const callback = lambda(name, restored);
  const bridged = ts.isOptionalChain(node)
    ? sequence([promise, code`.then(${callback})`], Precedence.OptionalChain)
    : method(promise, "then", callback);
  const conflict =
    value.absences.length > 1
      ? [{ type: "conflict", change: value.change, blocker: blocked("null-and-undefined", node) } as const]
      : [];
  return noted(canAwait ? restored : bridged, { type: "bridge", change: value.change, at: node }, ...conflict);
}

function isPromiseUnused(node: ts.Expression): boolean {
  const user = userOf(node);
  const passedOn = methodCallOn(node, /^(catch|finally)$/);
  const callback = methodCallOn(node, /^then$/)?.arguments[0];
  if (callback) return ts.isArrowFunction(callback) && callback.parameters.length === 0;
  return passedOn ? isPromiseUnused(passedOn) : isUnused(ts.isAwaitExpression(user) ? user : node);
}

function thenParameterOf(promise: ts.Expression): ts.ParameterDeclaration | undefined {
  const call = methodCallOn(promise, /^then$/);
  const callback = call?.typeArguments ? undefined : call?.arguments[0];
  return callback && ts.isArrowFunction(callback) ? callback.parameters[0] : undefined;
}

/** The variable that an expression is stored in. */
function holderOf({ types }: OptionTracker, value: ts.Expression): Holder | undefined {
  const { parent } = value;
  if (ts.isVariableDeclaration(parent)) return parent;
  const isAssigned =
    isBinary(parent, ts.SyntaxKind.EqualsToken) && parent.right === value && ts.isIdentifier(parent.left);
  const declaration = isAssigned ? types.symbolOf(parent.left as ts.Identifier)?.valueDeclaration : undefined;
  return declaration && ts.isVariableDeclaration(declaration) && declaration.getSourceFile() === value.getSourceFile()
    ? declaration
    : undefined;
}
