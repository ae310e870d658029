import { presentMembers } from "../analysis/semantics/types.js";
import { ts } from "../compiler.js";
import { isMarkupType } from "../frameworks/index.js";

const { TypeFlags } = ts;
const JSON_PARTS = [TypeFlags.String, TypeFlags.Number, TypeFlags.BooleanLiteral, TypeFlags.Object];

/** In something to render, and in any JSON value, null is one of the values and not the lack of one. */
export function hasNullAsValue(type: ts.Type): boolean {
  const members = presentMembers(type);
  return members.some(isMarkupType) || JSON_PARTS.every((part) => members.some(({ flags }) => flags & part));
}
