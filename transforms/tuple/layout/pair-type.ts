// [Error, null] | [null, number]   ->   Result<number, Error>
import { type Row, rowsOf, tagOf } from "../../../src/analysis/semantics/pair-types.js";
import { type Types, isAbsent, isUntyped, membersOf } from "../../../src/analysis/semantics/types.js";
import {
  isAbsentTypeNode,
  nameOf,
  unionMembers,
  withoutTypeParentheses,
} from "../../../src/analysis/syntax/functions.js";
import { unique } from "../../../src/collections.js";
import { ts } from "../../../src/compiler.js";
import { type Code, code, joined, sequence } from "../../../src/edit/code.js";
import { typeText } from "../../../src/edit/type-text.js";
import type { FilePlan } from "../../../src/plan/file-plan.js";
import type { PairLayout } from "./layout.js";
import { canHold, payloadKey, type Roles, type Variant } from "./roles.js";

/** Whether a member of the pair's type can be this variant. */
function admits(types: Types, roles: Roles, row: Row, variant: Variant): boolean {
  const { flag, error, value } = roles;
  const slot = (key: string | undefined): ts.Type => row.get(key ?? "") ?? types.checker.getUndefinedType();
  if (roles.tags) return tagOf(types, slot(flag)) === roles.tags[variant];
  const truth = variant === "ok" ? types.checker.getTrueType() : types.checker.getFalseType();
  if (flag !== undefined) return types.checker.isTypeAssignableTo(truth, slot(flag));
  if (variant === "err") return canHold(row, error);
  const mayLackError = membersOf(slot(error)).some((member) => isAbsent(member) || isUntyped(member));
  return !canHold(row, error) || (mayLackError && (value === undefined || canHold(row, value)));
}

/** The types that a variant's payload slot has. In a tuple of unions they include the other variant's null. */
export function payloadTypes(types: Types, roles: Roles, pair: ts.Type, variant: Variant): ts.Type[] {
  const rows = (rowsOf(types, pair) ?? []).filter((row) => admits(types, roles, row, variant));
  return rows.flatMap((row) => row.get(payloadKey(roles, variant) ?? "") ?? []);
}

/** Whether each member of the type is one variant or the other, so that a payload's type is exact. */
export function isDiscriminated(types: Types, roles: Roles, pair: ts.Type): boolean {
  return (rowsOf(types, pair) ?? []).every(
    (row) => admits(types, roles, row, "ok") !== admits(types, roles, row, "err"),
  );
}

/** Whether null and undefined in the payload's slot are the payload's own, and not the other variant's placeholder. */
export function keepsAbsence(types: Types, layout: PairLayout, pair: ts.Type, variant: Variant): boolean {
  return variant === "ok" && (isDiscriminated(types, layout, pair) || layout.isValueOptional);
}

export function containerType(
  plan: FilePlan,
  layout: PairLayout,
  pair: ts.Type,
  at: ts.Node,
  written: ts.TypeNode | undefined,
): Code | undefined {
  const { types } = plan.analysis;
  const widened = (type: ts.Type): ts.Type =>
    type.isLiteral() && !(type.flags & ts.TypeFlags.EnumLiteral) ? types.checker.getBaseTypeOfLiteralType(type) : type;
  const typeOf = (variant: Variant): Code | undefined => {
    const isWhole = keepsAbsence(types, layout, pair, variant);
    const slots = (written && writtenSlots(types, layout, written, variant)) ?? [];
    const nodes = slots.filter((node) => isWhole || !isAbsentTypeNode(node));
    const distinct = nodes.filter((node) => nodes.find((other) => other.getText() === node.getText()) === node);
    const spelled = (node: ts.TypeNode): Code =>
      distinct.length > 1 && ts.isFunctionTypeNode(node) ? code`(${plan.editor.code(node)})` : plan.editor.code(node);
    if (distinct.length > 0) return joined(distinct.map(spelled), " | ");

    const parts = payloadTypes(types, layout, pair, variant).flatMap((it) => (isWhole ? it : types.presentParts(it)));
    if (parts.length === 0) return sequence([variant === "ok" && layout.neverMade !== "ok" ? "void" : "never"]);
    const text = typeText(plan.analysis, unique(variant === "err" || written ? parts : parts.map(widened)), at);
    return text === undefined ? undefined : sequence([text]);
  };
  const [value, error] = [typeOf("ok"), typeOf("err")];
  return value && (layout.error === undefined ? plan.option.type(value) : error && plan.result.type(value, error));
}

/** The payload's type as the source spells it. */
function writtenSlots(types: Types, roles: Roles, written: ts.TypeNode, variant: Variant): ts.TypeNode[] | undefined {
  const key = payloadKey(roles, variant);
  const slots: ts.TypeNode[] = [];
  for (const member of unionMembers(written)) {
    const shape = ts.isTypeOperatorNode(member) ? withoutTypeParentheses(member.type) : member;
    if (!ts.isTupleTypeNode(shape) && !ts.isTypeLiteralNode(shape)) return undefined;
    const element = ts.isTupleTypeNode(shape)
      ? shape.elements[Number(key)]
      : shape.members.find((property) => nameOf(property) === key);
    const slot =
      element && (ts.isNamedTupleMember(element) || ts.isOptionalTypeNode(element) || ts.isPropertySignature(element))
        ? element.type
        : element;
    const properties = types.of(member).getProperties();
    const row = new Map(properties.map((property) => [property.name, types.checker.getTypeOfSymbol(property)]));
    if (slot && ts.isTypeNode(slot) && admits(types, roles, row, variant)) slots.push(...unionMembers(slot));
  }
  return slots;
}
