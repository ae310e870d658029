// The work is what a helper runs under its catch. In `to(load(id))` that is only the promise: a synchronous throw of
// `load` escapes.
import { callGraphOf } from "../../../src/analysis/effects/call-graph.js";
import { isInert } from "../../../src/analysis/effects/moving.js";
import { admitsPromise, mayBeLazy } from "../../../src/analysis/effects/promises.js";
import type { Analysis } from "../../../src/analysis/semantics/analysis.js";
import { rowsOf } from "../../../src/analysis/semantics/pair-types.js";
import { localReferences } from "../../../src/analysis/semantics/references.js";
import type { Types } from "../../../src/analysis/semantics/types.js";
import { isBinding, isInImportCycle } from "../../../src/analysis/semantics/variables.js";
import {
  isAccess,
  isBinary,
  isConst,
  isLiteral,
  isWritten,
  soleStatementOf,
  userOf,
  withoutParentheses,
  withoutWrappers,
} from "../../../src/analysis/syntax/expressions.js";
import { isAsync, isImplementation, returnedExpressions } from "../../../src/analysis/syntax/functions.js";
import { isUnchecked } from "../../../src/analysis/values/doubts.js";
import { ts } from "../../../src/compiler.js";
import { hasComments } from "../../../src/edit/comments.js";
import { literalOf } from "../layout/literals.js";
import type { Helper } from "./helpers.js";

export type HelperWork = {
  readonly isAsync: boolean;
  /** The helper's own call, which has the type arguments. */
  readonly helperCall: ts.CallExpression;
  /** What could throw or have an effect outside the helper's catch. It is evaluated first, into constants. */
  readonly early: readonly ts.Expression[];
} & (
  | { readonly kind: "promise"; readonly promise: ts.Expression }
  | { readonly kind: "thunk"; readonly thunk: ts.ArrowFunction }
  | { readonly kind: "call"; readonly callee: ts.Expression; readonly args: readonly ts.Expression[] }
);

/** `to` and `tryit` call `then` at once, and `Try.runAsync` a tick later. */
const LAZY = "the promise may start its work only when `then` is called";

/** A string says why `Try.run` cannot take the helper's place. */
export function workOf(analysis: Analysis, helper: Helper, call: ts.CallExpression): HelperWork | string {
  const { types } = analysis;
  const isCurried = helper.takes === "curried";
  const helperCall = isCurried ? withoutParentheses(call.expression) : call;
  if (!ts.isCallExpression(helperCall) || !isImportedName(analysis, helperCall.expression) || ts.isOptionalChain(call))
    return "the helper is not called on the spot, by its imported name";
  const [first, ...options] = helperCall.arguments;
  const args = isCurried ? call.arguments : [];
  if (!first || options.length > 0 || [first, ...args].some(ts.isSpreadElement))
    return "it is given more than the work";
  if (hasComments(call, [first, ...args])) return "a comment stands among its arguments";
  const isAsync = helper.isAsync ?? asynchronyAt(types, call);
  if (isAsync === undefined) return "the types do not say whether the work returns a promise";

  if (helper.takes === "promise") {
    if (!types.isThenable(types.of(first)) || (!ts.isCallExpression(first) && isUnchecked(analysis, first)))
      return "the types do not say that it is given a promise";
    if (mayBeLazy(analysis, first)) return LAZY;
    const early = isFixed(analysis, first) || isSafeAsyncCall(analysis, first) ? [] : [first];
    return { kind: "promise", promise: first, isAsync, helperCall, early };
  }
  if (isCurried && isAsync && mayGiveLazyPromise(analysis, first)) return LAZY;
  if (ts.isArrowFunction(first) && first.parameters.length + args.length === 0)
    return { kind: "thunk", thunk: first, isAsync, helperCall, early: [] };
  // `tryit(api.load)` calls `load` without a `this`, and `() => api.load()` would give it one.
  return ts.isIdentifier(first) && isFixed(analysis, first)
    ? { kind: "call", callee: first, args, isAsync, helperCall, early: args.filter((arg) => !isFixed(analysis, arg)) }
    : "the work is neither a function's name nor an arrow function without parameters";
}

/** The statement that evaluates this expression before anything else. */
export function statementStartingWith(value: ts.Expression): ts.Statement | undefined {
  const user = userOf(value);
  if (ts.isVariableDeclaration(user)) return soleStatementOf(user);
  const isUnpacked = isBinary(user, ts.SyntaxKind.EqualsToken) && !isAccess(user.left);
  const statement = isUnpacked ? userOf(user) : user;
  return ts.isExpressionStatement(statement) ? statement : undefined;
}

function mayGiveLazyPromise(analysis: Analysis, work: ts.Expression): boolean {
  const { routines, parameters, isUnknown } = callGraphOf(analysis).functionsBehind(work);
  const returned = routines.filter(isImplementation).flatMap((fn) => (isAsync(fn) ? [] : returnedExpressions(fn)));
  return isUnknown || parameters.length > 0 || returned.some((value) => mayBeLazy(analysis, value));
}

function isImportedName({ types }: Analysis, callee: ts.Expression): boolean {
  const root = ts.isPropertyAccessExpression(callee) ? callee.expression : callee;
  return ts.isIdentifier(root) && ((types.symbolOf(root)?.flags ?? 0) & ts.SymbolFlags.Alias) !== 0;
}

function asynchronyAt(types: Types, call: ts.CallExpression): boolean | undefined {
  if (types.promisedBy(types.of(call))) return true;
  const values = rowsOf(types, types.of(call))?.flatMap((row) => row.get("1") ?? []);
  return values && !values.some((value) => admitsPromise(types, value)) ? false : undefined;
}

/** An `async` function turns whatever it throws into a rejection. */
function isSafeAsyncCall(analysis: Analysis, node: ts.Expression): boolean {
  if (!ts.isCallExpression(node) || !ts.isIdentifier(node.expression) || ts.isOptionalChain(node)) return false;
  const declaration = analysis.types.originalOf(node.expression)?.declarations?.at(-1);
  const fn = declaration && ts.isVariableDeclaration(declaration) ? declaration.initializer : declaration;
  if (!fn || !isImplementation(fn) || !isAsync(fn)) return false;
  return [node.expression, ...node.arguments].every((operand) => isFixed(analysis, operand));
}

/** Whether it cannot throw, has no effect, and is the same, to the compiler too, a moment later and inside a closure. */
function isFixed(analysis: Analysis, expression: ts.Expression): boolean {
  const { types } = analysis;
  const node = withoutWrappers(expression);
  const entries = literalOf(types, node)?.entries;
  if (entries) return [...entries.values()].every((entry) => isFixed(analysis, entry));
  if (!ts.isIdentifier(node) || isLiteral(node)) return isInert(analysis, node);
  const declaration = types.definitionOf(node);
  if (!declaration || ts.isFunctionDeclaration(declaration)) return declaration !== undefined;
  const home = declaration.getSourceFile();
  if (home !== node.getSourceFile())
    return isConst(declaration) && ts.isExternalModule(home) && !isInImportCycle(types)(home);
  return isInert(analysis, node) && !(isBinding(declaration) && localReferences(analysis, declaration).some(isWritten));
}
