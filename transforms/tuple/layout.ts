// Which slot of a pair is which. Decided from types and return statements, never from the function's name.
import type { Analysis } from "../../src/analysis/semantics/analysis.js";
import {
  type Row,
  ERROR_KEYS,
  FLAG_KEYS,
  VALUE_KEYS,
  isErrorType,
  labelledErrorKeys,
  rowOf,
  rowsOf,
} from "../../src/analysis/semantics/pair-types.js";
import { mayInterest } from "../../src/analysis/semantics/quick-results.js";
import {
  type Types,
  isNever,
  isUntyped,
  membersOf,
  presentMembers,
  statedAbsences,
} from "../../src/analysis/semantics/types.js";
import type { Constant } from "../../src/analysis/semantics/value-tests.js";
import { absenceOf, booleanOf, isMethodCall, withoutWrappers } from "../../src/analysis/syntax/expressions.js";
import { type Implementation, isImplementation } from "../../src/analysis/syntax/functions.js";
import { remember, unique } from "../../src/collections.js";
import { ts } from "../../src/compiler.js";
import { type Blocker, blocked } from "../../src/vocabulary/blocker.js";
import { type Cells, type ReturnedPairs, returnedPairsOf } from "./returned-pairs.js";

export type Variant = "ok" | "err";

export interface Roles {
  readonly flag: string | undefined;
  readonly value: string | undefined;
  /** Missing for `[found, value]`, which becomes an Option. It may be the same slot as the value. */
  readonly error: string | undefined;
}

export interface Layout extends Roles {
  readonly keys: readonly string[];
  /** What each slot that is not the payload holds, in each variant. */
  readonly fills: Record<Variant, Map<string, Set<Constant>>>;
  /** Whether a success can carry null or undefined: outright, or through `any` or a type parameter. */
  readonly valueAbsence: "stated" | "possible" | "never";
}

type Literal = ReturnedPairs["literals"][number];

export function mayReturnPair(analysis: Analysis, fn: Implementation): boolean {
  const { types } = analysis;
  const inType = (type: ts.Type): boolean => rowOf(types, type) !== undefined;
  return (
    mayInterest(types, fn, { inType, inLiterals: true }) &&
    rowsOf(types, types.resultOf(fn)) !== undefined &&
    layoutOf(analysis, [fn]) !== undefined
  );
}

/** Undefined for what only looks like an error pair. */
export function layoutOf(
  analysis: Analysis,
  signatures: readonly ts.SignatureDeclaration[],
): Layout | Blocker | undefined {
  const { types } = analysis;
  const results = signatures.map((signature) => types.resultOf(signature));
  const odd = signatures.find(
    (_, at) =>
      results[at] &&
      !isNever(results[at]) &&
      !membersOf(results[at]).every((member) => member.flags & ts.TypeFlags.Object),
  );
  const rows = results.flatMap((result) => rowsOf(types, result) ?? []);
  const literals = literalsBehind(analysis, signatures.filter(isImplementation));
  const keys = unique([...rows, ...literals.map(({ cells }) => cells)].flatMap((row) => [...row.keys()])).sort();
  const roles = rolesOf(
    types,
    keys,
    rows,
    literals,
    results.flatMap((result) => labelledErrorKeys(types, result)),
  );
  if (!roles) {
    const isExclusive =
      keys.length === 2 &&
      keys.every((key) => literals.some(({ cells }) => isEmpty(cells, key))) &&
      literals.every(({ cells }) => keys.filter((key) => isEmpty(cells, key)).length === 1);
    return isExclusive && signatures[0] ? blocked("unclear-slots", signatures[0]) : undefined;
  }
  if (odd) return blocked("loose-contract", odd);

  const fills: Layout["fills"] = { ok: new Map(), err: new Map() };
  const values: ts.Type[] = [];
  for (const { node, cells } of literals) {
    const variant = variantOf(roles, cells);
    const payload = cells.get(payloadKey(roles, variant) ?? "");
    for (const key of keys.filter((other) => other !== payloadKey(roles, variant))) {
      const fill = key === roles.flag ? booleanOf(cells.get(key) ?? node) : constantIn(cells, key);
      if (fill === undefined) return blocked("value-with-error", node);
      remember(fills[variant], key, () => new Set<Constant>()).add(`${fill}`);
    }
    const type = payload ? types.of(payload) : types.checker.getUndefinedType();
    if (variant === "ok") values.push(type);
    else if (roles.error && statedAbsences(type).length > 0) return blocked("value-with-error", node);
  }
  const isPossible = values.some((type) => types.possibleAbsences(type).length > 0);
  const valueAbsence = values.some((type) => statedAbsences(type).length > 0)
    ? "stated"
    : isPossible
      ? "possible"
      : "never";
  // An Option cannot hold a found `undefined`.
  if (!roles.error && isPossible) return signatures[0] && blocked("null-and-undefined", signatures[0]);
  for (const variant of ["ok", "err"] as const) {
    for (const key of keys)
      if (!fills[variant].has(key)) fills[variant].set(key, new Set(unusedFill(roles, variant, key, rows)));
  }
  return { ...roles, keys, fills, valueAbsence };
}

/** For a variant that no return makes. */
function unusedFill({ flag }: Roles, variant: Variant, key: string, rows: readonly Row[]): Constant[] {
  if (key === flag) return [variant === "ok" ? "true" : "false"];
  return [rows.flatMap((row) => row.get(key) ?? []).flatMap(statedAbsences)[0] ?? "undefined"];
}

export function payloadKey({ value, error }: Roles, variant: Variant): string | undefined {
  return variant === "ok" ? value : error;
}

export function variantOf({ flag, error }: Roles, cells: Cells): Variant {
  const told = flag === undefined ? undefined : cells.get(flag);
  return (told ? booleanOf(told) : isEmpty(cells, error ?? "")) ? "ok" : "err";
}

function constantIn(cells: Cells, key: string): Constant | undefined {
  const cell = cells.get(key);
  return cell ? absenceOf(cell) : "undefined";
}

const isEmpty = (cells: Cells, key: string): boolean => constantIn(cells, key) !== undefined;

/** The functions' own literals and those of the functions whose pairs they pass on. */
function literalsBehind(analysis: Analysis, implementations: readonly Implementation[]): Literal[] {
  const { types, checker } = analysis;
  const pending = new Set(implementations);
  const literals: Literal[] = [];
  for (const fn of pending) {
    const returned = returnedPairsOf(analysis, fn);
    literals.push(...returned.literals);
    for (const other of returned.others.filter(ts.isExpression)) {
      const value = withoutWrappers(types.constantBehind(other) ?? other);
      const call = ts.isAwaitExpression(value) ? value.expression : value;
      const callee = ts.isCallExpression(call) ? checker.getResolvedSignature(call)?.declaration : undefined;
      if (callee && isImplementation(callee)) pending.add(callee);
    }
  }
  return literals;
}

function rolesOf(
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
  if (isFlag) return flaggedRoles(types, flag, keys, rows, literals);
  if (keys.length !== 2) return undefined;
  const [first = 0, second = 0] = keys.map((key) => errorEvidence(types, key, rows, literals, labelled));
  const [error, value] = first > second ? ["0", "1"] : ["1", "0"];
  const canSucceed = rows.some(
    (row) => types.possibleAbsences(row.get(error) ?? types.checker.getUndefinedType()).length > 0,
  );
  return first !== second && canSucceed ? { flag: undefined, error, value } : undefined;
}

function flaggedRoles(
  types: Types,
  flag: string,
  keys: readonly string[],
  rows: readonly Row[],
  literals: readonly Literal[],
): Roles | undefined {
  const flags = literals.map(({ cells, node }) => booleanOf(cells.get(flag) ?? node));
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
        key !== flag && (inRows || literals.some(({ cells }, at) => flags[at] === outcome && !isEmpty(cells, key)))
      );
    });
  const [[value, ...moreValues], [error, ...moreErrors]] = [filledWhen(true), filledWhen(false)];
  if (moreValues.length + moreErrors.length > 0 || (value ?? error) === undefined) return undefined;
  // `[true, a]` and `[false, b]` in one slot are a state and its companion, unless the types tell the two apart.
  const isShared =
    value === error &&
    !isDiscriminated &&
    !literals.some(({ cells, node }, at) => !flags[at] && isErrorType(types.of(cells.get(error ?? "") ?? node)));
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
    .flatMap(({ cells }) => (isEmpty(cells, key) ? [] : (cells.get(key) ?? [])))
    .map(withoutWrappers);
  const isTyped =
    rows.some((row) => isErrorType(row.get(key) ?? types.checker.getNeverType())) ||
    filled.some((cell) => !isUntyped(types.of(cell)) && isErrorType(types.of(cell)));
  const isMessage =
    filled.length > 0 && filled.every((cell) => ts.isStringLiteralLike(cell) || ts.isTemplateExpression(cell));
  const isOneOfTwo = literals.every(({ cells }) => isEmpty(cells, "0") !== isEmpty(cells, "1"));
  return (
    (labelled.includes(key) ? 8 : 0) +
    (filled.some((cell) => isCaughtValue(types, cell)) ? 4 : 0) +
    (isTyped ? 2 : 0) +
    (isMessage && isOneOfTwo ? 1 : 0)
  );
}

function isCaughtValue(types: Types, cell: ts.Expression): boolean {
  const declaration = ts.isIdentifier(cell) ? types.symbolOf(cell)?.valueDeclaration : undefined;
  if (!declaration || ts.isCatchClause(declaration.parent)) return declaration !== undefined;
  const call = declaration.parent.parent;
  return (
    ts.isParameter(declaration) &&
    isMethodCall(call, /^(then|catch)$/) &&
    call.arguments[call.expression.name.text === "catch" ? 0 : 1] === declaration.parent
  );
}
