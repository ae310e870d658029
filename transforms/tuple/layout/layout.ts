// What a family's pairs hold, slot by slot, in a success and in a failure.
import { isInert } from "../../../src/analysis/effects/moving.js";
import type { Analysis } from "../../../src/analysis/semantics/analysis.js";
import {
  hasErrorAmongOthers,
  labelledErrorKeys,
  type Row,
  rowOf,
  rowsOf,
  taggedRowOf,
} from "../../../src/analysis/semantics/pair-types.js";
import { mayInterest } from "../../../src/analysis/semantics/quick-results.js";
import { isNever, isNullable, membersOf, statedAbsences } from "../../../src/analysis/semantics/types.js";
import type { Constant } from "../../../src/analysis/semantics/value-tests.js";
import { dottedName, isLiteral, withoutWrappers } from "../../../src/analysis/syntax/expressions.js";
import { flowOwnerOf, type Implementation, isImplementation } from "../../../src/analysis/syntax/functions.js";
import { unique } from "../../../src/collections.js";
import { ts } from "../../../src/compiler.js";
import { blocked, type Blocker, isBlocker } from "../../../src/vocabulary/blocker.js";
import { type Certainty, certaintyOf, isAtLeast, isErrorOnlyByType, leastOf, tracedCertaintyOf } from "./certainty.js";
import { callBehindSlot, isEmpty, type Literal, literalOf } from "./literals.js";
import { literalsBehind } from "./returned-pairs.js";
import {
  haveSameRoles,
  type PairEvidence,
  payloadKey,
  type Roles,
  rolesOf,
  tagFor,
  tagIn,
  type Variant,
  variantOf,
  VARIANTS,
} from "./roles.js";
import { taggedRolesOf } from "./tagged-union.js";

/** Stands for the value or the error in a template. */
export const PAYLOAD = "<payload>";
/** Stands for a zero value, such as `[]`, that is dropped and cannot be written again. */
export const DROPPED = "<dropped>";

/** How a pair is written, slot by slot: `[null, user]` is `{ 0: "null", 1: PAYLOAD }`. That `null` is a placeholder. */
export type PairTemplate = ReadonlyMap<string, string>;

export interface PairLayout extends Roles {
  readonly keys: readonly string[];
  /** The different ways in which each variant is written. */
  readonly templates: Record<Variant, readonly PairTemplate[]>;
  readonly certainty: Record<Variant, Certainty>;
  /** Whether a success can carry null or undefined outright. */
  readonly isValueOptional: boolean;
  /** The variant that a function such as `success(value)` never returns. */
  readonly neverMade?: Variant | undefined;
  /** Whether there may be no pair at all if types lie, as after an exhaustive `switch`. */
  readonly hasOpenEnd?: boolean;
}

export function mayReturnPair(analysis: Analysis, fn: Implementation): boolean {
  const { types, checker } = analysis;
  const inType = (type: ts.Type): boolean =>
    checker.isTupleType(type) || (rowOf(types, type) ?? taggedRowOf(types, type)) !== undefined;
  if (!mayInterest(types, fn, { inType, inLiterals: true })) return false;
  const result = types.resultOf(fn);
  return (
    hasErrorAmongOthers(types, result) ||
    (rowsOf(types, result) !== undefined && layoutOf(analysis, [fn]) !== undefined)
  );
}

/** Undefined for what only looks like an error pair. `stubbed` are the pairs that tests give in its place. */
export function layoutOf(
  analysis: Analysis,
  signatures: readonly ts.SignatureDeclaration[],
  stubbed: readonly Literal[] = [],
): PairLayout | Blocker | undefined {
  const { types } = analysis;
  const results = signatures.map((signature) => types.resultOf(signature));
  const rows = results.flatMap((result) => rowsOf(types, result) ?? []);
  const { literals: returned, areAll, hasOpenEnd } = literalsBehind(analysis, signatures.filter(isImplementation));
  const literals = [...returned, ...stubbed];
  const keys = unique([...rows, ...literals.map(({ entries }) => entries)].flatMap((row) => [...row.keys()])).sort();
  const labelled = results.flatMap((result) => labelledErrorKeys(types, result));
  const evidence = { types, keys, rows, literals, labelled };
  const roles = rolesOf(evidence) ?? taggedRolesOf(evidence);
  const [first] = signatures;
  if (!first) return undefined;
  if (!roles) {
    if (results.some((result) => hasErrorAmongOthers(types, result))) return blocked("extra-slots", first);
    const isExclusive =
      keys.length === 2 &&
      keys.every((key) => literals.some((literal) => isEmpty(literal, key))) &&
      literals.every((literal) => keys.filter((key) => isEmpty(literal, key)).length === 1);
    return isExclusive ? blocked("unclear-slots", first) : undefined;
  }
  const isPlain = (result: ts.Type): boolean =>
    isNever(result) || membersOf(result).every((member) => member.flags & ts.TypeFlags.Object);
  const odd = signatures.find((signature) => !isPlain(types.resultOf(signature)));
  if (odd) return blocked("loose-contract", odd);

  const layout = layoutOfLiterals(analysis, roles, evidence);
  if (isBlocker(layout)) return layout;
  const templatesOf = (variant: Variant): readonly PairTemplate[] =>
    layout.templates[variant].length > 0 ? layout.templates[variant] : [unusedTemplate(layout, variant, rows)];
  const certaintyIn = (variant: Variant): Certainty =>
    leastOf([layout.certainty[variant], areAll ? "truthy" : "typed"]);
  return {
    ...layout,
    templates: { ok: templatesOf("ok"), err: templatesOf("err") },
    certainty: { ok: certaintyIn("ok"), err: certaintyIn("err") },
    hasOpenEnd,
    neverMade: areAll ? VARIANTS.find((variant) => layout.templates[variant].length === 0) : undefined,
  };
}

function layoutOfLiterals(analysis: Analysis, roles: Roles, evidence: PairEvidence): PairLayout | Blocker {
  const { types, keys, literals } = evidence;
  const templates: Record<Variant, PairTemplate[]> = { ok: [], err: [] };
  const certainty: Record<Variant, Certainty> = { ok: "truthy", err: "truthy" };
  let isValueOptional = false;
  for (const literal of literals) {
    const variant = variantOf(roles, literal);
    const template = templateOf(analysis, roles, literal);
    const payload = literal.entries.get(payloadKey(roles, variant) ?? "");
    const type = payload ? types.of(payload) : types.checker.getUndefinedType();
    const isOptional = statedAbsences(type).length > 0;
    if (!template || (variant === "err" && roles.error && isOptional)) return blocked("value-with-error", literal.node);
    if (variant === "err" && roles.flag === undefined && payload && isErrorOnlyByType(analysis, payload))
      return blocked("value-with-error", payload, "a falsy value gets here with no error");
    if (!templates[variant].some((known) => isSameTemplate(known, template))) templates[variant].push(template);
    const sure = payload
      ? (variant === "err" || !roles.error ? tracedCertaintyOf : certaintyOf)(analysis, payload)
      : "typed";
    certainty[variant] = leastOf([certainty[variant], sure]);
    if (variant === "err") continue;
    // An Option cannot hold a found `undefined`.
    if (!roles.error && (types.possibleAbsences(type).length > 0 || !isAtLeast(sure, "typed")))
      return blocked("null-and-undefined", payload ?? literal.node, "a value that was found may itself be missing");
    isValueOptional ||= isOptional && !(payload && isValueOfOwnPair(analysis, payload));
  }
  return { ...roles, keys, templates, certainty, isValueOptional };
}

/** The placeholders that a variant has in a slot, such as `null` and `undefined` for the error slot of a success. */
export function placeholdersOf({ templates }: PairLayout, variant: Variant, key: string): string[] {
  return unique(templates[variant].map((template) => template.get(key) ?? "undefined"));
}

export function isConstant(placeholder: string): placeholder is Constant {
  return /^(null|undefined|true|false)$/.test(placeholder);
}

/** Whether a function can return another's Result as it is, because its own callers expect all that can be in it. */
export function canForward(ours: PairLayout, theirs: PairLayout): boolean {
  const covers = (variant: Variant): boolean =>
    theirs.neverMade === variant ||
    (isAtLeast(theirs.certainty[variant], ours.certainty[variant]) &&
      theirs.templates[variant].every((template) =>
        ours.templates[variant].some((known) => isSameTemplate(known, template)),
      ));
  return haveSameRoles(ours, theirs) && (ours.hasOpenEnd || !theirs.hasOpenEnd) && VARIANTS.every(covers);
}

function isSameTemplate(a: PairTemplate, b: PairTemplate): boolean {
  return [...a].join() === [...b].join();
}

/** Undefined where a slot beside the payload holds something that matters. */
function templateOf(analysis: Analysis, roles: Roles, literal: Literal): PairTemplate | undefined {
  const variant = variantOf(roles, literal);
  const template = new Map<string, string>();
  for (const [key, entry] of literal.entries) {
    const constant = key === roles.flag ? tagIn(entry) : literal.empties.get(key);
    const zero = variant === "err" && key === roles.value && !constant ? zeroValue(analysis, entry) : undefined;
    const placeholder = key === payloadKey(roles, variant) ? PAYLOAD : (constant ?? zero);
    if (placeholder === undefined) return undefined;
    template.set(key, placeholder);
  }
  return roles.flag === undefined || template.get(roles.flag) === tagFor(roles, variant) ? template : undefined;
}

/** The `0` of Go's `[0, error]`: something that is written only because the slot cannot be left empty. */
function zeroValue(analysis: Analysis, entry: ts.Expression): string | undefined {
  const { types } = analysis;
  const node = withoutWrappers(entry);
  if (isLiteral(node) && !ts.isRegularExpressionLiteral(node)) return node.getText();
  const parts = literalOf(types, node)?.entries.values();
  if (parts) return [...parts].every((part) => zeroValue(analysis, part)) ? DROPPED : undefined;
  const declaration = types.declarationOf(node);
  const isNamedZero = declaration && ts.isSourceFile(flowOwnerOf(declaration));
  const isDroppable = (isNamedZero || !declaration || callBehindSlot(types, node)) && isInert(analysis, node);
  return isDroppable || (isNamedZero && dottedName(node) === "NaN") ? DROPPED : undefined;
}

/** In `[Error | null, User | null]` the value's type keeps its null after the guard, and loses it with the conversion. */
function isValueOfOwnPair({ types }: Analysis, payload: ts.Expression): boolean {
  const call = callBehindSlot(types, payload);
  const callee = call && types.calledBy(call);
  const rows = callee && isImplementation(callee) ? rowsOf(types, types.resultOf(callee)) : undefined;
  return rows?.length === 1 && [...(rows[0]?.values() ?? [])].every(isNullable);
}

/** The template of a variant that no return statement makes, taken from the type. */
function unusedTemplate(layout: PairLayout, variant: Variant, rows: readonly Row[]): PairTemplate {
  const placeholderOf = (key: string): string => {
    if (key === payloadKey(layout, variant)) return PAYLOAD;
    if (key === layout.flag) return tagFor(layout, variant);
    return rows.flatMap((row) => row.get(key) ?? []).flatMap(statedAbsences)[0] ?? "undefined";
  };
  return new Map(layout.keys.map((key) => [key, placeholderOf(key)]));
}
