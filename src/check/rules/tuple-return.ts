// function parse(text: string): [Error, null] | [null, Config]
import { looksLikePair, rowOf } from "../../analysis/semantics/pair-types.js";
import { mayInterest } from "../../analysis/semantics/quick-results.js";
import type { ts } from "../../compiler.js";
import { isWrittenHere, ownerOf } from "../contracts.js";
import { type Rule, SIGNATURE_KINDS, signatureHit } from "./rule.js";

export const tupleReturn: Rule = {
  kinds: SIGNATURE_KINDS,
  readsTests: false,
  dependsOnOtherFiles: () => true,
  hitsAt(signature: ts.SignatureDeclaration, facts) {
    const { types } = facts;
    const owner = ownerOf(signature);
    const inType = (type: ts.Type): boolean => rowOf(types, type) !== undefined;
    const isPair = (candidate: ts.SignatureDeclaration): boolean => looksLikePair(types, types.resultOf(candidate));
    if (!owner || !mayInterest(types, signature, { inType, inLiterals: true }) || !isPair(signature)) return [];
    return isWrittenHere(facts, signature, isPair)
      ? [signatureHit(signature, owner, "returns its error in a pair")]
      : [];
  },
};
