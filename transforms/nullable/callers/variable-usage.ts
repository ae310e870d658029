// Whether a variable can hold an Option, and how each of its references would then read.
import { hasServerDirective } from "../../../src/analysis/hazards/frameworks.js";
import { Guards } from "../../../src/analysis/semantics/guards.js";
import { localReferences } from "../../../src/analysis/semantics/references.js";
import { isNullable, isUntyped, presentMembers, statedAbsences } from "../../../src/analysis/semantics/types.js";
import { testOf } from "../../../src/analysis/semantics/value-tests.js";
import {
  type Absence,
  callOf,
  contains,
  isBinary,
  isConst,
  isLet,
  isUnused,
  isWritten,
  soleStatementOf,
  userOf,
  withWrappers,
  withoutParentheses,
} from "../../../src/analysis/syntax/expressions.js";
import { flowOwnerOf, unionMembers } from "../../../src/analysis/syntax/functions.js";
import { unique } from "../../../src/collections.js";
import { ts } from "../../../src/compiler.js";
import { type Region, unwrapRegion } from "../../../src/plan/unwrapping.js";
import { isIndifferent } from "../bridges.js";
import { comparisonAt } from "../idioms/comparison.js";
import type { OptionTracker, OptionValue } from "../tracker.js";
import { type Holder, isHookDependency } from "./readings.js";
import { type VariableTest, addProof, isTakenAsOption, variableTestOf } from "./variable-tests.js";

/** From this many `.value`s on, the variable is unwrapped once after its guard. */
const UNWRAP_ONCE_FROM = 4;

export interface Contents {
  /** The initialiser and every assigned expression. */
  readonly values: readonly ts.Expression[];
  readonly absences: readonly Absence[];
  readonly origin: OptionValue;
  readonly mayBeFalsy: boolean;
}

export interface Usage {
  readonly questions: Map<ts.Identifier, VariableTest>;
  readonly proven: ts.Identifier[];
  readonly unguarded: ts.Identifier[];
  /** Where the name goes back to meaning the plain value. */
  readonly region: Region | undefined;
}

/** Undefined where an Option would not be exact, or would read worse than a bridge at the declaration. */
export function usageAsOption(
  tracker: OptionTracker,
  holder: Holder,
): { contents: Contents; usage: Usage } | undefined {
  if (!ts.isIdentifier(holder.name) || !canChangeType(tracker, holder)) return undefined;
  const references = localReferences(tracker.plan.analysis, holder);
  const contents = references.some(isOutOfReach)
    ? undefined
    : contentsOf(tracker, holder, references.filter(isWritten));
  const usage = contents && usageOf(tracker, holder, references, contents);
  return usage && { contents, usage };
}

function canChangeType({ types, plan }: OptionTracker, holder: Holder): boolean {
  if (
    holder.type &&
    (!isNullable(types.of(holder.type)) || unionMembers(holder.type).some((member) => isUntyped(types.of(member))))
  )
    return false;
  if (ts.isParameter(holder)) return !holder.initializer && !holder.dotDotDotToken && !holder.questionToken;
  const isShared =
    ts.getCombinedModifierFlags(holder) & ts.ModifierFlags.Export ||
    (!ts.isExternalModule(plan.file) && flowOwnerOf(holder) === plan.file);
  return (
    !isShared &&
    holder.initializer !== undefined &&
    (isConst(holder) || isLet(holder)) &&
    isNullable(types.of(holder.name))
  );
}

/** Places where only a plain name will do, and closures that a framework serialises. */
function isOutOfReach(reference: ts.Identifier): boolean {
  const { parent } = reference;
  const outer = ts.findAncestor(parent, (node) => !ts.isPropertyAccessExpression(node)) ?? parent;
  const isTag = ts.isJsxOpeningLikeElement(outer) || ts.isJsxClosingElement(outer);
  const isTyped =
    ts.isTypeQueryNode(parent) ||
    ts.isQualifiedName(parent) ||
    ts.isExportSpecifier(parent) ||
    ts.isExportAssignment(parent);
  return (
    isTyped ||
    isTag ||
    isHookDependency(reference) ||
    ts.findAncestor(reference, (node) => ts.isFunctionLike(node) && hasServerDirective(node)) !== undefined
  );
}

function contentsOf(tracker: OptionTracker, holder: Holder, writes: readonly ts.Identifier[]): Contents | undefined {
  if (ts.isParameter(holder)) {
    const call = holder.parent.parent;
    const origin =
      ts.isCallExpression(call) && ts.isPropertyAccessExpression(call.expression)
        ? tracker.promises.get(call.expression.expression)
        : undefined;
    return origin && writes.length === 0
      ? { values: [], absences: origin.absences, origin, mayBeFalsy: origin.mayBeFalsy ?? false }
      : undefined;
  }
  const assigned = writes.flatMap((write) => {
    const { parent } = write;
    const isPlain =
      isBinary(parent, ts.SyntaxKind.EqualsToken) && isUnused(parent) && flowOwnerOf(write) === flowOwnerOf(holder);
    return isPlain ? parent.right : [];
  });
  const values = [holder.initializer ?? [], assigned].flat();
  const options = values.flatMap((value) => tracker.at(value) ?? []);
  const origin = options.find(({ change }) => change) ?? options[0];
  if (!origin || assigned.length < writes.length) return undefined;
  const absences = unique(values.flatMap((value) => tracker.absencesOf(value)));
  return {
    values,
    origin,
    absences,
    mayBeFalsy: values.some((value) => tracker.mayBeFalsyAnyway(withoutParentheses(value))),
  };
}

function usageOf(
  tracker: OptionTracker,
  holder: Holder,
  references: readonly ts.Identifier[],
  contents: Contents,
): Usage | undefined {
  const { types } = tracker;
  const type = types.of(holder.name);
  const writes = references.filter(isWritten);
  const reads = references.filter((reference) => !isWritten(reference));
  const canBeFalsy = contents.mayBeFalsy || types.canBeFalsy(type);
  if (reads.some((reference) => asksForItsOwnType(tracker, reference, type))) return undefined;
  const guards = new Guards<"some">(types, [holder, ...writes], writes.length === 0);
  const asked = new Map(
    reads.flatMap((reference) => {
      const question = variableTestOf(tracker, reference, contents.absences, canBeFalsy);
      return question ? [[reference, question] as const] : [];
    }),
  );
  for (const [reference, question] of asked) addProof(guards, reference, question);

  const isProven = new Set(reads.filter((reference) => guards.proves("some", reference)));
  // A closure forgets what was learned about `x.value`, and a call through it would gain a `this`.
  const needsPlainName = (reference: ts.Identifier): boolean =>
    callOf(withWrappers(reference)) !== undefined ||
    (isInClosure(holder, reference) && !types.isSame(types.of(reference), types.checker.getNonNullableType(type)));
  const statement = ts.isVariableDeclaration(holder) && writes.length === 0 ? soleStatementOf(holder) : undefined;
  const isWorthIt = (uses: readonly ts.Node[]): boolean =>
    uses.length >= UNWRAP_ONCE_FROM || uses.filter(ts.isIdentifier).some(needsPlainName);
  const found =
    statement &&
    unwrapRegion(
      guards,
      "some",
      statement,
      reads.filter((reference) => isProven.has(reference)),
      isWorthIt,
    );
  const isInRegion = (reference: ts.Node): boolean =>
    found !== undefined && reference.pos >= found.first.pos && reference.end <= found.first.parent.end;
  const canUnwrap =
    found &&
    reads.every((reference) =>
      isInRegion(reference) ? isProven.has(reference) : !narrowsMembers(reference, found.guard, asked.get(reference)),
    );
  const region = canUnwrap ? found : undefined;

  const remaining = reads.filter((reference) => !region || !isInRegion(reference));
  const proven = remaining.filter((reference) => isProven.has(reference));
  // Where nothing needs the narrowing, `x.contains("a")` says it in one step.
  const isComparison = (reference: ts.Identifier): boolean =>
    isProven.size === 0 && comparisonAt(tracker, reference, contents.absences)?.canContain === true;
  const questions = new Map([...asked].filter(([reference]) => !isProven.has(reference) && !isComparison(reference)));
  const unguarded = remaining.filter((reference) => !isProven.has(reference) && !questions.has(reference));
  // The Option would not be narrowed where the variable is, so a bridge there would have too wide a type.
  const isNarrowed = (reference: ts.Identifier): boolean => {
    const { length } = presentMembers(types.of(reference));
    return statedAbsences(types.of(reference)).length === 0 || (length > 0 && length < presentMembers(type).length);
  };
  if (proven.some(needsPlainName) || unguarded.some(isNarrowed)) return undefined;

  const bridged = unguarded.filter((reference) => !isTakenAsOption(tracker, reference, contents.absences));
  const isMixed = contents.absences.length > 1 && bridged.some((reference) => !isIndifferent(tracker, reference));
  const handled = reads.length - bridged.length;
  const tolerated = contents.origin.kind === "call" && contents.values.length <= 1 ? handled : Math.floor(handled / 2);
  // What an earlier run bridged is opened again only to pass the Option on.
  if (!contents.origin.change && (bridged.length > 0 || unguarded.length === 0)) return undefined;
  // `find(id)?.name` tested for truth reads better as it is than as an Option with two tests.
  const isWordier =
    !tracker.sources.has(contents.values[0] ?? holder) &&
    contents.origin.kind !== "call" &&
    canBeFalsy &&
    [...questions.values()].some(({ kind }) => kind === "payload");
  return isMixed || isWordier || bridged.length > tolerated ? undefined : { questions, proven, unguarded, region };
}

/** `typeof name === "string"` guards against a lying type. Behind `isSome()` it would stay, and look needless. */
function asksForItsOwnType({ types }: OptionTracker, reference: ts.Identifier, type: ts.Type): boolean {
  const isOnePrimitive = types.checker.getNonNullableType(type).flags & (ts.TypeFlags.String | ts.TypeFlags.Number);
  return (
    ts.isTypeOfExpression(userOf(reference)) && isOnePrimitive !== 0 && testOf(types, reference)?.asks !== "undefined"
  );
}

/** A try block counts, because it may become one. */
function isInClosure(holder: Holder, reference: ts.Node): boolean {
  return (
    ts.findAncestor(reference, (node) =>
      contains(node, holder) ? "quit" : ts.isFunctionLike(node) || ts.isTryStatement(node),
    ) !== undefined
  );
}

/** What the guard learns about members would not carry over to a new variable. */
function narrowsMembers(reference: ts.Identifier, guard: ts.IfStatement, question: VariableTest | undefined): boolean {
  const asksOnlyForTruth = question?.kind === "payload" && !question.link && !ts.isBinaryExpression(question.test);
  return contains(guard.expression, reference) && question?.kind !== "presence" && !asksOnlyForTruth;
}
