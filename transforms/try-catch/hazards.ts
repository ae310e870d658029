// What a closure would change about a try block.
import type { Analysis } from "../../src/analysis/semantics/analysis.js";
import { statedAbsences } from "../../src/analysis/semantics/types.js";
import { isWritten } from "../../src/analysis/syntax/expressions.js";
import { flowOwnerOf, ownNodes } from "../../src/analysis/syntax/functions.js";
import { firstOf } from "../../src/collections.js";
import { ts } from "../../src/compiler.js";
import { type Blocker, blocked } from "../../src/vocabulary/blocker.js";

export function closureHazard(analysis: Analysis, block: ts.Block): Blocker | undefined {
  const isInConstructor = ts.isConstructorDeclaration(flowOwnerOf(block));
  return firstOf(ownNodes(block), (node) => {
    if (ts.isYieldExpression(node)) return blocked("yields", node);
    if (isVar(node)) return blocked("hoisted-var", node);
    const callsSuper = ts.isCallExpression(node) && node.expression.kind === ts.SyntaxKind.SuperKeyword;
    return callsSuper || (isInConstructor && initialisesField(analysis, node))
      ? blocked("constructor-flow", node)
      : undefined;
  });
}

export function isVar(node: ts.Node): node is ts.VariableDeclarationList {
  return ts.isVariableDeclarationList(node) && !(node.flags & ts.NodeFlags.BlockScoped);
}

function initialisesField({ types, checker }: Analysis, node: ts.Node): boolean {
  if (!ts.isPropertyAccessExpression(node) || node.expression.kind !== ts.SyntaxKind.ThisKeyword || !isWritten(node))
    return false;
  const field = checker.getSymbolAtLocation(node.name)?.valueDeclaration;
  if (!field || ts.getCombinedModifierFlags(field) & ts.ModifierFlags.Readonly) return field !== undefined;
  const isRequired = ts.isPropertyDeclaration(field) && !field.initializer && !field.exclamationToken;
  return isRequired && (!field.type || !statedAbsences(types.of(field)).includes("undefined"));
}
