// [Error, null] | [null, number]   ->   Result<number, Error>
import { type Row, rowsOf, tagOf } from "../../../src/analysis/semantics/pair-types.js";
import { type Types, isAbsent, isUntyped, membersOf, presentMembers } from "../../../src/analysis/semantics/types.js";
import {
  isAbsentTypeNode,
  nameOf,
  unionMembers,
  withoutTypeParentheses,
} from "../../../src/analysis/syntax/functions.js";
import { unique } from "../../../src/collections.js";
import { ts } from "../../../src/compiler.js";
import { type Code, joined, sequence } from "../../../src/edit/code.js";
import { typeText } from "../../../src/edit/type-text.js";
import type { FilePlan } from "../../../src/plan/file-plan.js";
import type { PairLayout } from "./layout.js";
import { type Roles, type Variant, payloadKey } from "./roles.js";

/** Whether a member of the pair's type can be this variant. */
function admits(types: Types, roles: Roles, row: Row, variant: Variant): boolean {
  const { flag, error, value } = roles;
  const slot = (key: string | undefined): ts.Type => row.get(key ?? "") ?? types.checker.getUndefinedType();
  if (roles.tags) return tagOf(types, slot(flag)) === roles.tags[variant];
  if (flag !== undefined)
    return types.checker.isTypeAssignableTo(
      variant === "ok" ? types.checker.getTrueType() : types.checker.getFalseType(),
      slot(flag),
    );
  const isAlwaysEmpty = (key: string | undefined): boolean => presentMembers(slot(key)).length === 0;
  if (variant === "err") return !isAlwaysEmpty(error);
  return (
    isAlwaysEmpty(error) ||
    (membersOf(slot(error)).some((member) => isAbsent(member) || isUntyped(member)) &&
      (value === undefined || !isAlwaysEmpty(value)))
  );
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

export function containerType(
  plan: FilePlan,
  layout: PairLayout,
  pair: ts.Type,
  at: ts.Node,
  written: ts.TypeNode | undefined,
): Code | undefined {
  const { types } = plan.analysis;
  const keepsAbsent = (variant: Variant): boolean =>
    variant === "ok" && (isDiscriminated(types, layout, pair) || layout.isValueOptional);
  const typeOf = (variant: Variant): Code | undefined => {
    const nodes =
      written &&
      writtenSlots(types, layout, written, variant)?.filter((node) => keepsAbsent(variant) || !isAbsentTypeNode(node));
    const distinct = nodes?.filter(
      (node, index) => nodes.findIndex((other) => other.getText() === node.getText()) === index,
    );
    if (distinct?.length)
      return joined(
        distinct.map((node) =>
          distinct.length > 1 && ts.isFunctionTypeNode(node)
            ? sequence(["(", plan.editor.code(node), ")"])
            : plan.editor.code(node),
        ),
        " | ",
      );
    const parts = unique(
      payloadTypes(types, layout, pair, variant).flatMap((type) =>
        keepsAbsent(variant) ? type : types.presentParts(type),
      ),
    );
    const widened = written
      ? parts
      : unique(
          parts.map((type) =>
            type.isLiteral() && !(type.flags & ts.TypeFlags.EnumLiteral)
              ? types.checker.getBaseTypeOfLiteralType(type)
              : type,
          ),
        );
    const text =
      parts.length > 0
        ? typeText(plan.analysis, variant === "err" ? parts : widened, at)
        : variant === "ok" && layout.neverMade !== "ok"
          ? "void"
          : "never";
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
    const row = new Map(
      types
        .of(member)
        .getProperties()
        .map((property) => [property.name, types.checker.getTypeOfSymbol(property)]),
    );
    if (slot && ts.isTypeNode(slot) && admits(types, roles, row, variant)) slots.push(...unionMembers(slot));
  }
  return slots;
}
