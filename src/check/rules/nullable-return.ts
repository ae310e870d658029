// function find(id: string): User | null
import { returnsNullable } from "../../analysis/semantics/nullability.js";
import { membersOf, presentMembers, statedAbsences } from "../../analysis/semantics/types.js";
import {
  branchesOf,
  isAbsentTypeNode,
  isImplementation,
  promisedTypeNode,
  returnedExpressions,
  unionMembers,
} from "../../analysis/syntax/functions.js";
import { ts } from "../../compiler.js";
import { isBridge } from "../../libraries/index.js";
import { hasNullAsValue, isWrittenHere, ownerOf } from "../contracts.js";
import type { Facts } from "../facts.js";
import { type Rule, SIGNATURE_KINDS, signatureHit } from "./rule.js";

export const nullableReturn: Rule = {
  kinds: SIGNATURE_KINDS,
  readsTests: false,
  dependsOnOtherFiles: ({ type }: ts.SignatureDeclaration) =>
    !type || !unionMembers(promisedTypeNode(type) ?? type).some(isAbsentTypeNode),
  hitsAt(signature: ts.SignatureDeclaration, facts) {
    const { types } = facts;
    const owner = ownerOf(signature);
    const isNullable = (candidate: ts.SignatureDeclaration): boolean => returnsNullable(types, candidate);
    if (!owner || !isNullable(signature)) return [];
    const result = types.resultOf(signature);
    if (hasNullAsValue(result) || needNotAnswer(facts, signature, result) || onlyBridges(facts, signature)) return [];
    return isWrittenHere(facts, signature, isNullable)
      ? [signatureHit(signature, owner, `can return ${statedAbsences(result).join(" or ")}`)]
      : [];
  },
};

/** In `void | Promise<void>` and in a callback's `void | Cleanup`, returning nothing is not a missing value. */
function needNotAnswer({ types }: Facts, signature: ts.SignatureDeclaration, result: ts.Type): boolean {
  const isVoid = ({ flags }: ts.Type): boolean => (flags & ts.TypeFlags.Void) !== 0;
  const isCompletion = (member: ts.Type): boolean =>
    types.isThenable(member) && isVoid(types.checker.getAwaitedType(member) ?? member);
  const present = presentMembers(result);
  if (statedAbsences(result).includes("null")) return false;
  if (!membersOf(result).some(isVoid)) return present.every(isCompletion);
  return (
    ts.isFunctionTypeNode(signature) ||
    present.every((member) => types.isThenable(member) || member.getCallSignatures().length > 0)
  );
}

/** An adapter that hands an Option to code that needs a nullable. */
function onlyBridges(facts: Facts, signature: ts.SignatureDeclaration): boolean {
  const values = isImplementation(signature) ? returnedExpressions(signature).flatMap(branchesOf) : [];
  return values.length > 0 && values.every((value) => isBridge(facts.checker, value));
}
