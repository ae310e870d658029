// `store[key]` blocks each member that the key can name, on each object that `store` can be.
import { allDefined, once } from "../../collections.js";
import { ts } from "../../compiler.js";
import type { Analysis } from "../semantics/analysis.js";
import { originsOf, possibleTypesOf } from "../semantics/flow/origins.js";
import { isCalled } from "../semantics/references.js";
import { isAbsent, isUntyped, presentMembers } from "../semantics/types.js";
import { isAccess, isLiteral, isWritten, keyOf, userOf, withoutWrappers } from "../syntax/expressions.js";
import { declaresFunction, isMember } from "../syntax/members.js";
import type { IndirectUses } from "./indirect-uses.js";
import { isListedKey, membersNamedBy, NO_NAME } from "./keys.js";
import { isLost, untypedObjectsOf } from "./lost-objects.js";
import { mayMeet } from "./neighbours.js";

export function computedKeys(indirect: IndirectUses): void {
  const { analysis } = indirect;
  for (const access of analysis.index.computedAccesses) {
    const { expression: object, argumentExpression: key } = access;
    if (storesNoFunction(access) || isCounter(analysis, key)) continue;
    if (!holdsOnlyData(analysis, object) || isCalled(analysis, access)) blockByKey(indirect, object, key);
  }
  for (const pattern of analysis.index.patterns.filter(ts.isObjectBindingPattern)) {
    for (const { propertyName: key } of pattern.elements) {
      if (key && ts.isComputedPropertyName(key)) blockByKey(indirect, pattern.parent, key.expression);
    }
  }
}

/** `object` is an expression, or the declaration that is destructured. */
export function blockByKey(indirect: IndirectUses, object: ts.Node, key: ts.Expression): void {
  const { analysis } = indirect;
  const value = ts.isExpression(object) ? withoutWrappers(object) : object;
  if (namesNoFunction(analysis, key)) return;
  const origins = once(() => originsOf(analysis, value));
  const objects = (): ts.Type[] => possibleTypesOf(analysis, origins());
  const isWrite = isAccess(key.parent) && isWritten(key.parent);
  const canName = once(() => membersNamedBy(indirect, key, isWrite ? undefined : value));
  const isReached = (member: ts.Declaration): boolean => canName()(member);
  // A key from `Object.keys(x)` seldom names a function, so the costly search for the objects waits until it does.
  if (isListedKey(analysis, key)) indirect.blockRarely(objects, isReached, "dynamic-access", key);
  else indirect.blockSome(objects(), isReached, "dynamic-access", key);

  // Nearly every `object[key]` that is not called reads data. Only a call can reach objects that the trace has lost.
  if (!ts.isExpression(key.parent) || !isCalled(analysis, key.parent)) return;
  const unseen = (): ts.Type[] => (origins().some(isLost) ? untypedObjectsOf(analysis) : []);
  indirect.blockRarely(unseen, (member) => isReached(member) && mayMeet(analysis, member, key), "dynamic-access", key);
}

/** Most keys are constants, and few of those are the name of a function. */
function namesNoFunction(analysis: Analysis, key: ts.Expression): boolean {
  const { types, index } = analysis;
  const isFunctionsName = ({ parent }: ts.Node): boolean =>
    isMember(parent) && (!ts.isPropertySignature(parent) || declaresFunction(parent));
  const isNoFunction = (name: string): boolean => !index.spelled(name).some(isFunctionsName);
  const keys = types.bounds(types.of(withoutWrappers(key)));
  return keys.every((it) => (it.isStringLiteral() ? isNoFunction(it.value) : isAbsent(it) || it.flags & NO_NAME));
}

/** `store[key] = 0` and `delete store[key]` break a call as much before a conversion as after it. */
function storesNoFunction(access: ts.Expression): boolean {
  const user = userOf(access);
  if (!isWritten(access)) return false;
  if (!ts.isBinaryExpression(user)) return ts.isDeleteExpression(user);
  const value = withoutWrappers(user.right);
  const isData = isLiteral(value) || ts.isObjectLiteralExpression(value) || ts.isArrayLiteralExpression(value);
  return isData && user.operatorToken.kind === ts.SyntaxKind.EqualsToken;
}

/** Whether the key is plainly a number, as in `items[i - 1]`. Then the object's type need not be computed. */
function isCounter({ types }: Analysis, key: ts.Expression): boolean {
  if (ts.isBinaryExpression(key)) return /^[-*/%&|>]$|^>>/.test(key.operatorToken.getText());
  const declaration = types.declarationOf(key);
  const { type, initializer } = (declaration ?? {}) as Partial<ts.VariableDeclaration>;
  if (type) return type.kind === ts.SyntaxKind.NumberKeyword;
  return ts.isPostfixUnaryExpression(key) || (initializer !== undefined && ts.isNumericLiteral(initializer));
}

/** An array, or a dictionary such as `Record<string, number>`. A class instance gets such a type only by a cast. */
export function holdsOnlyData(analysis: Analysis, object: ts.Expression): boolean {
  const isPlain = (member: ts.Type): boolean => {
    const values = member.getProperties().length === 0 ? member.getStringIndexType() : undefined;
    return (
      analysis.checker.isArrayType(member) ||
      (values !== undefined && !isUntyped(values) && values.getCallSignatures().length === 0)
    );
  };
  return declaredTypesOf(analysis, object).every(isPlain);
}

/** The declared type, which is cheaper than the narrowed one at this place. */
function declaredTypesOf(analysis: Analysis, expression: ts.Expression): ts.Type[] {
  const { types, checker } = analysis;
  const node = withoutWrappers(expression);
  const symbol = types.originalOf(node);
  if (symbol) return presentMembers(checker.getTypeOfSymbol(symbol));
  const parts = isAccess(node)
    ? declaredTypesOf(analysis, node.expression).map((whole) => {
        const property = types.propertyOf(whole, keyOf(node) ?? "");
        return property ? checker.getTypeOfSymbol(property) : whole.getStringIndexType();
      })
    : [undefined];
  return (allDefined(parts) ?? [types.of(node)]).flatMap(presentMembers);
}
