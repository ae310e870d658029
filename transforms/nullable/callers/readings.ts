// Where the result of a call is looked at, whether or not it becomes an Option.
import type { Analysis } from "../../../src/analysis/semantics/analysis.js";
import { localReferences } from "../../../src/analysis/semantics/references.js";
import { isBinary, isUnused, methodCallOn, userOf, withWrappers } from "../../../src/analysis/syntax/expressions.js";
import { flowOwnerOf } from "../../../src/analysis/syntax/functions.js";
import { isMarked } from "../../../src/analysis/syntax/members.js";
import { ts } from "../../../src/compiler.js";
import { elementOfAll } from "../../../src/plan/combinators.js";

const IGNORING = /^(setTimeout|setInterval|setImmediate|queueMicrotask|requestAnimationFrame|forEach)$/;

export type Holder = ts.VariableDeclaration | ts.ParameterDeclaration | ts.BindingElement;

/** The call itself, awaited if it is, or else each read of the variable that it is stored in. */
export function readingsOf(analysis: Analysis, use: ts.Expression): ts.Expression[] {
  const awaiter = userOf(use);
  const value = ts.isAwaitExpression(awaiter) ? awaiter : use;
  const holder = receiverOf(use) ?? holderOf(analysis, withWrappers(value));
  return holder && ts.isIdentifier(holder.name)
    ? localReferences(analysis, holder).filter((reference) => !isOverwritten(reference))
    : [value];
}

function isOverwritten(reference: ts.Identifier): boolean {
  return isBinary(reference.parent, ts.SyntaxKind.EqualsToken) && reference.parent.left === reference;
}

/** The variable that an expression is stored in. */
export function holderOf({ types }: Analysis, value: ts.Expression): Holder | undefined {
  const { parent } = value;
  if (ts.isVariableDeclaration(parent)) return parent;
  const target = isBinary(parent, ts.SyntaxKind.EqualsToken) && parent.right === value ? parent.left : undefined;
  const declaration = target && types.declarationOf(target);
  return declaration && ts.isVariableDeclaration(declaration) && declaration.getSourceFile() === value.getSourceFile()
    ? declaration
    : undefined;
}

/** Whether every read of the variable is in its own file. */
export function isPrivateVariable(holder: Holder): boolean {
  const file = holder.getSourceFile();
  const isGlobal = !ts.isExternalModule(file) && flowOwnerOf(holder) === file;
  return ts.isIdentifier(holder.name) && !isGlobal && !isMarked(holder, "Export");
}

/** The `user` of `load().then((user) => ...)` or of `const [user] = await Promise.all([load()])`. */
export function receiverOf(promise: ts.Expression): Holder | undefined {
  const call = methodCallOn(promise, /^then$/);
  const callback = call?.typeArguments ? undefined : call?.arguments[0];
  return callback && ts.isArrowFunction(callback) ? callback.parameters[0] : elementOfAll(promise);
}

export function isPromiseUnused(node: ts.Expression): boolean {
  const user = userOf(node);
  const passedOn = methodCallOn(node, /^(catch|finally)$/);
  const callback = methodCallOn(node, /^then$/)?.arguments[0];
  if (callback) return ts.isArrowFunction(callback) && callback.parameters.length === 0;
  return passedOn ? isPromiseUnused(passedOn) : isUnused(ts.isAwaitExpression(user) ? user : node);
}

/** Whether the function goes to one of the platform's own, which never looks at its result: a timer, or `forEach`. */
export function isResultIgnored({ checker }: Analysis, callback: ts.Expression): boolean {
  const call = userOf(callback);
  const callee = ts.isCallExpression(call) && call.arguments[0] === callback ? call.expression : undefined;
  const name = callee && ts.isPropertyAccessExpression(callee) ? callee.name : callee;
  if (!name || !ts.isIdentifier(name) || !IGNORING.test(name.text)) return false;
  const declarations = checker.getSymbolAtLocation(name)?.declarations ?? [];
  const isPlatforms = (declaration: ts.Node): boolean =>
    /\/(typescript\/lib|@types\/node)\//.test(declaration.getSourceFile().fileName);
  return declarations.some(isPlatforms);
}
