// Whether a function's result is nullable. Most annotations settle that without the checker.
import { isUnresolvedType, ts } from "../compiler.js";
import {
  isAbsentTypeNode,
  isImplementation,
  promisedTypeNode,
  returnedExpressions,
  unionMembers,
} from "./functions.js";
import { type Types, isNullable } from "./types.js";

export function returnsNullable(types: Types, signature: ts.SignatureDeclaration): boolean {
  if (isImplementation(signature) && signature.asteriskToken) return false;
  const { type } = signature;
  if (
    type
      ? isPlainlyPresent(types, promisedTypeNode(type) ?? type)
      : !isImplementation(signature) || returnedExpressions(signature).length === 0
  )
    return false;
  return isNullable(types.resultOf(signature));
}

/** Resolving a generic type costs far more than resolving its name, and a class or an interface is never nullable. */
function isPlainlyPresent(types: Types, type: ts.TypeNode): boolean {
  if (ts.isTypeReferenceNode(type)) {
    const symbol = types.checker.getSymbolAtLocation(type.typeName);
    const original = symbol && types.original(symbol);
    return original !== undefined && !(original.flags & ts.SymbolFlags.TypeAlias) && original.name !== "Promise";
  }
  const isShape =
    ts.isArrayTypeNode(type) || ts.isTupleTypeNode(type) || ts.isTypeLiteralNode(type) || ts.isFunctionTypeNode(type);
  return isShape || ts.isTypePredicateNode(type) || ts.isThisTypeNode(type) || ts.isToken(type);
}

/** `Missing | null`, which the checker knows only as `any`. */
export function hasUnresolvedNullableType(types: Types, { type }: ts.SignatureDeclaration): boolean {
  const members = type ? unionMembers(promisedTypeNode(type) ?? type) : [];
  return members.some(isAbsentTypeNode) && members.some((member) => isUnresolvedType(types.of(member)));
}
