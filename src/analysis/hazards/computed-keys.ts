// store[key]: any member that the key can name, of any object that can get there, may be the one that is used.
import { ts } from "../../compiler.js";
import type { Analysis } from "../semantics/analysis.js";
import { originsOf, possibleTypesOf } from "../semantics/flow/origins.js";
import { isCalled } from "../semantics/references.js";
import { isAbsent, isUntyped, presentMembers } from "../semantics/types.js";
import { isAccess, isWritten, withoutWrappers } from "../syntax/expressions.js";
import { declaresFunction, isMember } from "../syntax/members.js";
import type { IndirectUses } from "./indirect-uses.js";
import { NO_NAME, reachOfKey } from "./keys.js";

export function computedKeys(indirect: IndirectUses): void {
  const { analysis } = indirect;
  for (const access of analysis.index.computedAccesses) {
    const { expression: object, argumentExpression: key } = access;
    if (!isCounter(analysis, key) && !(holdsOnlyData(analysis, object) && !isCalled(analysis, access)))
      blockByKey(indirect, object, key);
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
  const objects = possibleTypesOf(analysis, originsOf(analysis, value));
  if (objects.every((type) => indirect.ownMembersOf(type).length === 0)) return;
  const isWrite = isAccess(key.parent) && isWritten(key.parent);
  indirect.blockSome(objects, reachOfKey(indirect, key, isWrite ? undefined : value), "dynamic-access", key);
}

/** Most keys are constants, and few of those are the name of a function. */
function namesNoFunction(analysis: Analysis, key: ts.Expression): boolean {
  const { types, index } = analysis;
  const isFunctionsName = ({ parent }: ts.Node): boolean =>
    isMember(parent) && (!ts.isPropertySignature(parent) || declaresFunction(parent));
  return types
    .bounds(types.of(withoutWrappers(key)))
    .every((type) =>
      type.isStringLiteral()
        ? ![...index.named(type.value), ...index.stringsOf(type.value)].some(isFunctionsName)
        : isAbsent(type) || type.flags & NO_NAME,
    );
}

/** A number by its syntax, which spares finding the object's type. */
function isCounter({ types }: Analysis, key: ts.Expression): boolean {
  if (ts.isBinaryExpression(key)) return /^[-*/%&|>]$|^>>/.test(key.operatorToken.getText());
  const declaration = ts.isIdentifier(key) ? types.symbolOf(key)?.valueDeclaration : undefined;
  const start =
    declaration && ts.isVariableDeclaration(declaration) && !declaration.type ? declaration.initializer : undefined;
  return ts.isPostfixUnaryExpression(key) || (start !== undefined && ts.isNumericLiteral(start));
}

/** An array, or a dictionary of some exact type. Only a cast makes an instance one of those. */
export function holdsOnlyData({ types, checker }: Analysis, object: ts.Expression): boolean {
  const node = withoutWrappers(object);
  // A declared type spares following the flow of control up to here.
  const symbol = ts.isIdentifier(node) ? types.symbolOf(node) : undefined;
  const declared = symbol ? checker.getTypeOfSymbol(types.original(symbol)) : types.of(node);
  const isPlain = (member: ts.Type): boolean => {
    const values = member.getProperties().length === 0 ? member.getStringIndexType() : undefined;
    return (
      checker.isArrayType(member) ||
      (values !== undefined && !isUntyped(values) && values.getCallSignatures().length === 0)
    );
  };
  return presentMembers(declared).every(isPlain);
}
