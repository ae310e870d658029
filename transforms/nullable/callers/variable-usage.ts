// How the references of a variable would read if it held an Option, and whether that is better than a bridge.
import { Guards } from "../../../src/analysis/semantics/guards.js";
import { unverifiedMentions } from "../../../src/analysis/semantics/narrowing.js";
import { localReferences } from "../../../src/analysis/semantics/references.js";
import { presentMembers, statedAbsences } from "../../../src/analysis/semantics/types.js";
import { testOf } from "../../../src/analysis/semantics/value-tests.js";
import { testedAt } from "../../../src/analysis/semantics/variables.js";
import { contains, isConst, isWritten, soleStatementOf, userOf } from "../../../src/analysis/syntax/expressions.js";
import { flowOwnerOf } from "../../../src/analysis/syntax/functions.js";
import { ts } from "../../../src/compiler.js";
import { isCallee } from "../../../src/edit/receivers.js";
import { type Region, unwrapRegion } from "../../../src/plan/unwrapping.js";
import { isIndifferent } from "../bridges.js";
import { comparisonAt } from "../idioms/comparison.js";
import type { OptionTracker } from "../tracker.js";
import type { Holder } from "./readings.js";
import { type VariableContents, contentsAsOption } from "./variable-contents.js";
import { type VariableTest, addProof, isTakenAsOption, variableTestOf } from "./variable-tests.js";

/** From this many `.value`s on, the variable is unwrapped once after its guard. */
const UNWRAP_ONCE_FROM = 4;

export interface Usage {
  readonly tests: Map<ts.Identifier, VariableTest>;
  readonly proven: ts.Identifier[];
  readonly unguarded: ts.Identifier[];
  /** The statements after `const user = maybeUser.value`, in which the name means the plain value again. */
  readonly region: Region | undefined;
  /** Declared with `.filter(Boolean)`, so that `if (name)` can become `if (name.isSome())`. */
  readonly isFiltered: boolean;
}

/** Undefined where an Option would not be exact, or would read worse than a bridge at the declaration. */
export function usageAsOption(
  tracker: OptionTracker,
  holder: Holder,
): { contents: VariableContents; usage: Usage } | undefined {
  const references = localReferences(tracker.plan.analysis, holder);
  const contents = contentsAsOption(tracker, holder, references);
  if (!contents) return undefined;
  // One `.filter(Boolean)` reads better than `name.isNone() || !name.value` in each guard.
  const usage =
    usageOf(tracker, holder, references, contents, true) ?? usageOf(tracker, holder, references, contents, false);
  return usage && { contents, usage };
}

function usageOf(
  tracker: OptionTracker,
  holder: Holder,
  references: readonly ts.Identifier[],
  contents: VariableContents,
  isFiltered: boolean,
): Usage | undefined {
  const { types } = tracker;
  const type = types.of(holder.name);
  const writes = references.filter(isWritten);
  const reads = references.filter((reference) => !isWritten(reference));
  const holdsFalsy = contents.mayBeFalsy || types.canBeFalsy(type);
  if (isFiltered && !(holdsFalsy && canFilter(tracker, holder, references))) return undefined;
  const canBeFalsy = holdsFalsy && !isFiltered;
  if (reads.some((reference) => asksForItsOwnType(tracker, reference, type))) return undefined;
  const guards = new Guards<"some">(types, [holder, ...writes], isSettledInClosures(tracker, holder, reads, writes));
  const asked = new Map(
    reads.flatMap((reference) => {
      const check = variableTestOf(tracker, reference, contents.absences, canBeFalsy);
      return check ? [[reference, check] as const] : [];
    }),
  );
  for (const [reference, check] of asked) addProof(guards, reference, check);

  const isProven = new Set(reads.filter((reference) => guards.proves("some", reference)));
  // A closure forgets what was learned about `x.value`, and a call through it would gain a `this`.
  const needsPlainName = (reference: ts.Identifier): boolean =>
    isCallee(reference) ||
    (isInClosure(holder, reference) && !types.isSame(types.of(reference), types.checker.getNonNullableType(type)));
  const declaration = ts.isBindingElement(holder) ? holder.parent.parent : holder;
  const statement =
    ts.isVariableDeclaration(declaration) && writes.length === 0 ? soleStatementOf(declaration) : undefined;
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
  // If no use needs `x.value`, `x.contains("a")` is shorter than `x.isSome() && x.value === "a"`.
  const isComparison = (reference: ts.Identifier): boolean =>
    isProven.size === 0 && comparisonAt(tracker, reference, contents.absences)?.canContain === true;
  const tests = new Map([...asked].filter(([reference]) => !isProven.has(reference) && !isComparison(reference)));
  const unguarded = remaining.filter((reference) => !isProven.has(reference) && !tests.has(reference));
  // After `assertAdmin(user)` the name has a narrower type than `user.toNull()` would have.
  const isNarrowed = (reference: ts.Identifier): boolean => {
    const { length } = presentMembers(types.of(reference));
    return statedAbsences(types.of(reference)).length === 0 || (length > 0 && length < presentMembers(type).length);
  };
  if (proven.some(needsPlainName) || unguarded.some(isNarrowed)) return undefined;

  const bridged = unguarded.filter((reference) => !isTakenAsOption(tracker, reference, contents.absences));
  const isMixed = contents.absences.length > 1 && bridged.some((reference) => !isIndifferent(tracker, reference));
  const handled = reads.length - bridged.length;
  const tolerated = contents.origin.kind === "call" && contents.values.length <= 1 ? handled : Math.floor(handled / 2);
  // In a test, one bridge at the declaration leaves every assertion as it was.
  if (bridged.length > 0 && tracker.plan.analysis.workspace.isTest(tracker.plan.file.fileName)) return undefined;
  // A variable that an earlier run bridged becomes an Option only if that Option is passed on, with no new bridge.
  if (!contents.origin.change && (bridged.length > 0 || unguarded.length === 0)) return undefined;
  // `find(id)?.name` tested for truth reads better as it is than as an Option with two tests.
  const isWordier =
    !tracker.sources.has(contents.values[0] ?? holder) &&
    contents.origin.kind !== "call" &&
    canBeFalsy &&
    [...tests.values()].some(({ kind }) => kind === "payload");
  return isMixed || isWordier || bridged.length > tolerated
    ? undefined
    : { tests, proven, unguarded, region, isFiltered };
}

/** Whether what a guard proves still holds in each closure that reads the variable, and the compiler knows it. */
function isSettledInClosures(
  { plan }: OptionTracker,
  holder: Holder,
  reads: readonly ts.Identifier[],
  writes: readonly ts.Identifier[],
): boolean {
  if (isConst(holder) || ts.isParameter(holder)) return true;
  const last = writes.at(-1);
  // A loop around the last assignment could run it again, so it lasts to the end of its outermost statement.
  const settledAt = (last && ts.findAncestor(last, ({ parent }) => contains(parent, holder))?.end) ?? holder.end;
  return reads
    .filter((read) => flowOwnerOf(read) !== flowOwnerOf(holder))
    .every((read) => read.pos >= settledAt && unverifiedMentions(plan.analysis, read.parent).length === 0);
}

/** Whether nothing can tell a falsy value from none: each read is a test for truth, or stands behind one. */
function canFilter({ types, plan }: OptionTracker, holder: Holder, references: readonly ts.Identifier[]): boolean {
  const isBlind = (reference: ts.Identifier): boolean =>
    testOf(types, reference)?.asks === "truthy" || testedAt(types, holder, reference) === "truthy";
  return (
    plan.option.filter !== undefined &&
    ts.isVariableDeclaration(holder) &&
    isConst(holder) &&
    references.length > 0 &&
    references.every(isBlind)
  );
}

/** `typeof name === "string"` guards against a lying type. Behind `isSome()` it would stay, and look needless. */
function asksForItsOwnType({ types }: OptionTracker, reference: ts.Identifier, type: ts.Type): boolean {
  const isOnePrimitive = types.checker.getNonNullableType(type).flags & (ts.TypeFlags.String | ts.TypeFlags.Number);
  return (
    ts.isTypeOfExpression(userOf(reference)) && isOnePrimitive !== 0 && testOf(types, reference)?.asks !== "undefined"
  );
}

/** A try block counts as a closure, because `try-catch` may make it one. */
function isInClosure(holder: Holder, reference: ts.Node): boolean {
  return (
    ts.findAncestor(reference, (node) =>
      contains(node, holder) ? "quit" : ts.isFunctionLike(node) || ts.isTryStatement(node),
    ) !== undefined
  );
}

/** `if (!user?.email) return` narrows `user.email`, which a new `const user = maybeUser.value` would forget. */
function narrowsMembers(reference: ts.Identifier, guard: ts.IfStatement, check: VariableTest | undefined): boolean {
  const asksOnlyForTruth = check?.kind === "payload" && !check.link && !ts.isBinaryExpression(check.test);
  return contains(guard.expression, reference) && check?.kind !== "presence" && !asksOnlyForTruth;
}
