// function load(id: string): Note { if (!notes.has(id)) throw new Missing(id); ... }
import { isRuledOut, onlyThrows } from "../../analysis/failures/dead-ends.js";
import { classesThrownBy, isExpected, nameOfClass } from "../../analysis/failures/error-classes.js";
import { canReturnInstead } from "../../analysis/failures/exits.js";
import { receiverOf } from "../../analysis/failures/handlers.js";
import { looksLikePair } from "../../analysis/semantics/pair-types.js";
import { withoutWrappers } from "../../analysis/syntax/expressions.js";
import {
  type Implementation,
  flowOwnerOf,
  isAsync,
  isImplementation,
  qualifiedName,
} from "../../analysis/syntax/functions.js";
import { boundSymbol, ts } from "../../compiler.js";
import { isImposed } from "../contracts.js";
import type { Facts } from "../facts.js";
import { callersTakeResult, returnsResult } from "../takes-result.js";
import type { Rule } from "./rule.js";

export const expectedThrow: Rule = {
  kinds: [ts.SyntaxKind.ThrowStatement],
  readsTests: false,
  dependsOnOtherFiles: () => true,
  hitsAt(node: ts.ThrowStatement, context) {
    const fn = flowOwnerOf(node);
    const isMadeHere = ts.isCallOrNewExpression(withoutWrappers(node.expression));
    const classes = isMadeHere && isImplementation(fn) ? classesThrownBy(context, node) : undefined;
    if (!isImplementation(fn) || !classes?.every((one) => isExpected(context, one, context.expectedErrors))) return [];
    const isPromised = context.types.promisedBy(context.types.returnTypeOf(fn)) !== undefined;
    if (isPromised !== isAsync(fn) || !canReturnInstead(context, node) || isRuledOut(context, node)) return [];

    const hasResult = returnsResult(context, fn);
    if (!hasResult && !(canReturnResult(context, fn) && callersTakeResult(context, fn))) return [];
    const what = `${qualifiedName(fn) || "This function"} throws ${classes.map(nameOfClass).join(" or ")}`;
    const message = hasResult
      ? `${what}, although it returns a Result.`
      : `${what}, which its signature does not show.`;
    return [{ node, shown: node, content: [node.expression], message, isMigratable: false }];
  },
};

function canReturnResult(facts: Facts, fn: Implementation): boolean {
  const hasFixedResult = fn.asteriskToken || ts.isAccessor(fn) || (fn.type && ts.isTypePredicateNode(fn.type));
  const hasOverloads = (boundSymbol(fn)?.declarations ?? []).length > 1;
  if (hasFixedResult || hasOverloads || receiverOf(fn) || onlyThrows(facts, fn)) return false;
  return !looksLikePair(facts.types, facts.types.resultOf(fn)) && !isImposed(facts, fn);
}
