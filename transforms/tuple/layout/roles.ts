// Which slot of a pair is which. Decided from types and return statements, never from the function's name.
import {
  ERROR_KEYS,
  FLAG_KEYS,
  isErrorType,
  type Row,
  VALUE_KEYS,
} from "../../../src/analysis/semantics/pair-types.js";
import { type Types, isUntyped, presentMembers } from "../../../src/analysis/semantics/types.js";
import { isCaughtValue } from "../../../src/analysis/semantics/variables.js";
import { booleanOf, withoutWrappers } from "../../../src/analysis/syntax/expressions.js";
import { ts } from "../../../src/compiler.js";
import { areMessages, filledEntries, isEmpty, type Literal } from "./literals.js";

export type Variant = "ok" | "err";

export const VARIANTS = ["ok", "err"] as const;

export interface Roles {
  readonly flag: string | undefined;
  /** What the flag holds in each variant, as code, where that is not `true` for a success and `false` for a failure. */
  readonly tags?: Record<Variant, string> | undefined;
  readonly value: string | undefined;
  /** Missing for `[found, value]`, which becomes an Option. It may be the same slot as the value. */
  readonly error: string | undefined;
}

export function otherThan(variant: Variant): Variant {
  return variant === "ok" ? "err" : "ok";
}

export function payloadKey({ value, error }: Roles, variant: Variant): string | undefined {
  return variant === "ok" ? value : error;
}

export function tagFor({ tags }: Roles, variant: Variant): string {
  return tags?.[variant] ?? String(variant === "ok");
}

/** Whether the flag is a word, as in `status: "ok"`, and not a boolean. */
export function hasWordTags(roles: Roles): boolean {
  return tagFor(roles, "ok").startsWith('"');
}

/** A constant in the notation of `tags`. */
export function tagIn(expression: ts.Expression): string | undefined {
  const node = withoutWrappers(expression);
  return ts.isStringLiteralLike(node) ? `"${node.text}"` : booleanOf(node)?.toString();
}

export function variantOf(roles: Roles, literal: Literal): Variant {
  const flag = roles.flag === undefined ? undefined : literal.entries.get(roles.flag);
  return (flag ? tagIn(flag) === tagFor(roles, "ok") : isEmpty(literal, roles.error ?? "")) ? "ok" : "err";
}

export function haveSameRoles(a: Roles, b: Roles): boolean {
  const haveSameTags = VARIANTS.every((variant) => tagFor(a, variant) === tagFor(b, variant));
  return a.flag === b.flag && a.value === b.value && a.error === b.error && haveSameTags;
}

/** All that shows what a family's pairs are like. */
export interface PairEvidence {
  readonly types: Types;
  readonly keys: readonly string[];
  /** The members of the return types. */
  readonly rows: readonly Row[];
  readonly literals: readonly Literal[];
  /** The slots that a tuple's label calls the error. */
  readonly labelled: readonly string[];
}

export function rolesOf(evidence: PairEvidence): Roles | undefined {
  const { types, keys, rows, literals } = evidence;
  const flag = keys.find((key) => key === "0" || FLAG_KEYS.test(key));
  const isFlag =
    flag !== undefined &&
    rows.length > 0 &&
    rows.every((row) => (row.get(flag)?.flags ?? 0) & ts.TypeFlags.BooleanLike);
  if (!keys.includes("0")) {
    const [value, error] = [VALUE_KEYS, ERROR_KEYS].map((names) => keys.find((key) => names.test(key)));
    const isComplete = keys.length === [flag, value, error].filter(Boolean).length && (flag === undefined || isFlag);
    if (!isComplete || (error === undefined && flaggedRoles(evidence, flag ?? "")?.error !== undefined))
      return undefined;
    return { flag, value, error };
  }
  const flagged = isFlag ? flaggedRoles(evidence, flag) : undefined;
  // In Go's `(bool, error)` a `false` without an error is a value.
  const isAnswer = (literal: Literal): boolean =>
    flagged?.error !== undefined && variantOf(flagged, literal) === "err" && isEmpty(literal, flagged.error);
  if (keys.length !== 2 || (flagged && !literals.some(isAnswer))) return flagged;
  const [first = 0, second = 0] = keys.map((key) => errorScore(evidence, key));
  const [error, value] = first > second ? ["0", "1"] : ["1", "0"];
  const canSucceed = rows.some(
    (row) => types.possibleAbsences(row.get(error) ?? types.checker.getUndefinedType()).length > 0,
  );
  if (first === second || !canSucceed) return flagged;
  // A success that is always `[null, null]`, where the type offers nothing more, has no value.
  const successes = literals.filter((literal) => isEmpty(literal, error));
  const isValueless =
    successes.length > 0 &&
    successes.every(({ empties }) => empties.get(value) === "null") &&
    !rows.some((row) => canHold(row, value));
  return { flag: undefined, error, value: isValueless ? undefined : value };
}

function flaggedRoles({ types, keys, rows, literals }: PairEvidence, flag: string): Roles | undefined {
  const flags = literals.map(({ entries, node }) => booleanOf(entries.get(flag) ?? node));
  const isDiscriminated =
    rows.length > 1 && rows.every((row) => (row.get(flag)?.flags ?? 0) & ts.TypeFlags.BooleanLiteral);
  if (flags.includes(undefined) || !(isDiscriminated || (flags.includes(true) && flags.includes(false))))
    return undefined;
  const filledWhen = (outcome: boolean): string[] => {
    const hasOutcome = (row: Row): boolean =>
      types.checker.typeToString(row.get(flag) ?? types.checker.getNeverType()) === String(outcome);
    const theirRows = isDiscriminated ? rows.filter(hasOutcome) : [];
    const theirLiterals = literals.filter((_, at) => flags[at] === outcome);
    const isFilled = (key: string): boolean =>
      theirRows.some((row) => canHold(row, key)) || filledEntries(theirLiterals, key).length > 0;
    return keys.filter((key) => key !== flag && isFilled(key));
  };
  const [[value, ...moreValues], [error, ...moreErrors]] = [filledWhen(true), filledWhen(false)];
  if (moreValues.length + moreErrors.length > 0 || (value ?? error) === undefined) return undefined;
  // `[isOpen, label]` is no error pair. One slot for both variants counts only if the type is a union, or the failure
  // is an error.
  const isShared =
    value === error &&
    !isDiscriminated &&
    !literals.some(({ entries, node }, at) => !flags[at] && isErrorType(types.of(entries.get(error ?? "") ?? node)));
  return isShared ? undefined : { flag, value, error };
}

/** How strongly the slot looks like the error. */
function errorScore({ types, rows, literals, labelled }: PairEvidence, key: string): number {
  const filled = filledEntries(literals, key).map(withoutWrappers);
  const isTyped =
    rows.some((row) => isErrorType(row.get(key) ?? types.checker.getNeverType())) ||
    filled.some((entry) => !isUntyped(types.of(entry)) && isErrorType(types.of(entry)));
  const isOneOfTwo = literals.every((literal) => isEmpty(literal, "0") !== isEmpty(literal, "1"));
  return (
    (labelled.includes(key) ? 8 : 0) +
    (filled.some((entry) => isCaughtValue(types, entry)) ? 4 : 0) +
    (isTyped ? 2 : 0) +
    (areMessages(filled) && isOneOfTwo ? 1 : 0)
  );
}

/** Whether the slot's type admits more than null and undefined. */
export function canHold(row: Row, key: string | undefined): boolean {
  const slot = row.get(key ?? "");
  return slot !== undefined && presentMembers(slot).length > 0;
}
