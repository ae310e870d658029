// Which members a computed key can name.
//   this["visit" + type]      only those that start with "visit"
import { ts } from "../../compiler.js";
import type { Analysis } from "../semantics/analysis.js";
import { builtinOf } from "../semantics/builtins.js";
import { argumentsAt, mentionsOfFunction } from "../semantics/flow/arguments.js";
import { originsOf, possibleTypesOf } from "../semantics/flow/origins.js";
import { referencesOf } from "../semantics/references.js";
import { isAbsent } from "../semantics/types.js";
import {
  dottedName,
  isBinary,
  isConst,
  isMethodCall,
  isWritten,
  rootOf,
  userOf,
  withoutWrappers,
} from "../syntax/expressions.js";
import { holderOf, isInlineFunction, nameOf, positionOf } from "../syntax/functions.js";
import { isOnPrototype } from "../syntax/members.js";
import type { IndirectUses, MemberTest } from "./indirect-uses.js";

export const NO_NAME = ts.TypeFlags.NumberLike | ts.TypeFlags.ESSymbolLike;

/** `read` is the `store` of `store[key]`. It is left out where that place is assigned to. */
export function membersNamedBy(
  indirect: IndirectUses,
  expression: ts.Expression,
  read?: ts.Node,
  seen: Set<ts.Node> = new Set(),
): MemberTest {
  const { analysis } = indirect;
  const key = withoutWrappers(expression);
  if (seen.has(key)) return () => false;
  seen.add(key);
  const declaration = analysis.types.declarationOf(key);
  const isFixed = declaration && (isConst(declaration) || !referencesOf(analysis, declaration).some(isWritten));
  const listed = isFixed ? enumeratedBy(analysis, declaration) : undefined;
  if (listed) return membersNamedByKeysOf(indirect, listed, read);

  const values = isFixed ? valuesOf(indirect, declaration) : undefined;
  const byValue = values?.map((value) => membersNamedBy(indirect, value, read, seen));
  const types = analysis.types.bounds(analysis.types.of(key)).filter((type) => !isAbsent(type));
  const [start, end] = [edgeOf(key, "start"), edgeOf(key, "end")];
  return (member) => {
    const name = nameOf(member);
    const byType = types.some((type) => (type.isStringLiteral() ? type.value === name : !(type.flags & NO_NAME)));
    const fits = name === undefined || (name.startsWith(start) && name.endsWith(end));
    // A cast can make the type of a variable narrower than its values.
    return byValue ? byValue.some((reaches) => reaches(member)) : byType && fits;
  };
}

export function isListedKey(analysis: Analysis, expression: ts.Expression): boolean {
  const declaration = analysis.types.declarationOf(withoutWrappers(expression));
  return declaration !== undefined && enumeratedBy(analysis, declaration) !== undefined;
}

/** The text that a concatenation or a template is sure to start or end with. */
function edgeOf(expression: ts.Expression, edge: "start" | "end"): string {
  const node = withoutWrappers(expression);
  if (ts.isStringLiteralLike(node)) return node.text;
  if (isBinary(node, ts.SyntaxKind.PlusToken)) return edgeOf(edge === "start" ? node.left : node.right, edge);
  if (!ts.isTemplateExpression(node)) return "";
  return edge === "start" ? node.head.text : (node.templateSpans.at(-1)?.literal.text ?? "");
}

/** All the values of a constant, or of a parameter whose every argument is in sight. */
function valuesOf({ analysis, policy }: IndirectUses, declaration: ts.Declaration): ts.Expression[] | undefined {
  if (ts.isVariableDeclaration(declaration)) return declaration.initializer && [declaration.initializer];
  if (!ts.isParameter(declaration) || declaration.dotDotDotToken) return undefined;
  const holder = holderOf(declaration.parent);
  if (!holder) return undefined;
  const calls = mentionsOfFunction(analysis)(declaration.parent).map(argumentsAt);
  if (calls.length === 0 || calls.some((given) => !given || given.some(ts.isSpreadElement))) return undefined;
  if (policy.answersToOthers(holder)) return undefined;
  const at = positionOf(declaration);
  return [...calls.map((given) => given?.[at]), declaration.initializer].filter((value) => value !== undefined);
}

/** For a key that comes from `Object.keys(listed)`. Such a key never names a method, which is not enumerable. */
function membersNamedByKeysOf(indirect: IndirectUses, listed: ts.Expression, read: ts.Node | undefined): MemberTest {
  const { analysis } = indirect;
  if (read && ts.isExpression(read) && isSameReference(analysis, listed, read))
    return (member) => !isOnPrototype(member);
  const origins = originsOf(analysis, withoutWrappers(listed));
  const objects = possibleTypesOf(analysis, origins);
  const isOpen = (type: ts.Type): boolean => analysis.types.isLoose(type) || type.getStringIndexType() !== undefined;
  const isDeclared = !analysis.types.bounds(indirect.realTypeOf(listed)).some(isOpen);
  if (!isDeclared && origins.some(({ type, ending }) => (ending ? isOpen(type) : type.getStringIndexType())))
    return () => true;
  const names = objects
    .flatMap((type) => analysis.checker.getApparentType(type).getProperties())
    .filter(({ declarations }) => !declarations?.every(isOnPrototype))
    .map(({ name }) => name);
  return (member) => names.includes(nameOf(member) ?? "");
}

function isSameReference({ types }: Analysis, a: ts.Expression, b: ts.Expression): boolean {
  const [first, second] = [a, b].map(rootOf).map((root) => (ts.isIdentifier(root) ? types.symbolOf(root) : undefined));
  return dottedName(a) !== undefined && dottedName(a) === dottedName(b) && first === second;
}

/** The `x` of `for (const key in x)`, or of a loop or a callback over `Object.keys(x)` or `Object.entries(x)`. */
function enumeratedBy(analysis: Analysis, declaration: ts.Declaration): ts.Expression | undefined {
  const { parent } = declaration;
  const isEntry = ts.isArrayBindingPattern(parent) && parent.elements[0] === declaration;
  const item = isEntry ? parent.parent : declaration;
  const loop = item.parent.parent;
  if (loop && ts.isForInStatement(loop) && ts.isVariableDeclaration(item)) return isEntry ? undefined : loop.expression;
  let list = listOf(item);
  while (list && isMethodCall(list, /^(filter|sort|toSorted)$/)) list = withoutWrappers(list.expression.expression);
  return list && ts.isCallExpression(list) && builtinOf(analysis, list) === (isEntry ? "Object.entries" : "Object.keys")
    ? list.arguments[0]
    : undefined;
}

/** The list whose items a loop's variable or a callback's parameter takes. */
function listOf(item: ts.Node): ts.Expression | undefined {
  const { parent } = item;
  if (ts.isVariableDeclaration(item))
    return ts.isForOfStatement(parent.parent) ? withoutWrappers(parent.parent.expression) : undefined;
  if (!ts.isParameter(item) || !isInlineFunction(parent)) return undefined;
  const call = userOf(parent);
  if (!isMethodCall(call, /^(forEach|map|flatMap|filter|some|every|find|reduce)$/)) return undefined;
  const isItem = positionOf(item) === (call.expression.name.text === "reduce" ? 1 : 0);
  return isItem ? withoutWrappers(call.expression.expression) : undefined;
}
