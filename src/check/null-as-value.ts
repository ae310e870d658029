import { presentMembers } from "../analysis/semantics/types.js";
import { ts } from "../compiler.js";

const { TypeFlags } = ts;
const JSON_PARTS = [TypeFlags.String, TypeFlags.Number, TypeFlags.BooleanLiteral, TypeFlags.Object];

/** What JSX gives, in React and its kin. */
function isMarkup(type: ts.Type): boolean {
  const symbol = type.getSymbol();
  const home = ts.findAncestor(symbol?.declarations?.[0], ts.isModuleDeclaration);
  return (
    /^(ReactElement|ReactPortal|VNode)$/.test(symbol?.name ?? "") ||
    (home?.name.text === "JSX" && symbol?.name === "Element")
  );
}

/** In something to render, and in any JSON value, null is one of the values and not the lack of one. */
export function hasNullAsValue(type: ts.Type): boolean {
  const members = presentMembers(type);
  return members.some(isMarkup) || JSON_PARTS.every((part) => members.some(({ flags }) => flags & part));
}
