// Whether every caller of a function could take a Result. It goes by names, so a namesake can only make the answer no.
import { isHandler, receiverOf } from "../analysis/failures/handlers.js";
import { expressionOf, isImportOrExport } from "../analysis/semantics/references.js";
import { presentMembers } from "../analysis/semantics/types.js";
import { callOf, isBinary, userOf } from "../analysis/syntax/expressions.js";
import {
  type Implementation,
  catcherOf,
  flowOwnerOf,
  holderOf,
  isAsync,
  isImplementation,
  nameOf,
  returnerOf,
} from "../analysis/syntax/functions.js";
import { isMember } from "../analysis/syntax/members.js";
import { ts } from "../compiler.js";
import { wrapperOf } from "../libraries/index.js";
import { isImposed } from "./contracts.js";
import type { Facts } from "./facts.js";
import { mentionsIn, type NameOrString } from "./mentions.js";

export function returnsResult({ types }: Facts, fn: Implementation): boolean {
  return presentMembers(types.resultOf(fn)).some((member) => wrapperOf(member)?.kind === "result");
}

/** `seen` holds the functions that are being asked about, since calls can go round in a circle. */
export function callersTakeResult(facts: Facts, fn: Implementation, seen = new Set<ts.Node>()): boolean {
  const holder = holderOf(fn);
  const name = holder && nameOf(holder);
  if (!holder || !name) return false;
  if (seen.has(fn)) return true;
  seen.add(fn);
  const mentions = facts.program
    .getSourceFiles()
    .filter((file) => !file.isDeclarationFile && file.text.includes(name))
    .flatMap((file) => mentionsIn(file).get(name) ?? [])
    .filter((word) => !isImportOrExport(word.parent) && !declares(word));
  const calls = mentions.flatMap((word) => (ts.isMemberName(word) && callOf(expressionOf(word))) || []);
  const own = calls.filter((call) => !facts.isTest(call.getSourceFile()));
  // A method that nobody calls is likely a framework's.
  if (calls.length < mentions.length || (own.length === 0 && isMember(holder))) return false;
  return own.every((call) => takesResult(facts, call, seen));
}

function declares(word: NameOrString): boolean {
  const { parent } = word;
  const isFunction = ts.isFunctionLike(parent) || ts.isVariableDeclaration(parent) || ts.isPropertyDeclaration(parent);
  return isFunction && parent.name === word;
}

function takesResult(facts: Facts, call: ts.CallExpression, seen: Set<ts.Node>): boolean {
  const awaiter = userOf(call);
  const outcome = ts.isAwaitExpression(awaiter) ? awaiter : call;
  const isPromise = outcome === call && facts.types.isThenable(facts.types.of(call));
  const caller = flowOwnerOf(call);
  if (!isPromise && catcherOf(call)) return true;
  if (!isImplementation(caller) || ts.isConstructorDeclaration(caller) || ts.isAccessor(caller)) return false;
  if (!holderOf(caller) || receiverOf(caller)) return isHandler(facts, caller);
  if (isImposed(facts, caller)) return true;
  const isPassedOn = isPromise
    ? returnerOf(call) !== undefined
    : standsAlone(outcome) && isAsync(caller) === givesPromise(facts, caller);
  return (
    isPassedOn && !caller.asteriskToken && (returnsResult(facts, caller) || callersTakeResult(facts, caller, seen))
  );
}

function givesPromise({ types }: Facts, fn: Implementation): boolean {
  return types.promisedBy(types.returnTypeOf(fn)) !== undefined;
}

/** The call is all that its statement evaluates, so that a test can follow it. */
function standsAlone(outcome: ts.Expression): boolean {
  const user = userOf(outcome);
  const statement = isBinary(user, ts.SyntaxKind.EqualsToken) ? user.parent : user;
  return ts.isExpressionStatement(statement) || ts.isVariableDeclaration(user) || returnerOf(outcome) !== undefined;
}
