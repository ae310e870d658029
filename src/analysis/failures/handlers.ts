// A function that is handed over is either kept for later, like a route's handler, or run on the spot, like a transaction's.
import { ts } from "../../compiler.js";
import type { ProjectFacts } from "../semantics/facts.js";
import { isMethodCall, isWrapper, userOf } from "../syntax/expressions.js";
import { flowOwnerOf, returnerOf } from "../syntax/functions.js";

const RUNS_AT_ONCE =
  /^(forEach|map|flatMap|filter|find\w*|some|every|reduce\w*|sort|toSorted|replace\w*|from|then|catch|finally)$/;

/** Whether the call keeps a function that it is given, as `app.get("/", handler)` does. */
export function keepsCallbacks({ types }: ProjectFacts, call: ts.CallExpression | ts.NewExpression): boolean {
  if (isMethodCall(call, RUNS_AT_ONCE) || ts.isAwaitExpression(userOf(call))) return false;
  const isAtTop = ts.isSourceFile(flowOwnerOf(call));
  return !types.isThenable(types.of(call)) || (isAtTop && !returnerOf(call));
}

/** The call that a function is an argument of, also inside an object or an array: `server.route({ handler() {} })`. */
export function receiverOf(fn: ts.Node): ts.CallExpression | ts.NewExpression | undefined {
  const isPacking = (node: ts.Node): boolean =>
    isWrapper(node) ||
    ts.isArrayLiteralExpression(node) ||
    ts.isObjectLiteralExpression(node) ||
    ts.isPropertyAssignment(node);
  const around = ts.findAncestor(fn.parent, (node) => !isPacking(node));
  return around && ts.isCallOrNewExpression(around) ? around : undefined;
}

/** For a function that is not called by its name. One that is stored or returned is a handler too. */
export function isHandler(facts: ProjectFacts, fn: ts.Node): boolean {
  const receiver = receiverOf(fn);
  return !receiver || (receiver.expression.end <= fn.pos && keepsCallbacks(facts, receiver));
}
