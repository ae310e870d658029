// Whether a function's result is nullable.
import { isUnresolvedType, ts } from "../../compiler.js";
import {
  type Implementation,
  isAbsentTypeNode,
  isImplementation,
  promisedTypeNode,
  returnStatements,
  returnedExpressions,
  unionMembers,
} from "../syntax/functions.js";
import { mayInterest } from "./quick-results.js";
import { type Types, isAbsent, isNullable, membersOf } from "./types.js";

export function returnsNullable(types: Types, signature: ts.SignatureDeclaration): boolean {
  if (isImplementation(signature) && signature.asteriskToken) return false;
  // With no annotation, a bare `return` or a reachable end adds `undefined` to the inferred type.
  const mayEndEmpty =
    !signature.type &&
    isImplementation(signature) &&
    returnedExpressions(signature).length > 0 &&
    hasEmptyExit(signature);
  if (!mayEndEmpty && !mayInterest(types, signature, { inType: isAbsent, inLiterals: false })) return false;
  const result = types.resultOf(signature);
  // A function such as `() => ready && run()`, whose inferred type includes `void`, is called only for its effects.
  return (
    isNullable(result) &&
    (signature.type !== undefined || !membersOf(result).some(({ flags }) => flags & ts.TypeFlags.Void))
  );
}

function hasEmptyExit(fn: Implementation): boolean {
  // The binder sets the flag on an arrow's expression body too.
  const mayFallOff = ts.isBlock(fn.body) && (fn.flags & ts.NodeFlags.HasImplicitReturn) !== 0;
  return mayFallOff || returnStatements(fn).some(({ expression }) => !expression);
}

/** `Missing | null`, which the checker knows only as `any`. */
export function hasUnresolvedNullableType(types: Types, { type }: ts.SignatureDeclaration): boolean {
  const members = type ? unionMembers(promisedTypeNode(type) ?? type) : [];
  return members.some(isAbsentTypeNode) && members.some((member) => isUnresolvedType(types.of(member)));
}
