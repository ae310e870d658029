// store[key]: any member that the key can name may be the one that is read.
import { ts } from "../../compiler.js";
import { presentMembers } from "../semantics/types.js";
import { isCalled, valuesGivenTo } from "../semantics/value-origins.js";
import { dottedName, isConst, withoutWrappers } from "../syntax/expressions.js";
import { isOnPrototype } from "../syntax/members.js";
import type { IndirectUses } from "./indirect-uses.js";

export function computedKeys(indirect: IndirectUses): void {
  const { index } = indirect.analysis;
  for (const access of index.computedAccesses) blockByKey(indirect, access.expression, access.argumentExpression);
  for (const pattern of index.patterns.filter(ts.isObjectBindingPattern)) {
    for (const { propertyName: key } of pattern.elements) {
      if (key && ts.isComputedPropertyName(key)) blockByKey(indirect, pattern, key.expression);
    }
  }
}

function blockByKey(indirect: IndirectUses, object: ts.Expression | ts.BindingPattern, key: ts.Expression): void {
  const { analysis } = indirect;
  if (
    isCounter(indirect, key) ||
    (ts.isExpression(object) && isCollection(indirect, object) && !isCalled(analysis, key.parent))
  )
    return;
  const type = ts.isExpression(object) ? indirect.realTypeOf(object) : analysis.types.of(object);
  if (indirect.ownMembersOf(type).length === 0) {
    const isDispatch = ts.isExpression(object) && isCalled(analysis, key.parent);
    for (const source of isDispatch ? valuesGivenTo(analysis, withoutWrappers(object)) : []) {
      indirect.blockAll(indirect.realTypeOf(source), "dynamic-access", key);
    }
    return;
  }

  const listed = keysListedFor(indirect, key);
  if (listed) return indirect.blockNamed(type, listed, "dynamic-access", key);
  for (const keyType of analysis.types.bounds(indirect.realTypeOf(key))) {
    if (keyType.isStringLiteral()) indirect.blockNamed(type, [keyType.value], "dynamic-access", key);
    else if (!(keyType.flags & (ts.TypeFlags.NumberLike | ts.TypeFlags.ESSymbolLike)))
      indirect.blockAll(type, "dynamic-access", key);
  }
}

/** A number by its syntax, which spares finding the object's type. */
function isCounter({ analysis }: IndirectUses, key: ts.Expression): boolean {
  if (ts.isBinaryExpression(key)) return /^[-*/%&|>]$|^>>/.test(key.operatorToken.getText());
  const declaration = ts.isIdentifier(key) ? analysis.types.symbolOf(key)?.valueDeclaration : undefined;
  const start =
    declaration && ts.isVariableDeclaration(declaration) && !declaration.type ? declaration.initializer : undefined;
  return ts.isPostfixUnaryExpression(key) || (start !== undefined && ts.isNumericLiteral(start));
}

/** An array or a dictionary by its declaration, which spares following the flow of control up to here. */
function isCollection(indirect: IndirectUses, object: ts.Expression): boolean {
  const { types, checker } = indirect.analysis;
  const node = withoutWrappers(object);
  const symbol = ts.isIdentifier(node) ? types.symbolOf(node) : undefined;
  const declared = symbol && checker.getTypeOfSymbol(types.original(symbol));
  const isPlain = (member: ts.Type): boolean =>
    checker.isArrayType(member) ||
    (member.getProperties().length === 0 && checker.getIndexInfosOfType(member).length > 0);
  return declared !== undefined && presentMembers(declared).every(isPlain);
}

/** The names that the variable of a loop over an object's own keys can have. */
function keysListedFor(indirect: IndirectUses, key: ts.Expression): string[] | undefined {
  const { types, checker } = indirect.analysis;
  const name = withoutWrappers(key);
  const declaration = ts.isIdentifier(name) ? types.symbolOf(name)?.valueDeclaration : undefined;
  const source = declaration && isConst(declaration) ? enumeratedBy(declaration) : undefined;
  const members = source ? presentMembers(checker.getApparentType(indirect.realTypeOf(source))) : [];
  if (members.length === 0 || members.some((member) => types.isLoose(member) || member.getStringIndexType()))
    return undefined;
  return members
    .flatMap((member) => member.getProperties())
    .filter(({ declarations }) => !declarations?.every(isOnPrototype))
    .map((property) => property.name);
}

/** The `x` of `for (const key in x)`, `for (const key of Object.keys(x))` or `for (const [key] of Object.entries(x))`. */
function enumeratedBy(declaration: ts.Declaration): ts.Expression | undefined {
  const { parent } = declaration;
  const isEntry = ts.isArrayBindingPattern(parent) && parent.elements[0] === declaration;
  const loop = (isEntry ? parent.parent : declaration).parent.parent;
  if (ts.isForInStatement(loop) && !isEntry) return loop.expression;
  const list = ts.isForOfStatement(loop) ? withoutWrappers(loop.expression) : undefined;
  if (!list || !ts.isCallExpression(list)) return undefined;
  return dottedName(list.expression) === (isEntry ? "Object.entries" : "Object.keys") ? list.arguments[0] : undefined;
}
