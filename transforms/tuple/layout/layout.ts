// What a family's pairs hold, slot by slot, in a success and in a failure.
import type { Analysis } from "../../../src/analysis/semantics/analysis.js";
import { isInert } from "../../../src/analysis/semantics/evaluation.js";
import {
  type Row,
  hasErrorAmongOthers,
  labelledErrorKeys,
  rowOf,
  rowsOf,
} from "../../../src/analysis/semantics/pair-types.js";
import { mayInterest } from "../../../src/analysis/semantics/quick-results.js";
import { type Types, isNever, isNullable, membersOf, statedAbsences } from "../../../src/analysis/semantics/types.js";
import type { Constant } from "../../../src/analysis/semantics/value-tests.js";
import { booleanOf, dottedName, isLiteral, withoutWrappers } from "../../../src/analysis/syntax/expressions.js";
import { type Implementation, flowOwnerOf, isImplementation } from "../../../src/analysis/syntax/functions.js";
import { unique } from "../../../src/collections.js";
import { ts } from "../../../src/compiler.js";
import { type Blocker, blocked, isBlocker } from "../../../src/vocabulary/blocker.js";
import { type Certainty, certaintyOf, isAtLeast, isErrorOnlyByType, leastOf } from "./certainty.js";
import { type Literal, callBehindSlot, isEmpty, literalOf } from "./literals.js";
import { literalsBehind } from "./returned-pairs.js";
import { type Roles, type Variant, VARIANTS, haveSameRoles, payloadKey, rolesOf, variantOf } from "./roles.js";

/** Stands for the value or the error in a form. */
export const PAYLOAD = "<payload>";
/** Stands for a zero value, such as `[]`, that is dropped and cannot be written again. */
export const DROPPED = "<dropped>";

/** A literal pair's keys in their order, each with the text of its constant. */
export type PairForm = ReadonlyMap<string, string>;

export interface Layout extends Roles {
  readonly keys: readonly string[];
  /** The different ways in which each variant is written. */
  readonly forms: Record<Variant, readonly PairForm[]>;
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
  const inType = (type: ts.Type): boolean => checker.isTupleType(type) || rowOf(types, type) !== undefined;
  if (!mayInterest(types, fn, { inType, inLiterals: true })) return false;
  const result = types.resultOf(fn);
  return (
    hasErrorAmongOthers(types, result) ||
    (rowsOf(types, result) !== undefined && layoutOf(analysis, [fn]) !== undefined)
  );
}

/** Undefined for what only looks like an error pair. */
export function layoutOf(
  analysis: Analysis,
  signatures: readonly ts.SignatureDeclaration[],
): Layout | Blocker | undefined {
  const { types } = analysis;
  const results = signatures.map((signature) => types.resultOf(signature));
  const rows = results.flatMap((result) => rowsOf(types, result) ?? []);
  const { literals, areAll, hasOpenEnd } = literalsBehind(analysis, signatures.filter(isImplementation));
  const keys = unique([...rows, ...literals.map(({ cells }) => cells)].flatMap((row) => [...row.keys()])).sort();
  const labelled = results.flatMap((result) => labelledErrorKeys(types, result));
  const roles = rolesOf(types, keys, rows, literals, labelled);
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

  const layout = layoutOfLiterals(analysis, roles, keys, literals);
  if (isBlocker(layout)) return layout;
  const formsOf = (variant: Variant): readonly PairForm[] =>
    layout.forms[variant].length > 0 ? layout.forms[variant] : [unusedForm(layout, variant, rows)];
  const certaintyIn = (variant: Variant): Certainty =>
    leastOf([layout.certainty[variant], areAll ? "truthy" : "typed"]);
  return {
    ...layout,
    forms: { ok: formsOf("ok"), err: formsOf("err") },
    certainty: { ok: certaintyIn("ok"), err: certaintyIn("err") },
    hasOpenEnd,
    neverMade: areAll ? VARIANTS.find((variant) => layout.forms[variant].length === 0) : undefined,
  };
}

function layoutOfLiterals(
  analysis: Analysis,
  roles: Roles,
  keys: readonly string[],
  literals: readonly Literal[],
): Layout | Blocker {
  const { types } = analysis;
  const forms: Record<Variant, PairForm[]> = { ok: [], err: [] };
  const certainty: Record<Variant, Certainty> = { ok: "truthy", err: "truthy" };
  let isValueOptional = false;
  for (const literal of literals) {
    const variant = variantOf(roles, literal);
    const form = formOf(types, roles, literal);
    const payload = literal.cells.get(payloadKey(roles, variant) ?? "");
    const type = payload ? types.of(payload) : types.checker.getUndefinedType();
    const isOptional = statedAbsences(type).length > 0;
    if (!form || (variant === "err" && roles.error && isOptional)) return blocked("value-with-error", literal.node);
    if (variant === "err" && roles.flag === undefined && payload && isErrorOnlyByType(analysis, payload))
      return blocked("value-with-error", payload, "a falsy value gets here with no error");
    if (!forms[variant].some((known) => isSameForm(known, form))) forms[variant].push(form);
    const sure = payload ? certaintyOf(analysis, payload) : "typed";
    certainty[variant] = leastOf([certainty[variant], sure]);
    if (variant === "err") continue;
    // An Option cannot hold a found `undefined`.
    if (!roles.error && (types.possibleAbsences(type).length > 0 || !isAtLeast(sure, "typed")))
      return blocked("null-and-undefined", payload ?? literal.node, "a value that was found may itself be missing");
    isValueOptional ||= isOptional && !(payload && isValueOfOwnPair(analysis, payload));
  }
  const { flag, value, error } = roles;
  return { flag, value, error, keys, forms, certainty, isValueOptional };
}

/** What a slot that is not the payload can hold in a variant. */
export function fillsOf({ forms }: Layout, variant: Variant, key: string): string[] {
  return unique(forms[variant].map((form) => form.get(key) ?? "undefined"));
}

export function isConstant(fill: string): fill is Constant {
  return /^(null|undefined|true|false)$/.test(fill);
}

/** Whether our callers are ready for everything that the other function's pairs can hold. */
export function takesIn(ours: Layout, theirs: Layout): boolean {
  const covers = (variant: Variant): boolean =>
    theirs.neverMade === variant ||
    (isAtLeast(theirs.certainty[variant], ours.certainty[variant]) &&
      theirs.forms[variant].every((form) => ours.forms[variant].some((known) => isSameForm(known, form))));
  return haveSameRoles(ours, theirs) && (ours.hasOpenEnd || !theirs.hasOpenEnd) && VARIANTS.every(covers);
}

function isSameForm(a: PairForm, b: PairForm): boolean {
  return [...a].join() === [...b].join();
}

/** Undefined where a slot beside the payload holds something that matters. */
function formOf(types: Types, roles: Roles, literal: Literal): PairForm | undefined {
  const variant = variantOf(roles, literal);
  const form = new Map<string, string>();
  for (const [key, cell] of literal.cells) {
    const constant = key === roles.flag ? booleanOf(cell)?.toString() : literal.empties.get(key);
    const zero = variant === "err" && key === roles.value && !constant ? zeroValue(types, cell) : undefined;
    const fill = key === payloadKey(roles, variant) ? PAYLOAD : (constant ?? zero);
    if (fill === undefined) return undefined;
    form.set(key, fill);
  }
  return roles.flag === undefined || form.has(roles.flag) ? form : undefined;
}

/** The `0` of Go's `[0, error]`: something that is written only because the slot cannot be left empty. */
function zeroValue(types: Types, cell: ts.Expression): string | undefined {
  const node = withoutWrappers(cell);
  if (isLiteral(node) && !ts.isRegularExpressionLiteral(node)) return node.getText();
  const parts = literalOf(types, node)?.cells.values();
  if (parts) return [...parts].every((part) => zeroValue(types, part)) ? DROPPED : undefined;
  const declaration = ts.isIdentifier(node) ? types.symbolOf(node)?.valueDeclaration : undefined;
  const isNamedZero = declaration && ts.isSourceFile(flowOwnerOf(declaration));
  const isDroppable = (isNamedZero || !declaration || callBehindSlot(types, node)) && isInert(types, node);
  return isDroppable || (isNamedZero && dottedName(node) === "NaN") ? DROPPED : undefined;
}

/** In `[Error | null, User | null]` the value's type keeps its null after the guard, and loses it with the conversion. */
function isValueOfOwnPair({ types }: Analysis, payload: ts.Expression): boolean {
  const call = callBehindSlot(types, payload);
  const callee = call && types.calledBy(call);
  const rows = callee && isImplementation(callee) ? rowsOf(types, types.resultOf(callee)) : undefined;
  return rows?.length === 1 && [...(rows[0]?.values() ?? [])].every(isNullable);
}

/** For a variant that no return makes. */
function unusedForm(layout: Layout, variant: Variant, rows: readonly Row[]): PairForm {
  const fillOf = (key: string): string => {
    if (key === payloadKey(layout, variant)) return PAYLOAD;
    if (key === layout.flag) return String(variant === "ok");
    return rows.flatMap((row) => row.get(key) ?? []).flatMap(statedAbsences)[0] ?? "undefined";
  };
  return new Map(layout.keys.map((key) => [key, fillOf(key)]));
}
