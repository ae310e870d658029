// if (findUser(id)) ...        always true, now that findUser returns an Option
import {
  callSignaturesOf,
  isUntyped,
  membersOf,
  presentMembers,
  statedAbsences,
} from "../../analysis/semantics/types.js";
import { isAccess, isCallTo, keyOf, withoutWrappers } from "../../analysis/syntax/expressions.js";
import { isInlineFunction, promisedTypeNode, returnedExpressions } from "../../analysis/syntax/functions.js";
import { valueOfProperty } from "../../analysis/syntax/members.js";
import { firstOf } from "../../collections.js";
import { ts } from "../../compiler.js";
import { KEEPS_RESULT } from "../../frameworks/react.js";
import type { Wrapper } from "../../libraries/library.js";
import type { Mend } from "../mends/mend.js";
import { mendsOfMisuse } from "../mends/misuse.js";
import { mapping, nounOf, plainValue, spelled, withFallback } from "../wrappers/spelling.js";
import { type PlainUse, type Purpose, tested, usesBy, USING_KINDS } from "../wrappers/uses.js";
import type { Hit, Rule, RuleContext } from "./rule.js";

const truthy = (it: Wrapper): string =>
  `This is ${nounOf(it)}, which is truthy even when it ${it.kind === "option" ? "is empty" : "has failed"}.`;
const neverNullish = (it: Wrapper): string => `This is ${nounOf(it)}, which is never null or undefined.`;

const MESSAGES: Record<Purpose, (it: Wrapper) => string> = {
  truth: (it) => `${truthy(it)} Test it with ${spelled(it, "isPresent")}.`,
  negation: (it) => `${truthy(it)} Test it with ${spelled(it, "isAbsent")}.`,
  predicate: (it) =>
    `This returns ${nounOf(it)}, which is always truthy. Test what it returns with ${spelled(it, "isPresent")}.`,
  "each-truth": (it) =>
    `Each element is ${nounOf(it)}, which is always truthy. Test it with ${spelled(it, "isPresent")}.`,
  fallback: (it) => `This is ${nounOf(it)}, so the other side is never used. Use ${withFallback(it)}.`,
  chain: (it) => `${neverNullish(it)} ?. does not look inside it: use ${mapping(it)}.`,
  "equal-to-nothing": (it) => `${neverNullish(it)} Test it with ${spelled(it, "isAbsent")}.`,
  "unequal-to-nothing": (it) => `${neverNullish(it)} Test it with ${spelled(it, "isPresent")}.`,
  identity: (it) =>
    `This is ${nounOf(it)}, compared by identity. Test it with ${spelled(it, "isPresent")}, or compare ${plainValue(it)}.`,
  text: (it) => `This is ${nounOf(it)}, so the text is not that of its value. Use ${withFallback(it)}.`,
  "each-text": (it) => `Each element is ${nounOf(it)}, so the text is not that of its value. Use ${withFallback(it)}.`,
  serialised: (it) => `This serialises ${nounOf(it)} and not its value. Take the value out with ${plainValue(it)}.`,
  dependency: (it) =>
    `This is ${nounOf(it)}, a new object each time it is made, so the hook runs again for the same value. List ${plainValue(it)}.`,
};

export const optionMisuse: Rule = {
  kinds: USING_KINDS,
  readsTests: true,
  dependsOnOtherFiles: () => true,
  hitsAt(node, context) {
    const uses = usesBy(node);
    if (uses.length === 0 || !context.wrappers.concern(node)) return [];
    const hits = uses.flatMap((use) => partsOf(context, use)).flatMap((use) => hitOf(context, use) ?? []);
    // `user === other` is one mistake, though both sides are Options.
    return uses[0]?.other ? hits.slice(0, 1) : hits;
  },
};

function hitOf(context: RuleContext, use: PlainUse): Hit | undefined {
  const { value, purpose } = use;
  const wrapper = misusedWrapper(context, use);
  if (!wrapper) return undefined;
  const mends = (): Mend[] => mendsOfMisuse(context, use, wrapper);
  const message = MESSAGES[purpose](wrapper);
  return { node: value, shown: value, content: [value], message, isMigratable: false, mends };
}

/** Looks into a literal or a callback, to point at the place to mend. */
function partsOf(context: RuleContext, use: PlainUse): PlainUse[] {
  const { value, purpose } = use;
  if (purpose === "predicate" && isInlineFunction(value)) {
    const results = returnedExpressions(value).flatMap((result) => tested(result));
    return results.some((result) => misusedWrapper(context, result)) && takesAnyResult(context, value) ? results : [];
  }
  if (purpose !== "serialised") return [use];
  const parts = ts.isObjectLiteralExpression(value)
    ? value.properties.flatMap((it) => (ts.isSpreadAssignment(it) ? it.expression : (valueOfProperty(it) ?? [])))
    : ts.isArrayLiteralExpression(value) && value.elements.map((it) => (ts.isSpreadElement(it) ? it.expression : it));
  return parts ? parts.flatMap((part) => partsOf(context, { purpose, value: withoutWrappers(part) })) : [use];
}

function misusedWrapper(context: RuleContext, { value, purpose, other }: PlainUse): Wrapper | undefined {
  const { wrappers, types } = context;
  const type = wrappers.typeOf(value);
  if (!type) return undefined;
  switch (purpose) {
    case "predicate": {
      const signatures = callSignaturesOf(type);
      const found = signatures.map((signature) => wrappers.always(signature.getReturnType()));
      return found[0] && !found.includes(undefined) && takesAnyResult(context, value) ? found[0] : undefined;
    }
    case "each-truth":
      return firstOf(wrappers.elementsOf(type), (element) => wrappers.always(element));
    case "each-text":
      return firstOf(wrappers.elementsOf(type), (element) => wrappers.among(element));
    case "text":
      return unlessExpected(context, value, wrappers.among(type));
    case "serialised":
      return unlessExpected(context, value, wrappers.inside(type));
    case "identity": {
      const wrapper = wrappers.whenPresent(type);
      return wrapper && other && presentMembers(types.of(other)).length === 0 ? undefined : wrapper;
    }
    case "dependency":
      return isKeptByHook(context, value) ? undefined : wrappers.whenPresent(type);
    default: {
      const wrapper = wrappers.always(type);
      return wrapper && !mayBeMissing(context, value) ? wrapper : undefined;
    }
  }
}

/** Whether the callback's result is only tested. effect's `findFirst` and others want an Option from theirs. */
function takesAnyResult({ checker }: RuleContext, callback: ts.Expression): boolean {
  const expected = checker.getContextualType(callback);
  const results = callSignaturesOf(expected).flatMap((signature) => membersOf(signature.getReturnType()));
  return results.length === 0 || results.some((it) => isUntyped(it) || it.flags & ts.TypeFlags.BooleanLike);
}

/** A function or a template tag whose parameter is declared as an Option knows what to do with it. */
function unlessExpected(context: RuleContext, value: ts.Node, wrapper: Wrapper | undefined): Wrapper | undefined {
  const { types, wrappers } = context;
  if (!wrapper) return undefined;
  const user = ts.findAncestor(
    value.parent,
    (at) => ts.isCallExpression(at) || ts.isTemplateExpression(at) || ts.isBinaryExpression(at),
  );
  const call = user && ts.isTemplateExpression(user) ? user.parent : user;
  const isTaker = call && (ts.isTaggedTemplateExpression(call) || (call === user && ts.isCallExpression(call)));
  const parameters: readonly ts.Node[] = (isTaker && types.calledBy(call)?.parameters) || [];
  return parameters.some((parameter) => wrappers.inside(types.of(parameter))) ? undefined : wrapper;
}

/** What `useMemo` or `useState` hands out is the same object from one render to the next. */
function isKeptByHook({ types }: RuleContext, value: ts.Expression): boolean {
  const declaration = types.declarationOf(value);
  const variable = declaration && ts.isBindingElement(declaration) ? declaration.parent.parent : declaration;
  const source = variable && ts.isVariableDeclaration(variable) ? variable.initializer : undefined;
  return source !== undefined && isCallTo(source, KEEPS_RESULT);
}

/** Whether the value can be undefined whatever its type says here: `cache[key]`, `a?.find()`, `field!: Option`. */
function mayBeMissing(context: RuleContext, value: ts.Expression, followsName = true): boolean {
  const { types, checker } = context;
  if (ts.isOptionalChain(value) || (!context.typesShowNulls && !isDeclaredPresent(context, value))) return true;
  if (!isAccess(value) && !ts.isIdentifier(value)) return false;
  const key = isAccess(value) ? keyOf(value) : undefined;
  const symbol = isAccess(value)
    ? types.propertyOf(checker.getNonNullableType(types.of(value.expression)), key ?? "")
    : types.symbolOf(value);
  if (!symbol || statedAbsences(checker.getTypeOfSymbol(symbol)).length > 0) return true;
  const declaration = symbol.valueDeclaration;
  if (declaration && ts.isBindingElement(declaration))
    return ts.isArrayBindingPattern(declaration.parent) && checker.isArrayType(types.of(declaration.parent));
  if (!declaration || !(ts.isVariableDeclaration(declaration) || ts.isPropertyDeclaration(declaration))) return false;
  const { initializer, exclamationToken, type } = declaration;
  if (initializer) {
    const source = withoutWrappers(initializer);
    return followsName && !ts.isIdentifier(source) && mayBeMissing(context, source, false);
  }
  return exclamationToken !== undefined || (type !== undefined && !context.hasStrictNulls(declaration.getSourceFile()));
}

/** Without `strictNullChecks`, only an annotation shows that `find(id)` is never undefined and `map.get(id)` can be. */
function isDeclaredPresent({ types }: RuleContext, value: ts.Expression): boolean {
  const source = withoutWrappers(types.constantBehind(value) ?? value);
  const call = ts.isAwaitExpression(source) ? source.expression : source;
  const type = ts.isCallExpression(call) && !ts.isOptionalChain(call) ? types.calledBy(call)?.type : undefined;
  return type !== undefined && ts.isTypeNode(type) && ts.isTypeReferenceNode(promisedTypeNode(type) ?? type);
}
