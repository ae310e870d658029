// invoke(store, "find"): a string that holds a member's name blocks it, if the string can end up as a key.
import { memoize, memoizeWeakly } from "../../collections.js";
import { ts } from "../../compiler.js";
import { type Blocker, blocked } from "../../vocabulary/blocker.js";
import { callGraphOf } from "../effects/call-graph.js";
import { mayMeet } from "../hazards/neighbours.js";
import type { Analysis } from "../semantics/analysis.js";
import { type Call, builtinOf } from "../semantics/builtins.js";
import { referencesOf } from "../semantics/references.js";
import { callSignaturesOf } from "../semantics/types.js";
import {
  accessOn,
  contains,
  dottedName,
  isBinary,
  isCondition,
  isMethodCall,
  isShortCircuit,
  isWritten,
  keyOf,
  rootOf,
  withWrappers,
} from "../syntax/expressions.js";
import { positionOf } from "../syntax/functions.js";
import { isLogging } from "../syntax/logging.js";
import { type Member, isPrivate } from "../syntax/members.js";
import { readsArguments } from "./bound-methods.js";
import { spyNamedBy } from "./stubs/mocks.js";
import { canReach } from "./untyped-uses.js";

/** Methods of strings, arrays, sets, maps and regular expressions that compare their argument and keep nothing. */
const COMPARES = /^(includes|has|indexOf|lastIndexOf|startsWith|endsWith|localeCompare|test|search|delete|split)$/;

/** Where a string ends up, leaving out the places that only compare it or print it. */
export interface StringUses {
  readonly text: ts.StringLiteralLike;
  /** The `object[key]` whose key it can be. */
  readonly keys: ts.ElementAccessExpression[];
  /** The expressions that hand it to code which cannot be read, or store it. */
  readonly escapes: ts.Expression[];
}

/** Those of the strings that can name a member. */
export function possibleKeysAmong(analysis: Analysis, texts: readonly ts.StringLiteralLike[]): StringUses[] {
  return texts
    .filter((text) => !spyNamedBy(text))
    .map((text) => usesOf(analysis, text))
    .filter(({ keys, escapes }) => keys.length + escapes.length > 0);
}

export function classifyString(
  analysis: Analysis,
  { text, keys, escapes }: StringUses,
  member: Member,
  isOurs: (object: ts.Expression) => boolean,
): Blocker | undefined {
  const reaches =
    mayMeet(analysis, text.getSourceFile().fileName, member.getSourceFile().fileName) &&
    (escapes.some((value) => !isOutOfReach(analysis, value, member, isOurs)) ||
      keys.some((access) => canReach(analysis, access, member, text.text)));
  return reaches ? blocked("string-reference", text) : undefined;
}

function usesOf(analysis: Analysis, text: ts.StringLiteralLike): StringUses {
  const uses: StringUses = { text, keys: [], escapes: [] };
  // Each value is the string itself, or (`true`) an array or an object that holds it.
  const values = new Map<ts.Expression, boolean>([[text, false]]);
  for (const [inner, isHeld] of values) {
    const value = withWrappers(inner);
    const { parent } = value;
    if (ts.isElementAccessExpression(parent) && parent.argumentExpression === value) uses.keys.push(parent);
    else if (!isOnlyLookedAt(value, isHeld)) {
      const next = stepFrom(analysis)(value);
      if (!next) uses.escapes.push(inner);
      const holds = isHeld || ts.isArrayLiteralExpression(parent) || ts.isObjectLiteralElement(parent);
      for (const further of next ?? []) if (!values.get(further)) values.set(further, holds);
    }
  }
  return uses;
}

/** The expressions that a value goes on to, or undefined if that is unknown. */
const stepFrom = memoizeWeakly((analysis: Analysis) =>
  memoize((value: ts.Expression): ts.Expression[] | undefined => {
    const { parent } = value;
    if (ts.isConditionalExpression(parent) || ts.isArrayLiteralExpression(parent)) return [parent];
    if (ts.isBinaryExpression(parent) && isShortCircuit(parent)) return [parent];
    if (ts.isPropertyAssignment(parent) || ts.isShorthandPropertyAssignment(parent)) return [parent.parent];
    if (ts.isVariableDeclaration(parent) || ts.isParameter(parent)) return readsOf(analysis, parent);
    if (!ts.isCallOrNewExpression(parent)) return undefined;
    return takesOnlyText(analysis, parent) ? [] : readsOfArgument(analysis, parent, value);
  }),
);

function readsOf(
  analysis: Analysis,
  holder: ts.VariableDeclaration | ts.ParameterDeclaration,
): ts.Expression[] | undefined {
  const isShared = ts.isParameter(holder)
    ? ts.isParameterPropertyDeclaration(holder, holder.parent) || holder.dotDotDotToken
    : ts.getCombinedModifierFlags(holder) & ts.ModifierFlags.Export;
  if (isShared || !ts.isIdentifier(holder.name)) return undefined;
  return referencesOf(analysis, holder).filter((reference) => !isWritten(reference));
}

/** The reads of the parameter that takes this argument, in every function that the call can run. */
function readsOfArgument(analysis: Analysis, call: Call, argument: ts.Expression): ts.Expression[] | undefined {
  const { routines, library, parameters, isUnknown } = callGraphOf(analysis).calleesOf(call);
  const position = call.arguments?.indexOf(argument) ?? -1;
  const isShifted = isMethodCall(call, /^(call|apply)$/) || call.arguments?.slice(0, position).some(ts.isSpreadElement);
  if (isUnknown || isShifted || library.length + parameters.length > 0) return undefined;
  const reads = routines
    .filter((routine) => ts.isFunctionLike(routine))
    .map((fn) => {
      if (readsArguments(fn)) return undefined;
      const parameter = fn.parameters.find((it) => it.dotDotDotToken || positionOf(it) === position);
      return parameter ? readsOf(analysis, parameter) : [];
    });
  return reads.every((found) => found !== undefined) ? reads.flat() : undefined;
}

function isOnlyLookedAt(value: ts.Expression, isHeld: boolean): boolean {
  const { parent } = value;
  if (ts.isBinaryExpression(parent) && /^([=!]==?|in)$/.test(parent.operatorToken.getText())) return true;
  const access = accessOn(value);
  // `label.toUpperCase()` is another name. `labels[0]` and `label.trim()` may be the same one.
  if (access)
    return COMPARES.test(keyOf(access) ?? "") || (!isHeld && /^(length|pad\w+|toUpperCase)$/.test(keyOf(access) ?? ""));
  // Joined to other text, it is another name.
  const isJoined =
    isBinary(parent, ts.SyntaxKind.PlusToken, ts.SyntaxKind.PlusEqualsToken) ||
    (ts.isTemplateSpan(parent) && `${parent.parent.head.text}${parent.literal.text}` !== "");
  const isModuleName = ts.isImportDeclaration(parent) || ts.isExportDeclaration(parent);
  const isSwitched = ts.isCaseClause(parent) || ts.isSwitchStatement(parent);
  const isTested = isCondition(value) || ts.isTypeOfExpression(parent);
  return (
    isJoined ||
    isModuleName ||
    isSwitched ||
    isTested ||
    ts.isTypeNode(parent) ||
    (ts.isJsxAttribute(parent) && isOfHostElement(parent))
  );
}

/** `<input name="find">`, as opposed to a prop of a component. */
function isOfHostElement({ parent }: ts.JsxAttribute): boolean {
  const { tagName } = parent.parent;
  return ts.isIdentifier(tagName) && /^[a-z]/.test(tagName.text);
}

/** Whether the call takes the string as a title, a message, a label or something to compare, and never as a key. */
function takesOnlyText(analysis: Analysis, call: Call): boolean {
  const callee = dottedName(call.expression) ?? "";
  if (ts.isNewExpression(call) && callee.endsWith("Error")) return true;
  if (/^(describe|it|test)\b/.test(callee) && !ts.isCallExpression(call.parent)) return true;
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
  const isMatcher = ts.isIdentifier(root) && root.text === "expect" && ts.isPropertyAccessExpression(callee);
  return isMatcher && !/propert/i.test(callee.name.text);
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
  return !objects.some(isOurs) && !workspace.isTest(value.getSourceFile().fileName);
}
