// What a closure would change about a try block.
import { compiledInPlace } from "../../src/analysis/effects/compiled-in-place.js";
import type { Analysis } from "../../src/analysis/semantics/analysis.js";
import { isBinding } from "../../src/analysis/semantics/variables.js";
import { isNullable, statedAbsences } from "../../src/analysis/semantics/types.js";
import { isAccess, isWritten } from "../../src/analysis/syntax/expressions.js";
import { type TryCatch, flowOwnerOf, ownNodes } from "../../src/analysis/syntax/functions.js";
import { moduleLoadIn } from "../../src/analysis/syntax/module-loads.js";
import { firstOf } from "../../src/collections.js";
import { ts } from "../../src/compiler.js";
import { type Blocker, blocked } from "../../src/vocabulary/blocker.js";

export function closureHazard(analysis: Analysis, { tryBlock, catchClause }: TryCatch): Blocker | undefined {
  const load = moduleLoadIn(tryBlock);
  if (load) return blocked("optional-module", load);
  const compiled = compiledInPlace(tryBlock);
  if (compiled) return blocked("compiled-in-place", compiled);
  const isInConstructor = ts.isConstructorDeclaration(flowOwnerOf(tryBlock));
  const hazard = firstOf(ownNodes(tryBlock), (node) => {
    if (ts.isYieldExpression(node)) return blocked("yields", node);
    if (isVar(node)) return blocked("hoisted-var", node);
    const callsSuper = ts.isCallExpression(node) && node.expression.kind === ts.SyntaxKind.SuperKeyword;
    return callsSuper || (isInConstructor && initialisesField(analysis, node))
      ? blocked("constructor-flow", node)
      : undefined;
  });
  const clash = redeclarationIn(catchClause);
  return hazard ?? (clash && blocked("hoisted-var", clash));
}

/** A `var` may bear the name of the catch variable, but not of the constant that takes its place. */
export function redeclarationIn({ variableDeclaration, block }: ts.CatchClause): ts.Node | undefined {
  const caught = variableDeclaration?.name;
  const declaresIt = (node: ts.Node): boolean =>
    isBinding(node) && ts.isIdentifier(node.name) && node.name.text === (caught as ts.Identifier).text;
  return caught && ownNodes(block).find((node) => isVar(node) && ownNodes(node).some(declaresIt));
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

/** After `this.cache = load()` the compiler takes the member for present, but not once that stands in a closure. */
export function narrowingWrite({ types }: Analysis, block: ts.Block): Blocker | undefined {
  const write = ownNodes(block).find((node) => isAccess(node) && isWritten(node) && isNullable(types.of(node)));
  return write && blocked("stale-narrowing", write);
}
