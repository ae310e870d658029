// What the code itself shows of a value, with no type trusted.
import { ts } from "../../compiler.js";
import { booleanOf, isAssignmentOperator, isShortCircuit, isWritten } from "../syntax/expressions.js";
import { flowOwnerOf, isInlineFunction } from "../syntax/functions.js";
import type { Types } from "../semantics/types.js";
import { isBinding, mentionsOf, testedAt } from "../semantics/variables.js";

/** A `present` value is neither null nor undefined. */
export type Evidence = "truthy" | "present";

/** For a value that is made on the spot, or a variable that has been tested. */
export function evidenceFor(types: Types, node: ts.Expression): Evidence | undefined {
  const declaration = types.declarationOf(node);
  if (!ts.isIdentifier(node) || !declaration || !isBinding(declaration)) return evidenceInSyntax(node);
  // A closure may assign to it between the test and here.
  const isShared = mentionsOf(types, declaration).some(
    (name) => isWritten(name) && flowOwnerOf(name) !== flowOwnerOf(node),
  );
  return isShared ? undefined : testedAt(types, declaration, node);
}

export function evidenceInSyntax(node: ts.Expression): Evidence | undefined {
  const isContainer = ts.isObjectLiteralExpression(node) || ts.isArrayLiteralExpression(node);
  if (isContainer || ts.isNewExpression(node) || isInlineFunction(node)) return "truthy";
  if (ts.isStringLiteralLike(node)) return node.text ? "truthy" : "present";
  if (ts.isTemplateExpression(node))
    return node.head.text || node.templateSpans.some(({ literal }) => literal.text) ? "truthy" : "present";
  if (ts.isNumericLiteral(node)) return Number(node.text) ? "truthy" : "present";
  const isComputed =
    ts.isPrefixUnaryExpression(node) ||
    (ts.isBinaryExpression(node) &&
      !isShortCircuit(node) &&
      !isAssignmentOperator(node.operatorToken.kind) &&
      node.operatorToken.kind !== ts.SyntaxKind.CommaToken);
  return isComputed || ts.isLiteralExpression(node) || booleanOf(node) !== undefined ? "present" : undefined;
}
