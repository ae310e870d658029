// let current: User | null = null;
import { returnsNullable } from "../../analysis/semantics/nullability.js";
import { isEquality, withWrappers } from "../../analysis/syntax/expressions.js";
import { holderOf, returnerOf } from "../../analysis/syntax/functions.js";
import { ts } from "../../compiler.js";
import { isBridge, libraryUseAt } from "../../libraries/index.js";
import { contractsAbove, statesNull } from "../contracts.js";
import { destinationOf, isDictated } from "../dictated-nulls.js";
import type { Rule, RuleContext } from "./rule.js";

export const nullLiteral: Rule = {
  kinds: [ts.SyntaxKind.NullKeyword],
  readsTests: false,
  dependsOnOtherFiles: () => false,
  hitsAt(node: ts.NullLiteral, context) {
    if (!isValue(node) || isInBridge(context, node)) return [];
    if (isReportedAtSignature(context, node) || isDictated(context, node)) return [];
    const around = ts.findAncestor(node.parent, (at) => !ts.isParenthesizedExpression(at)) ?? node;
    return [{ node, shown: node, content: [around], message: "A null literal.", isMigratable: false }];
  },
};

function isValue(literal: ts.Expression): boolean {
  const { parent } = withWrappers(literal);
  const isCompared = ts.isCaseClause(parent) || isEquality(parent);
  return !isCompared && !ts.isLiteralTypeNode(parent) && !ts.isExpressionWithTypeArguments(parent);
}

/** `user.isSome() ? user.value : null`, or `saved.isOk() ? [null, saved.value] : [saved.error, null]`. */
function isInBridge({ checker }: RuleContext, literal: ts.Expression): boolean {
  const { parent } = withWrappers(literal);
  const pair = ts.isPropertyAssignment(parent) ? parent.parent : parent;
  const slots = ts.isObjectLiteralExpression(pair)
    ? pair.properties.filter(ts.isPropertyAssignment).map(({ initializer }) => initializer)
    : ts.isArrayLiteralExpression(pair) && pair.elements;
  if (!slots) return isBridge(checker, parent);
  return isBridge(checker, pair.parent) && slots.some((slot) => libraryUseAt(checker, slot, "value", "error"));
}

/** A nullable function is reported once, and not at each `return null`. */
function isReportedAtSignature(context: RuleContext, literal: ts.Expression): boolean {
  const fn = context.rules.includes("nullable-return") ? returnerOf(destinationOf(literal)) : undefined;
  if (!fn) return false;
  if (!holderOf(fn)) return contractsAbove(context, fn).some((contract) => statesNull(context, contract, fn));
  const isNullable = (signature: ts.SignatureDeclaration): boolean => returnsNullable(context.types, signature);
  return isNullable(fn) || contractsAbove(context, fn).some(isNullable);
}
