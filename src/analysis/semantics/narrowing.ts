// if (this.socket) run(() => this.socket.send())
// What the compiler knows of a property or a reassigned variable does not reach into a closure.
// Before TypeScript 5.4 that holds for every `let`, and verification, which runs a newer compiler, would not tell.
import { groupBy } from "../../collections.js";
import { flowBefore, ts } from "../../compiler.js";
import { type Blocker, blocked } from "../../vocabulary/blocker.js";
import { isOlderThan } from "../../workspace/compiler-version.js";
import {
  accessOn,
  callOf,
  contains,
  dottedName,
  isCondition,
  isConst,
  isLet,
  isWritten,
  keyOf,
  rootOf,
  userOf,
} from "../syntax/expressions.js";
import { flowOwnerOf, ownNodes } from "../syntax/functions.js";
import { isMarked } from "../syntax/members.js";
import type { Analysis } from "./analysis.js";
import { isScopeReference, localReferences } from "./references.js";
import { isUntyped, presentMembers, statedAbsences } from "./types.js";
import { equalityAround } from "./value-tests.js";
import { isBinding } from "./variables.js";

/** Explains a type error in code that has moved into a closure: any narrowed reference in it is the likely cause. */
export function lostNarrowing(analysis: Analysis, block: ts.Node): Blocker | undefined {
  const [lost] = narrowedFromOutside(analysis, block).flat();
  return lost && blocked("lost-narrowing", lost);
}

/** A narrowing that the code needs and would lose in a closure. Ask before moving any code into one. */
export function surelyLostNarrowing(analysis: Analysis, block: ts.Node): Blocker | undefined {
  const lost = unverifiedMentions(analysis, block)[0] ?? mentionsThatNeedNarrowing(analysis, block)[0];
  return lost && blocked("lost-narrowing", lost);
}

/** The narrowed variables in the block, if the project's compiler is older than 5.4 and so forgets them in a closure. */
export function unverifiedMentions(analysis: Analysis, block: ts.Node): ts.Expression[] {
  return hasOldCompiler(analysis, block) ? narrowedFromOutside(analysis, block).flat().filter(ts.isIdentifier) : [];
}

/** The mentions that would be type errors in a closure. */
export function mentionsThatNeedNarrowing(analysis: Analysis, block: ts.Node): ts.Expression[] {
  return narrowedFromOutside(analysis, block).flatMap((mentions) => {
    const isUnverified = hasOldCompiler(analysis, block) && mentions.some(ts.isIdentifier);
    return thoseThatNeedNarrowing(analysis, mentions, isUnverified);
  });
}

/**
 * Of the mentions of one variable or property, those that would not compile with its declared type. One that is hard to
 * judge is included if another surely fails, or if verification cannot tell (`isUnverified`).
 */
export function thoseThatNeedNarrowing(
  analysis: Analysis,
  mentions: readonly ts.Expression[],
  isUnverified = false,
): ts.Expression[] {
  const needs = mentions.map((node) => {
    const declared = widerTypeOf(analysis, node);
    return declared !== undefined && (isEvolving(analysis, node) || rejects(analysis, node, declared));
  });
  return isUnverified || needs.includes(true) ? mentions.filter((_, at) => needs[at] !== false) : [];
}

/** The declared type of a variable or a property, where the compiler has narrowed it at this mention. */
export function widerTypeOf({ checker, types }: Analysis, node: ts.Expression): ts.Type | undefined {
  const symbol = ts.isIdentifier(node) ? types.symbolOf(node) : checker.getSymbolAtLocation(node);
  const declared = symbol && checker.getTypeOfSymbol(types.original(symbol));
  if (!declared || declared === types.of(node)) return undefined;
  const isAnyArray = checker.isArrayType(declared) && isUntyped(declared.getNumberIndexType() ?? declared);
  return isAnyArray || !types.isSame(declared, types.of(node)) ? declared : undefined;
}

/** `let x;` and `const x = []` take their type from what is put into them, and have none in a closure. */
export function isEvolving({ types }: Analysis, node: ts.Expression): boolean {
  const variable = types.declarationOf(node);
  if (!variable || !ts.isVariableDeclaration(variable) || variable.type || ts.isCatchClause(variable.parent))
    return false;
  const { initializer } = variable;
  if (initializer && ts.isArrayLiteralExpression(initializer)) return initializer.elements.length === 0;
  return isUntyped(types.of(variable.name)) && !(initializer && isUntyped(types.of(initializer)));
}

/** Whether a value of this type would be an error in the node's place. Undefined where that is not plain to see. */
function rejects(analysis: Analysis, node: ts.Expression, type: ts.Type): boolean | undefined {
  const { types, checker } = analysis;
  const parent = userOf(node);
  const access = accessOn(node);
  const user = access ?? callOf(node);
  const isNullable = statedAbsences(type).length > 0 && statedAbsences(types.of(node)).length === 0;
  if (user || ts.isNonNullExpression(parent)) {
    if (user && isNullable && !user.questionDotToken) return true;
    if (types.isSame(checker.getNonNullableType(type), checker.getNonNullableType(types.of(node)))) return false;
    const key = access && keyOf(access);
    const lacksKey = (member: ts.Type): boolean => key !== undefined && !types.propertyOf(member, key);
    return (!(type.flags & ts.TypeFlags.Any) && presentMembers(type).some(lacksKey)) || undefined;
  }
  if (takesAnything(node)) return false;
  if (ts.isVariableDeclaration(parent) && isConst(parent) && !parent.type) {
    if (!ts.isIdentifier(parent.name)) return isNullable || undefined;
    const [first] = localReferences(analysis, parent);
    return (first && rejects(analysis, first, type)) || undefined;
  }
  const expected = checker.getContextualType(node);
  if (expected) return !checker.isTypeAssignableTo(type, expected);
  const isIterated = ts.isForOfStatement(parent) || ts.isSpreadElement(parent);
  return (isIterated && isNullable) || undefined;
}

function takesAnything(node: ts.Expression): boolean {
  const parent = userOf(node);
  return (
    isCondition(node) ||
    ts.isTemplateSpan(parent) ||
    ts.isTypeOfExpression(parent) ||
    ts.isAssertionExpression(parent) ||
    equalityAround(node) !== undefined
  );
}

/** For each variable and property that enters the block narrowed, its mentions until the block assigns it. */
function narrowedFromOutside(analysis: Analysis, block: ts.Node): ts.Expression[][] {
  const { types, index } = analysis;
  const references = ownNodes(block).filter((node): node is ts.Expression => {
    if (ts.isIdentifier(node))
      return isScopeReference(node) && flowBefore(node) !== undefined && !ts.isPartOfTypeNode(node);
    return ts.isPropertyAccessExpression(node) && !ts.isOptionalChain(node) && dottedName(node) !== undefined;
  });
  const variableOf = (node: ts.Expression): ts.Declaration | undefined => types.declarationOf(rootOf(node));
  const isFromOutside = (node: ts.Expression): boolean => {
    const name = ts.isPropertyAccessExpression(node) ? node.name : node;
    // Only what is mentioned before the block can have been narrowed there.
    if ((index.namedWithin(flowOwnerOf(block), name.getText())[0] ?? node).pos >= block.pos) return false;
    const variable = variableOf(node);
    return !variable || variable.getSourceFile() !== block.getSourceFile() || !contains(block, variable);
  };
  return [...groupBy(references.filter(isFromOutside), dottedName).values()].flatMap((mentions) => {
    const write = mentions.find(isWritten);
    const reads = mentions.filter((node) => !write || (!isWritten(node) && node.pos < write.parent.end));
    const [first] = reads;
    if (!first) return [];
    const isKept =
      ts.isIdentifier(first) && staysNarrowed(analysis, variableOf(first), block) && !isEvolvingArray(analysis, first);
    return !isKept && widerTypeOf(analysis, first) ? [reads] : [];
  });
}

function isEvolvingArray(analysis: Analysis, name: ts.Identifier): boolean {
  const value = analysis.types.constantBehind(name);
  return value !== undefined && ts.isArrayLiteralExpression(value) && isEvolving(analysis, name);
}

/** The compiler's rule for which variables keep their narrowing in a closure that stands where `block` does. */
function staysNarrowed(analysis: Analysis, variable: ts.Declaration | undefined, block: ts.Node): boolean {
  if (!variable || !isBinding(variable) || isConst(variable)) return true;
  const root = ts.isBindingElement(variable) ? ts.walkUpBindingElementsAndPatterns(variable) : variable;
  const writes = localReferences(analysis, variable).filter(isWritten);
  if (hasOldCompiler(analysis, block)) return ts.isParameter(root) && writes.length === 0;
  const isLocal = ts.isParameter(root) || ts.isCatchClause(root.parent) || isLet(root);
  // An assignment counts as lasting to the end of the outermost statement around it that the variable is declared before.
  const isPast = (write: ts.Node): boolean =>
    write.end <= block.pos &&
    flowOwnerOf(write) === flowOwnerOf(variable) &&
    !ts.findAncestor(write, (at) => (at.pos <= variable.pos ? "quit" : !ts.isBlock(at) && contains(at, block)));
  return isLocal && !isMarked(root, "Export") && writes.every(isPast);
}

function hasOldCompiler({ workspace }: Analysis, node: ts.Node): boolean {
  return isOlderThan(workspace.loader.projectOf(node.getSourceFile().fileName).compiler, "5.4");
}
