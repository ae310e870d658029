// What the compiler knows of a property or a reassigned variable does not reach into a closure.
import { groupBy } from "../../collections.js";
import { flowBefore, ts } from "../../compiler.js";
import { type Blocker, blocked } from "../../vocabulary/blocker.js";
import { isStrictAbout } from "../../workspace/projects.js";
import { accessOn, callOf, contains, dottedName, isConst, isWritten, rootOf } from "../syntax/expressions.js";
import { ownNodes } from "../syntax/functions.js";
import type { Analysis } from "./analysis.js";
import { isScopeReference, localReferences } from "./references.js";
import { statedAbsences } from "./types.js";

/** For a rewrite that has failed to type-check: any narrowed reference is the likely cause. */
export function lostNarrowing(analysis: Analysis, block: ts.Node): Blocker | undefined {
  const { types } = analysis;
  const lost = firstMentions(analysis, block).find((node) => {
    const declared = declaredTypeOf(analysis, node);
    return declared !== undefined && !types.isSame(declared, types.of(node));
  });
  return lost && blocked("lost-narrowing", lost);
}

/** The cases that are sure to fail. Knowing them beforehand saves a round of verification. */
export function surelyLostNarrowing(analysis: Analysis, block: ts.Node): Blocker | undefined {
  const { types, workspace, index } = analysis;
  if (!isStrictAbout(workspace.loader.projectOf(block.getSourceFile().fileName).options, "strictNullChecks"))
    return undefined;
  const outermost = ts.findAncestor(block, (node) => ts.isFunctionLike(node) || ts.isSourceFile(node)) ?? block;
  const lost = firstMentions(analysis, block).find((node) => {
    const name = ts.isPropertyAccessExpression(node) ? node.name : node;
    // Only what is mentioned before the block can have been narrowed there.
    if ((index.namedWithin(outermost, name.getText())[0] ?? node).pos >= block.pos) return false;
    if (ts.isIdentifier(node)) {
      const variable = types.symbolOf(node)?.valueDeclaration;
      if (!variable || !ts.isVariableDeclaration(variable)) return false;
      if (!variable.type && variable.initializer?.getText() === "[]") return true;
      if (!localReferences(analysis, variable).some((use) => use.pos >= block.pos && isWritten(use))) return false;
    }
    const declared = declaredTypeOf(analysis, node);
    if (!declared || statedAbsences(declared).length === 0 || types.possibleAbsences(types.of(node)).length > 0)
      return false;
    return mustBePresent(analysis, node);
  });
  return lost && blocked("lost-narrowing", lost);
}

/** Whether null or undefined here would be a type error, on the spot or at the first use of a constant that copies it. */
function mustBePresent(analysis: Analysis, node: ts.Expression): boolean {
  const { parent } = node;
  const user = accessOn(node) ?? callOf(node);
  if (user) return !user.questionDotToken;
  if (ts.isVariableDeclaration(parent) && isConst(parent) && !parent.type) {
    const [first] = localReferences(analysis, parent);
    return first !== undefined && mustBePresent(analysis, first);
  }
  const expected =
    ts.isNonNullExpression(parent) || ts.isAssertionExpression(parent)
      ? undefined
      : analysis.checker.getContextualType(node);
  return expected !== undefined && analysis.types.possibleAbsences(expected).length === 0;
}

function declaredTypeOf({ checker, types }: Analysis, node: ts.Expression): ts.Type | undefined {
  const symbol = checker.getSymbolAtLocation(node);
  const isFixed = ts.isIdentifier(node) && (!symbol?.valueDeclaration || isConst(symbol.valueDeclaration));
  return symbol && !isFixed ? checker.getTypeOfSymbol(types.original(symbol)) : undefined;
}

/** The first mention of each variable and property from outside, unless the block starts by assigning it. */
function firstMentions({ types }: Analysis, block: ts.Node): ts.Expression[] {
  const references = ownNodes(block).filter((node): node is ts.Expression => {
    if (ts.isIdentifier(node))
      return isScopeReference(node) && flowBefore(node) !== undefined && !ts.isPartOfTypeNode(node);
    return ts.isPropertyAccessExpression(node) && !ts.isOptionalChain(node) && dottedName(node) !== undefined;
  });
  const isFromOutside = (node: ts.Expression): boolean => {
    const root = rootOf(node);
    const variable = ts.isIdentifier(root) ? types.symbolOf(root)?.valueDeclaration : undefined;
    return !variable || variable.getSourceFile() !== block.getSourceFile() || !contains(block, variable);
  };
  return [...groupBy(references, dottedName).values()].flatMap(([first]) =>
    first && !isWritten(first) && isFromOutside(first) ? first : [],
  );
}
