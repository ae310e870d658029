// Types that may be a failure and a value side by side: `[error, value]`, `[ok, value]`, `{ data, error }`,
// or a union that a tag tells apart: `{ status: "ok"; rows } | { status: "error"; error }`.
import { allDefined, unique } from "../../collections.js";
import { ts } from "../../compiler.js";
import { type Types, isUntyped, membersOf, presentMembers } from "./types.js";

export const FLAG_KEYS = /^(ok|success)$/;
export const VALUE_KEYS = /^(value|data|result)$/;
export const ERROR_KEYS = /^(error|err)$/;
const ROLES = [FLAG_KEYS, VALUE_KEYS, ERROR_KEYS];

/** One member of the union: the type of each slot, by index or by key. */
export type Row = ReadonlyMap<string, ts.Type>;

export function rowsOf(types: Types, type: ts.Type): Row[] | undefined {
  return conventionalRowsOf(types, type) ?? taggedRowsOf(types, type);
}

/** Of tuples, and of objects whose keys all have the usual names. */
function conventionalRowsOf(types: Types, type: ts.Type): Row[] | undefined {
  const rows = membersOf(type).map((member) => rowOf(types, member));
  const keys = new Set(rows.flatMap((row) => [...(row?.keys() ?? [])]));
  const areTuples = [...keys].every((key) => /^\d$/.test(key));
  const hasEachRoleOnce = ROLES.every((role) => [...keys].filter((key) => role.test(key)).length < 2);
  return keys.size >= 2 && (areTuples || (hasEachRoleOnce && !keys.has("0"))) ? allDefined(rows) : undefined;
}

export function rowOf(types: Types, type: ts.Type): Row | undefined {
  const { checker } = types;
  // Some helpers' pairs can be read by index and by name alike.
  const tuple = type.isIntersection() ? type.types.find((part) => checker.isTupleType(part)) : undefined;
  if (tuple) return rowOf(types, tuple);
  if (checker.isTupleType(type)) {
    const reference = type as ts.TupleTypeReference;
    const { fixedLength, elementFlags } = reference.target;
    const slots = checker.getTypeArguments(reference).slice(0, fixedLength);
    return fixedLength === elementFlags.length && fixedLength <= 3
      ? new Map(slots.map((slot, at) => [String(at), slot]))
      : undefined;
  }
  const properties = propertiesOfSmallObject(type);
  const areKnown = properties?.every(({ name }) => ROLES.some((role) => role.test(name)));
  return properties && areKnown ? rowFrom(types, properties) : undefined;
}

function propertiesOfSmallObject(type: ts.Type): ts.Symbol[] | undefined {
  const isPlainObject = type.flags & ts.TypeFlags.Object && !((type.getSymbol()?.flags ?? 0) & ts.SymbolFlags.Class);
  const properties = isPlainObject ? type.getProperties() : [];
  return properties.length > 0 && properties.length <= 3 ? properties : undefined;
}

function rowFrom({ checker }: Types, properties: readonly ts.Symbol[]): Row {
  return new Map(properties.map((property) => [property.name, checker.getTypeOfSymbol(property)]));
}

function taggedRowsOf(types: Types, type: ts.Type): Row[] | undefined {
  const rows = type.isUnion() ? type.types.map((member) => taggedRowOf(types, member)) : [];
  return rows.every((row) => row !== undefined) && tagKeyOf(types, rows) !== undefined ? rows : undefined;
}

/** A member of a union that may have a tag. */
export function taggedRowOf(types: Types, type: ts.Type): Row | undefined {
  const properties = propertiesOfSmallObject(type);
  const row = properties && rowFrom(types, properties);
  return row && [...row.values()].some((slot) => tagOf(types, slot)) ? row : undefined;
}

/** The key at which every row has one of the same two constants. */
export function tagKeyOf(types: Types, rows: readonly Row[]): string | undefined {
  const keys = [...(rows[0]?.keys() ?? [])].filter((key) => {
    const tags = new Set(rows.map((row) => tagOf(types, row.get(key))));
    return tags.size === 2 && !tags.has(undefined);
  });
  return keys.find((key) => /^(true|false)$/.test(tagOf(types, rows[0]?.get(key)) ?? "")) ?? keys[0];
}

/** A constant type as code: `true`, `false`, or a word in double quotes. */
export function tagOf({ checker }: Types, slot: ts.Type | undefined): string | undefined {
  if (!slot || slot.flags & ts.TypeFlags.EnumLiteral) return undefined;
  if (slot.flags & ts.TypeFlags.BooleanLiteral) return checker.typeToString(slot);
  return slot.isStringLiteral() && /^[\w -]+$/.test(slot.value) ? `"${slot.value}"` : undefined;
}

export function isErrorType(type: ts.Type): boolean {
  const isError = (member: ts.Type): boolean => {
    const name = (member.aliasSymbol ?? member.getSymbol())?.name ?? "";
    const isNamedSo =
      member.flags & ts.TypeFlags.TypeParameter
        ? /^(E|T?Err\w*)$/.test(name)
        : /(Error|Exception|Failure|Problem)$/.test(name);
    return isNamedSo || (member.getProperty("message") !== undefined && member.getProperty("stack") !== undefined);
  };
  const members = presentMembers(type);
  return /(Error|Failure)$/.test(type.aliasSymbol?.name ?? "") || (members.length > 0 && members.every(isError));
}

/** The tuple slots that are labelled as the error. */
export function labelledErrorKeys({ checker }: Types, type: ts.Type): string[] {
  return membersOf(type).flatMap((member) => {
    const labels = checker.isTupleType(member)
      ? ((member as ts.TupleTypeReference).target.labeledElementDeclarations ?? [])
      : [];
    return labels.flatMap((label, at) =>
      label && /^(err|error|failure)$/i.test(label.name.getText()) ? String(at) : [],
    );
  });
}

/** From the type alone: one slot is an error that can be absent, or a flag that tells the members apart. */
export function looksLikePair(types: Types, type: ts.Type): boolean {
  const rows = conventionalRowsOf(types, type);
  if (!rows) return false;
  const labelled = labelledErrorKeys(types, type);
  const keys = unique(rows.flatMap((row) => [...row.keys()]));
  const canBeEmpty = (key: string): boolean =>
    rows.some((row) => types.possibleAbsences(row.get(key) ?? types.checker.getUndefinedType()).length > 0);
  const holdsError = (key: string): boolean =>
    ERROR_KEYS.test(key) ||
    labelled.includes(key) ||
    rows.some((row) => isErrorType(row.get(key) ?? types.checker.getNeverType()));
  const isFlag = (key: string): boolean =>
    rows.length > 1 && rows.every((row) => (row.get(key)?.flags ?? 0) & ts.TypeFlags.BooleanLiteral);
  const isCaught = (key: string): boolean =>
    rows.length > 1 && rows.some((row) => isUntyped(row.get(key) ?? types.checker.getNeverType()));
  return keys.some(
    (key) =>
      ((key === "0" || FLAG_KEYS.test(key)) && isFlag(key)) ||
      ((holdsError(key) || isCaught(key)) && keys.every(canBeEmpty)),
  );
}

/** A tuple of three or more, such as `[logs, error, value]`, in which one slot is an error or else empty. */
export function hasErrorAmongOthers(types: Types, type: ts.Type): boolean {
  const { checker } = types;
  if (!membersOf(type).every((member) => checker.isTupleType(member))) return false;
  const rows = membersOf(type).map((member) => checker.getTypeArguments(member as ts.TypeReference));
  const width = Math.max(...rows.map(({ length }) => length));
  const isErrorSlot = (at: number): boolean => {
    const slots = rows.map((row) => row[at] ?? checker.getUndefinedType());
    const isError = slots.some(isErrorType) || labelledErrorKeys(types, type).includes(String(at));
    return isError && slots.some((slot) => types.possibleAbsences(slot).length > 0);
  };
  return width > 2 && Array.from({ length: width }, (_, at) => at).some(isErrorSlot);
}
