// A caller can do without its object if it makes one for this call alone, and reads it only after a success.
import { isInert } from "../../../src/analysis/effects/moving.js";
import type { Analysis } from "../../../src/analysis/semantics/analysis.js";
import { Guards } from "../../../src/analysis/semantics/guards.js";
import { localReferences } from "../../../src/analysis/semantics/references.js";
import {
  accessOn,
  contains,
  isConst,
  isNegation,
  isShortCircuit,
  isWritten,
  keyOf,
  lastNameOf,
  siblingsOf,
  soleStatementOf,
  userOf,
  withoutWrappers,
} from "../../../src/analysis/syntax/expressions.js";
import { catcherOf, flowOwnerOf } from "../../../src/analysis/syntax/functions.js";
import { needsPlainValue } from "../../../src/analysis/syntax/hooks.js";
import { ts } from "../../../src/compiler.js";
import { hasComments } from "../../../src/edit/comments.js";
import { isCallee } from "../../../src/edit/receivers.js";
import { blocked, type Blocker } from "../../../src/vocabulary/blocker.js";
import { literalOf } from "../layout/literals.js";

export interface OutCall {
  readonly call: ts.CallExpression;
  /** The call with its `await`, if it has one. */
  readonly answer: ts.Expression;
  readonly argument: ts.Expression;
  /** Missing where the object is written in the call, and so never read. */
  readonly variable?: OutVariable;
}

interface OutVariable {
  readonly name: string;
  readonly declaration: ts.VariableStatement;
  /** The statement that makes the call before anything else. */
  readonly statement: ts.Statement;
  readonly reads: readonly ts.Expression[];
}

interface Contract {
  readonly position: number;
  readonly key: string;
  readonly isAsync: boolean;
}

export function outCallOf(analysis: Analysis, call: ts.Expression, contract: Contract): OutCall | Blocker {
  const { position, key, isAsync } = contract;
  const because = (why: string, at: ts.Node = call): Blocker => blocked("out-parameter", at, why);
  const isPlain =
    ts.isCallExpression(call) && !ts.isOptionalChain(call) && !/^(call|apply)$/.test(lastNameOf(call.expression));
  const argument = isPlain && !call.arguments.some(ts.isSpreadElement) ? call.arguments[position] : undefined;
  const user = userOf(call);
  const answer = isAsync ? (ts.isAwaitExpression(user) ? user : undefined) : call;
  const others = isPlain ? call.arguments.filter((other) => other !== argument) : [];
  if (!isPlain || !argument || !answer || hasComments(call, others)) return because("it is not simply called here");
  if (isBlank(analysis, argument)) return { call, answer, argument };

  const holder = analysis.types.declarationOf(argument);
  const shared = (at: ts.Node): Blocker => because("the object is not made for this call alone", at);
  if (!holder || !ts.isVariableDeclaration(holder) || !isFreshObject(analysis, holder, call)) return shared(argument);
  const [declaration, statement] = [soleStatementOf(holder), statementDecidedBy(answer)];
  if (!declaration || declaration.modifiers || hasComments(declaration)) return shared(argument);
  if (!statement || catcherOf(statement)) return because("the call cannot move to a statement of its own");

  const guards = new Guards<true>(analysis.types, [holder], false);
  const flag = userOf(answer);
  const tests = ts.isVariableDeclaration(flag) && isConst(flag) ? localReferences(analysis, flag) : [answer];
  for (const test of tests) guards.add(test, true, true);
  const reads: ts.Expression[] = [];
  for (const reference of localReferences(analysis, holder).filter((name) => name !== argument)) {
    const read = accessOn(reference);
    if (!read || keyOf(read) !== key || isWritten(read) || isCallee(read)) return shared(reference);
    if (hasComments(read) || needsPlainValue(holder, read)) return shared(reference);
    if (!guards.proves(true, reference) || !contains(statement.parent, reference))
      return because("the value may be read after a failure", read);
    reads.push(read);
  }
  return { call, answer, argument, variable: { name: holder.name.getText(), declaration, statement, reads } };
}

function isFreshObject(analysis: Analysis, holder: ts.VariableDeclaration, call: ts.Node): boolean {
  const isLocal = isConst(holder) && flowOwnerOf(holder) === flowOwnerOf(call);
  return isLocal && holder.initializer !== undefined && isBlank(analysis, holder.initializer);
}

/** `{}` or `{ value: 0 }`. */
function isBlank(analysis: Analysis, object: ts.Expression): boolean {
  const literal = ts.isObjectLiteralExpression(withoutWrappers(object)) ? literalOf(analysis.types, object) : undefined;
  return literal !== undefined && [...literal.entries.values()].every((entry) => isInert(analysis, entry));
}

/** `if (answer) ...`, `return !answer ? a : b` or `const isPort = answer`. */
function statementDecidedBy(answer: ts.Expression): ts.Statement | undefined {
  const user = userOf(answer);
  const isFirst = (part: ts.Node): boolean => contains(part, answer);
  const goesOn =
    isNegation(user) ||
    (ts.isConditionalExpression(user) && isFirst(user.condition)) ||
    (ts.isBinaryExpression(user) && isShortCircuit(user) && isFirst(user.left));
  if (goesOn) return statementDecidedBy(user);
  const isStatement = ts.isIfStatement(user) || ts.isReturnStatement(user) || ts.isExpressionStatement(user);
  const statement = isStatement ? user : ts.isVariableDeclaration(user) ? soleStatementOf(user) : undefined;
  const isInBlock = statement && siblingsOf(statement).length > 0 && !ts.isCaseOrDefaultClause(statement.parent);
  return isInBlock ? statement : undefined;
}
