// Whether control can run off the end of a statement or a function.
import { ts } from "../../compiler.js";
import { isStrictAbout } from "../../workspace/compiler-options.js";
import { booleanOf, contains, withoutParentheses } from "../syntax/expressions.js";
import {
  type Implementation,
  isImplementation,
  ownNodes,
  returnStatements,
  returnedExpressions,
} from "../syntax/functions.js";
import type { Analysis } from "./analysis.js";
import { type Types, isNever, isUntyped, membersOf, statedAbsences } from "./types.js";

/** The statement that a `break` or `continue` goes to. */
export function jumpTarget(jump: ts.BreakOrContinueStatement): ts.Node | undefined {
  return ts.findAncestor(jump.parent, (node) => {
    if (jump.label) return ts.isLabeledStatement(node) && node.label.text === jump.label.text;
    return ts.isIterationStatement(node, false) || (ts.isBreakStatement(jump) && ts.isSwitchStatement(node));
  });
}

/** The `break` and `continue` statements that leave a node. */
export function jumpsOutOf(node: ts.Node): ts.BreakOrContinueStatement[] {
  return ownNodes(node)
    .filter(ts.isBreakOrContinueStatement)
    .filter((jump) => {
      const target = jumpTarget(jump);
      return !target || !contains(node, target);
    });
}

/** Whether control can run off the end of the statement. It goes by syntax alone, so "no" holds even if types lie. */
export function canComplete(statement: ts.Statement): boolean {
  return completes(statement, () => false);
}

/** `stops` picks the calls that never return. */
export function completes(statement: ts.Statement, stops: (last: ts.Expression) => boolean): boolean {
  const one = (part: ts.Statement): boolean => completes(part, stops);
  // `stops` has to ask the checker, so only the last statement of a list is put to it.
  const all = (parts: readonly ts.Statement[]): boolean =>
    parts.every((part, at) => (at === parts.length - 1 ? one(part) : canComplete(part)));
  const isBroken = (): boolean =>
    ownNodes(statement).some((node) => ts.isBreakStatement(node) && jumpTarget(node) === statement);
  if (ts.isReturnStatement(statement) || ts.isThrowStatement(statement) || ts.isBreakOrContinueStatement(statement))
    return false;
  if (ts.isExpressionStatement(statement)) return !stops(statement.expression);
  if (ts.isBlock(statement)) return all(statement.statements);
  if (ts.isIfStatement(statement))
    return !statement.elseStatement || one(statement.thenStatement) || one(statement.elseStatement);
  if (ts.isTryStatement(statement)) {
    const { tryBlock, catchClause, finallyBlock } = statement;
    return (
      (!finallyBlock || one(finallyBlock)) && (one(tryBlock) || (catchClause !== undefined && one(catchClause.block)))
    );
  }
  if (ts.isSwitchStatement(statement)) {
    const { clauses } = statement.caseBlock;
    return !clauses.some(ts.isDefaultClause) || isBroken() || all(clauses.at(-1)?.statements ?? []);
  }
  const isEndless =
    (ts.isWhileStatement(statement) && booleanOf(statement.expression)) ||
    (ts.isForStatement(statement) && !statement.condition);
  return !isEndless || isBroken();
}

/** Whether the end can be reached even if types lie: past an exhaustive `switch`, or a `never` call that returns. */
export function mayReachEnd(analysis: Analysis, fn: Implementation): boolean {
  return hasOpenEnd(analysis.types, fn, 0) || canReachEnd(analysis, fn);
}

function hasOpenEnd(types: Types, fn: Implementation, depth: number): boolean {
  if (!ts.isBlock(fn.body) || !(fn.flags & ts.NodeFlags.HasImplicitReturn)) return false;
  return completes(fn.body, (call) => neverReturns(types, call, depth));
}

/** Whether the callee is declared `never` and has no path that returns. A library's declaration is trusted. */
export function neverReturns(types: Types, expression: ts.Expression, depth = 0): boolean {
  const call = withoutParentheses(expression);
  if (!ts.isCallExpression(call) || depth > 3 || !isNever(types.of(call))) return false;
  const callee = types.calledBy(call);
  if (!callee || !isImplementation(callee)) return callee?.getSourceFile().isDeclarationFile ?? false;
  return (
    !hasOpenEnd(types, callee, depth + 1) &&
    returnStatements(callee).every((statement) => statement.expression) &&
    returnedExpressions(callee).every((value) => neverReturns(types, value, depth + 1))
  );
}

/** Whether the compiler thinks that the end can be reached. Unlike `mayReachEnd`, it trusts `never` and an exhaustive `switch`. */
export function canReachEnd({ types, workspace }: Analysis, fn: Implementation): boolean {
  if (!ts.isBlock(fn.body) || !(fn.flags & ts.NodeFlags.HasImplicitReturn) || !canComplete(fn.body)) return false;
  const last = fn.body.statements.at(-1);
  const isNeverStatement = (node: ts.Node): node is ts.ExpressionStatement =>
    ts.isExpressionStatement(node) && isNever(types.of(node.expression));
  if (last && isNeverStatement(last) && ts.isCallExpression(last.expression)) return false;
  const result = types.resultOf(fn);
  if (statedAbsences(result).includes("undefined") || membersOf(result).some(isUntyped)) return true;
  const { options } = workspace.loader.projectOf(fn.getSourceFile().fileName);
  const mayEndThere = (node: ts.Node): boolean => ts.isSwitchStatement(node) || isNeverStatement(node);
  return !isStrictAbout(options, "strictNullChecks") || !last || !ownNodes(last).some(mayEndThere);
}
