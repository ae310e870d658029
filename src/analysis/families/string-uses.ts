// invoke(store, "find"): a string that holds a member's name blocks it, if the string can end up as a key.
// Follows a string forwards, through variables, fields, lists and calls, to the places where it may become a key.
import { allDefined, remember } from "../../collections.js";
import { ts } from "../../compiler.js";
import { TEST_BLOCKS, EXPECT } from "../../frameworks/jest.js";
import { isInSourceTest } from "../../frameworks/vitest.js";
import { blocked, type Blocker } from "../../vocabulary/blocker.js";
import { callGraphOf } from "../effects/call-graph.js";
import { mayMeet } from "../hazards/neighbours.js";
import type { Analysis } from "../semantics/analysis.js";
import { builtinOf, type Call } from "../semantics/builtins.js";
import { isOfTheLanguage } from "../semantics/flow/arguments.js";
import { ANY_KEY, keyReadBy, keysMatch, type Path } from "../semantics/flow/leads.js";
import { type Binding, expressionOf, isDestructuredKey, referencesOf } from "../semantics/references.js";
import { callSignaturesOf } from "../semantics/types.js";
import {
  type Access,
  accessOn,
  calleeOf,
  callOf,
  contains,
  hasModifier,
  isAccess,
  isBinary,
  isCondition,
  isEquality,
  isGlobal,
  isLiteral,
  isMethodCall,
  isShortCircuit,
  isUnused,
  isWritten,
  type MethodCall,
  withoutWrappers,
  rootOf,
  withWrappers,
} from "../syntax/expressions.js";
import { isInlineFunction, nameOf, positionOf } from "../syntax/functions.js";
import { isLogging } from "../syntax/logging.js";
import { isMarked, isPrivate, type Member } from "../syntax/members.js";
import { readsArguments } from "./bound-methods.js";
import { spyNamedBy } from "./stubs/mocks.js";
import { canReach } from "./untyped-uses.js";

/** Methods of strings, arrays, sets, maps and regular expressions that compare their argument and keep nothing. */
const COMPARES = /^(includes|has|indexOf|lastIndexOf|startsWith|endsWith|localeCompare|test|search|delete|split)$/;
const ADDS = /^(push|unshift|add|set)$/;
const VISITS_ITEMS = /^(forEach|map|flatMap|filter|find|findIndex|some|every|reduce)$/;

/** Where a string ends up, leaving out the places that only compare it or print it. */
export interface StringUses {
  readonly text: ts.StringLiteralLike;
  /** The `object[key]` whose key it can be. */
  readonly keys: ts.ElementAccessExpression[];
  /** The expressions that hand it to code which cannot be read, or store it. */
  readonly escapes: ts.Expression[];
}

/** An expression that is the string, or that holds it at `path`: `["*"]` for an element of a list. */
interface Carrier {
  readonly node: ts.Expression;
  readonly path: Path;
}

/** A string that is wrapped more deeply than this counts as escaped. */
const DEEPEST = 4;

function usesOfString(analysis: Analysis, text: ts.StringLiteralLike): StringUses {
  const uses: StringUses = { text, keys: [], escapes: [] };
  const seen = new Map<ts.Node, Set<string>>();
  const pending: Carrier[] = [{ node: text, path: [] }];
  for (const { node, path } of pending) {
    const paths = remember(seen, node, () => new Set<string>());
    if (paths.has(path.join("."))) continue;
    paths.add(path.join("."));
    const value = withWrappers(node);
    const { parent } = value;
    if (ts.isElementAccessExpression(parent) && parent.argumentExpression === value) uses.keys.push(parent);
    else if (!isOnlyLookedAt(value)) {
      const next = path.length > DEEPEST ? undefined : stepFrom(analysis, value, path);
      if (next) pending.push(...next);
      else uses.escapes.push(node);
    }
  }
  return uses;
}

const at = (nodes: readonly ts.Expression[] | undefined, path: Path): Carrier[] | undefined =>
  nodes?.map((node) => ({ node, path }));

/** Where a value goes on to, or undefined if that is unknown. */
function stepFrom(analysis: Analysis, value: ts.Expression, path: Path): Carrier[] | undefined {
  const { parent } = value;
  const access = accessOn(value);
  if (access) return stepThroughMember(analysis, access, path);
  if (ts.isConditionalExpression(parent) || (ts.isBinaryExpression(parent) && isShortCircuit(parent)))
    return at([parent], path);
  if (ts.isArrayLiteralExpression(parent)) return at([parent], [ANY_KEY, ...path]);
  if (ts.isPropertyAssignment(parent) || ts.isShorthandPropertyAssignment(parent))
    return at([parent.parent], [nameOf(parent) ?? ANY_KEY, ...path]);
  if (ts.isSpreadAssignment(parent) || (ts.isSpreadElement(parent) && ts.isArrayLiteralExpression(parent.parent)))
    return at([parent.parent as ts.Expression], path);
  if (ts.isVariableDeclaration(parent) || ts.isParameter(parent)) return readsOf(analysis, parent, path);
  if (ts.isEnumMember(parent) || ts.isPropertyDeclaration(parent)) return at(readsOfField(analysis, parent), path);
  if (ts.isForOfStatement(parent) && ts.isVariableDeclarationList(parent.initializer)) {
    const [item] = parent.initializer.declarations;
    return item && readsOf(analysis, item, path.slice(1));
  }
  if (!ts.isCallOrNewExpression(parent)) return undefined;
  if (isGlobal(parent.expression, "Set") || builtinOf(analysis, parent) === "Object.freeze") return at([parent], path);
  if (isCollectionCall(analysis, parent, /^get$/)) return [];
  if (isCollectionCall(analysis, parent, ADDS)) {
    // A map's entries are pairs, and so one level deeper.
    const depth = parent.expression.name.text === "set" ? [ANY_KEY, ANY_KEY] : [ANY_KEY];
    const reads = readsOfCollection(analysis, parent.expression.expression);
    return at(reads, [...depth, ...path]);
  }
  return takesOnlyText(analysis, parent) ? [] : readsOfArgument(analysis, parent, value, path);
}

/** A call of such a method on an array, a set or a map. */
function isCollectionCall(analysis: Analysis, call: Call, method: RegExp): call is MethodCall {
  const owner = isMethodCall(call, method) ? analysis.types.of(call.expression.expression).getSymbol() : undefined;
  return /^(Array|Set|Map)$/.test(owner?.name ?? "") && isOfTheLanguage(analysis, call);
}

/** For a variable or a private field that holds a collection of its own making, which no other name can stand for. */
function readsOfCollection(analysis: Analysis, collection: ts.Expression): ts.Expression[] | undefined {
  const holder = ts.isPropertyAccessExpression(collection)
    ? analysis.checker.getSymbolAtLocation(collection.name)?.valueDeclaration
    : analysis.types.definitionOf(collection);
  if (!holder || !(ts.isVariableDeclaration(holder) || ts.isPropertyDeclaration(holder))) return undefined;
  const made = holder.initializer && withoutWrappers(holder.initializer);
  const isNew =
    made && (ts.isArrayLiteralExpression(made) || (ts.isNewExpression(made) && /^(Set|Map)$/.test(calleeOf(made))));
  const reads = ts.isVariableDeclaration(holder) ? referencesOf(analysis, holder) : readsOfField(analysis, holder);
  return isNew && !reads?.some(isWritten) ? reads : undefined;
}

function stepThroughMember(analysis: Analysis, access: Access, path: Path): Carrier[] | undefined {
  const [key, call] = [keyReadBy(access), callOf(access)];
  const [holder, ...rest] = path;
  // `label.toUpperCase()` is another name, where `label.trim()` may be the same one.
  if (holder === undefined) return COMPARES.test(key) || /^(length|pad\w+|toUpperCase)$/.test(key) ? [] : undefined;
  if (!call) return keysMatch(holder, key) && !/^(length|size)$/.test(key) ? at([access], rest) : [];
  if (holder !== ANY_KEY || !isOfTheLanguage(analysis, call)) return undefined;
  if (COMPARES.test(key) || key === "clear" || (ADDS.test(key) && isUnused(call))) return [];
  if (key === "get") return at([call], rest.slice(1));
  const [callback] = call.arguments;
  if (!callback || !isInlineFunction(callback) || !VISITS_ITEMS.test(key)) return undefined;
  // What the callback returns is not followed: returning the string counts as an escape.
  const [item, second, list] = callback.parameters.slice(key === "reduce" ? 1 : 0);
  const reads = item ? readsOf(analysis, item, rest) : [];
  const kept = key === "filter" ? [{ node: call, path }] : key === "find" ? [{ node: call, path: rest }] : [];
  const startsWithItem = key === "reduce" && call.arguments.length < 2;
  // A map's `forEach` gives the key second.
  const takesKey = second && !analysis.checker.isArrayLikeType(analysis.types.of(access.expression));
  return reads && !list && !takesKey && !startsWithItem ? [...reads, ...kept] : undefined;
}

function readsOf(analysis: Analysis, holder: Binding, path: Path): Carrier[] | undefined {
  const { name } = holder;
  if (ts.isParameter(holder) && (ts.isParameterPropertyDeclaration(holder, holder.parent) || holder.dotDotDotToken))
    return undefined;
  if (!ts.isIdentifier(name)) {
    const [key = ANY_KEY, ...rest] = path;
    const reads = [...name.elements].filter(ts.isBindingElement).map((element) => {
      if (element.dotDotDotToken) return readsOf(analysis, element, path);
      const taken = element.propertyName ?? element.name;
      const isOther = ts.isObjectBindingPattern(name) && ts.isIdentifier(taken) && !keysMatch(key, taken.text);
      return isOther ? [] : readsOf(analysis, element, rest);
    });
    return allDefined(reads)?.flat();
  }
  const reads = referencesOf(analysis, holder).filter((reference) => !isWritten(reference));
  // An export that no code reads is there for a tool.
  const isForTool = reads.length === 0 && isMarked(holder, "Export");
  return isForTool ? undefined : at(reads, path);
}

/** For a member of an enum, a static field or a private one, whose owner is never handed on whole. */
function readsOfField(analysis: Analysis, field: ts.EnumMember | ts.PropertyDeclaration): ts.Expression[] | undefined {
  const { parent: owner } = field;
  const isHandedOn = (mention: ts.Expression): boolean =>
    !ts.isPropertyAccessExpression(mention.parent) &&
    !ts.isPartOfTypeNode(mention) &&
    !(ts.isNewExpression(mention.parent) && mention.parent.expression === mention);
  if (ts.isPropertyDeclaration(field)) {
    const isOfInstance = !hasModifier(field, ts.SyntaxKind.StaticKeyword) && !isPrivate(field);
    if (isOfInstance || ts.getDecorators(field) || ts.getDecorators(field.parent) || field.parent.heritageClauses)
      return undefined;
  }
  const mentions = analysis.index.named(nameOf(field) ?? "");
  if (mentions.some(isDestructuredKey) || referencesOf(analysis, owner).some(isHandedOn)) return undefined;
  return mentions.map(expressionOf).filter(isAccess);
}

/** The reads of the parameter that takes this argument, in every function that the call can run. */
function readsOfArgument(analysis: Analysis, call: Call, argument: ts.Expression, path: Path): Carrier[] | undefined {
  const { routines, library, parameters, isUnknown } = callGraphOf(analysis).calleesOf(call);
  const position = call.arguments?.indexOf(argument) ?? -1;
  const isShifted = isMethodCall(call, /^(call|apply)$/) || call.arguments?.slice(0, position).some(ts.isSpreadElement);
  if (isUnknown || isShifted || library.length + parameters.length > 0) return undefined;
  const reads = routines
    .filter((routine) => ts.isFunctionLike(routine))
    .map((fn) => {
      if (readsArguments(fn)) return undefined;
      const parameter = fn.parameters.find((it) => it.dotDotDotToken || positionOf(it) === position);
      return parameter ? readsOf(analysis, parameter, path) : [];
    });
  return allDefined(reads)?.flat();
}

function isOnlyLookedAt(value: ts.Expression): boolean {
  const { parent } = value;
  if (isEquality(parent) || isBinary(parent, ts.SyntaxKind.InKeyword)) return true;
  // `{ [word]: true }` makes a table of words, and no function.
  if (ts.isComputedPropertyName(parent))
    return ts.isPropertyAssignment(parent.parent) && isLiteral(parent.parent.initializer);
  // Joined to other text, it is another name.
  const isJoined =
    isBinary(parent, ts.SyntaxKind.PlusToken, ts.SyntaxKind.PlusEqualsToken) ||
    (ts.isTemplateSpan(parent) && `${parent.parent.head.text}${parent.literal.text}` !== "");
  const isModuleName = ts.isImportDeclaration(parent) || ts.isExportDeclaration(parent);
  const isSwitched = ts.isCaseClause(parent) || ts.isSwitchStatement(parent);
  const isTested = isCondition(value) || ts.isTypeOfExpression(parent);
  const isAttribute = ts.isJsxAttribute(parent) && isOfHostElement(parent);
  return isJoined || isModuleName || isSwitched || isTested || isAttribute || ts.isTypeNode(parent);
}

/** `<input name="find">`, as opposed to a prop of a component. */
function isOfHostElement({ parent }: ts.JsxAttribute): boolean {
  const { tagName } = parent.parent;
  return ts.isIdentifier(tagName) && /^[a-z]/.test(tagName.text);
}

/** Whether the call takes the string as a title, a message, a label or something to compare, and never as a key. */
function takesOnlyText(analysis: Analysis, call: Call): boolean {
  const callee = calleeOf(call);
  const isInTest = analysis.workspace.isInTest(call) || isInSourceTest(call);
  if (ts.isNewExpression(call) && callee.endsWith("Error")) return true;
  if (isInTest && TEST_BLOCKS.has(callee.replace(/\..*/, "")) && !ts.isCallExpression(call.parent)) return true;
  if (isLogging(call) || isExpectedValue(call)) return true;
  if (builtinOf(analysis, call) === "JSON.stringify") return true;
  const takesText = (declaration: ts.Node | undefined): boolean => {
    const file = declaration?.getSourceFile().fileName ?? "";
    return (
      /\/lib\.(dom|webworker)[^/]*$|\/@types\/node\/(path|fs|fs\/promises|child_process)\.d\.ts$/.test(file) ||
      (/\/lib\.es[^/]*$/.test(file) && isMethodCall(call, COMPARES))
    );
  };
  // Choosing among overloads is what costs, so it is left out where none of them would do.
  const mayTakeText =
    ts.isNewExpression(call) ||
    callSignaturesOf(analysis.types.of(call.expression)).some(({ declaration }) => takesText(declaration));
  return mayTakeText && takesText(analysis.types.calledBy(call));
}

/** `expect(log).toHaveBeenCalledWith("find")`. A matcher that reads a member by its name is the exception. */
function isExpectedValue({ expression: callee }: Call): boolean {
  const root = rootOf(callee);
  const isMatcher = ts.isIdentifier(root) && root.text === EXPECT && ts.isPropertyAccessExpression(callee);
  return isMatcher && !/propert/i.test(callee.name.text);
}

/** Those of the strings that can name a member. */
export function possibleKeysAmong(analysis: Analysis, texts: readonly ts.StringLiteralLike[]): StringUses[] {
  return texts
    .filter((text) => !spyNamedBy(text))
    .map((text) => usesOfString(analysis, text))
    .filter(({ keys, escapes }) => keys.length + escapes.length > 0);
}

export function classifyString(
  analysis: Analysis,
  { text, keys, escapes }: StringUses,
  member: Member,
  isOurs: (object: ts.Expression) => boolean,
): Blocker | undefined {
  const reaches =
    mayMeet(analysis, text, member) &&
    (escapes.some((value) => !isOutOfReach(analysis, value, member, isOurs)) ||
      keys.some((access) => canReach(analysis, access, member, text.text)));
  return reaches ? blocked("string-reference", text) : undefined;
}

/**
 * A private member is named from outside its class only by a test, or in a call that is given its object too.
 * The project's own computed keys are judged by their objects.
 */
function isOutOfReach(
  { workspace }: Analysis,
  value: ts.Expression,
  member: Member,
  isOurs: (object: ts.Expression) => boolean,
): boolean {
  if (!isPrivate(member)) return false;
  const { parent } = withWrappers(value);
  if (!ts.isCallOrNewExpression(parent)) return true;
  const isWithin = value.getSourceFile() === member.getSourceFile() && contains(member.parent, value);
  if (isWithin && ts.isDecorator(parent.parent)) return false;
  const objects = (parent.arguments ?? []).filter((other) => !contains(other, value));
  return !objects.some(isOurs) && !workspace.isInTest(value);
}
