// Which slot of a pair is which. Decided from types and return statements, never from the function's name.
import {
  type Row,
  ERROR_KEYS,
  FLAG_KEYS,
  VALUE_KEYS,
  isErrorType,
} from "../../../src/analysis/semantics/pair-types.js";
import { type Types, isUntyped, presentMembers } from "../../../src/analysis/semantics/types.js";
import { isCaughtValue } from "../../../src/analysis/semantics/variables.js";
import { booleanOf, withoutWrappers } from "../../../src/analysis/syntax/expressions.js";
import { ts } from "../../../src/compiler.js";
import { type Literal, isEmpty } from "./literals.js";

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

export function rolesOf(
  types: Types,
  keys: readonly string[],
  rows: readonly Row[],
  literals: readonly Literal[],
  labelled: readonly string[],
): Roles | undefined {
  const flag = keys.find((key) => key === "0" || FLAG_KEYS.test(key));
  const isFlag =
    flag !== undefined &&
    rows.length > 0 &&
    rows.every((row) => (row.get(flag)?.flags ?? 0) & ts.TypeFlags.BooleanLike);
  if (!keys.includes("0")) {
    const roles = {
      flag,
      value: keys.find((key) => VALUE_KEYS.test(key)),
      error: keys.find((key) => ERROR_KEYS.test(key)),
    };
    const isComplete = keys.length === Object.values(roles).filter(Boolean).length && (flag === undefined || isFlag);
    return isComplete &&
      (roles.error !== undefined || flaggedRoles(types, flag ?? "", keys, rows, literals)?.error === undefined)
      ? roles
      : undefined;
  }
  const flagged = isFlag ? flaggedRoles(types, flag, keys, rows, literals) : undefined;
  // In Go's `(bool, error)` a `false` without an error is a value.
  const isAnswer = (literal: Literal): boolean =>
    flagged?.error !== undefined && variantOf(flagged, literal) === "err" && isEmpty(literal, flagged.error);
  if (keys.length !== 2 || (flagged && !literals.some(isAnswer))) return flagged;
  const [first = 0, second = 0] = keys.map((key) => errorEvidence(types, key, rows, literals, labelled));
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
    rows.every((row) => presentMembers(row.get(value) ?? types.checker.getNeverType()).length === 0);
  return { flag: undefined, error, value: isValueless ? undefined : value };
}

function flaggedRoles(
  types: Types,
  flag: string,
  keys: readonly string[],
  rows: readonly Row[],
  literals: readonly Literal[],
): Roles | undefined {
  const flags = literals.map(({ entries, node }) => booleanOf(entries.get(flag) ?? node));
  const isDiscriminated =
    rows.length > 1 && rows.every((row) => (row.get(flag)?.flags ?? 0) & ts.TypeFlags.BooleanLiteral);
  if (flags.includes(undefined) || !(isDiscriminated || (flags.includes(true) && flags.includes(false))))
    return undefined;
  const filledWhen = (outcome: boolean): string[] =>
    keys.filter((key) => {
      const inRows =
        isDiscriminated &&
        rows.some(
          (row) =>
            types.checker.typeToString(row.get(flag) ?? types.checker.getNeverType()) === String(outcome) &&
            presentMembers(row.get(key) ?? types.checker.getNeverType()).length > 0,
        );
      return (
        key !== flag && (inRows || literals.some((literal, at) => flags[at] === outcome && !isEmpty(literal, key)))
      );
    });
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

function errorEvidence(
  types: Types,
  key: string,
  rows: readonly Row[],
  literals: readonly Literal[],
  labelled: readonly string[],
): number {
  const filled = literals
    .flatMap((literal) => (isEmpty(literal, key) ? [] : (literal.entries.get(key) ?? [])))
    .map(withoutWrappers);
  const isTyped =
    rows.some((row) => isErrorType(row.get(key) ?? types.checker.getNeverType())) ||
    filled.some((entry) => !isUntyped(types.of(entry)) && isErrorType(types.of(entry)));
  const isMessage =
    filled.length > 0 && filled.every((entry) => ts.isStringLiteralLike(entry) || ts.isTemplateExpression(entry));
  const isOneOfTwo = literals.every((literal) => isEmpty(literal, "0") !== isEmpty(literal, "1"));
  return (
    (labelled.includes(key) ? 8 : 0) +
    (filled.some((entry) => isCaughtValue(types, entry)) ? 4 : 0) +
    (isTyped ? 2 : 0) +
    (isMessage && isOneOfTwo ? 1 : 0)
  );
}
