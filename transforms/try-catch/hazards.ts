// What a closure would change about a try block.
import type { Analysis } from "../../src/analysis/analysis.js";
import { flowOwnerOf, ownNodes } from "../../src/analysis/functions.js";
import { isScopeReference } from "../../src/analysis/references.js";
import { contains, dottedName, isWritten, rootOf } from "../../src/analysis/syntax.js";
import { statedAbsences } from "../../src/analysis/types.js";
import { firstOf } from "../../src/collections.js";
import { ts } from "../../src/compiler.js";
import { type Blocker, blocked } from "../../src/plan/blocker.js";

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

/** A property or a reassigned variable from outside whose type in the block is narrower than it is declared. */
export function lostNarrowing({ types, checker }: Analysis, block: ts.Block): Blocker | undefined {
  const lost = ownNodes(block).find((node) => {
    const isReference = ts.isIdentifier(node)
      ? isScopeReference(node)
      : ts.isPropertyAccessExpression(node) && dottedName(node) !== undefined;
    if (!isReference || !ts.isExpression(node) || isWritten(node) || ts.isPartOfTypeNode(node)) return false;
    const root = rootOf(node);
    const variable = ts.isIdentifier(root) ? types.symbolOf(root)?.valueDeclaration : undefined;
    if (variable && variable.getSourceFile() === block.getSourceFile() && contains(block, variable)) return false;
    if (ts.isIdentifier(node) && (!variable || ts.getCombinedNodeFlags(variable) & ts.NodeFlags.Const)) return false;
    const symbol = checker.getSymbolAtLocation(node);
    const declared = symbol && checker.getTypeOfSymbol(symbol);
    return declared !== undefined && !ts.isOptionalChain(node) && !types.isSame(declared, types.of(node));
  });
  return lost && blocked("lost-narrowing", lost);
}
