// Whether control can run off the end of a statement or a function.
import { ts } from "../../compiler.js";
import { isStrictAbout } from "../../workspace/projects.js";
import { booleanOf, contains } from "../syntax/expressions.js";
import { type Implementation, ownNodes } from "../syntax/functions.js";
import type { Analysis } from "./analysis.js";
import { isNever, isUntyped, membersOf, statedAbsences } from "./types.js";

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

/** By syntax alone, so that "no" is certain whatever the types say. */
export function canComplete(statement: ts.Statement): boolean {
  const isBroken = (): boolean =>
    ownNodes(statement).some((node) => ts.isBreakStatement(node) && jumpTarget(node) === statement);
  if (ts.isReturnStatement(statement) || ts.isThrowStatement(statement) || ts.isBreakOrContinueStatement(statement))
    return false;
  if (ts.isBlock(statement)) return statement.statements.every(canComplete);
  if (ts.isIfStatement(statement))
    return !statement.elseStatement || canComplete(statement.thenStatement) || canComplete(statement.elseStatement);
  if (ts.isTryStatement(statement)) {
    const { tryBlock, catchClause, finallyBlock } = statement;
    return (
      (!finallyBlock || canComplete(finallyBlock)) &&
      (canComplete(tryBlock) || (catchClause !== undefined && canComplete(catchClause.block)))
    );
  }
  if (ts.isSwitchStatement(statement)) {
    const { clauses } = statement.caseBlock;
    return !clauses.some(ts.isDefaultClause) || isBroken() || (clauses.at(-1)?.statements.every(canComplete) ?? true);
  }
  const isEndless =
    (ts.isWhileStatement(statement) && booleanOf(statement.expression)) ||
    (ts.isForStatement(statement) && !statement.condition);
  return !isEndless || isBroken();
}

/** Trusts a call that is declared never to return, and a return type that the compiler has held the body to. */
export function canReachEnd({ types, workspace }: Analysis, fn: Implementation): boolean {
  if (!ts.isBlock(fn.body) || !(fn.flags & ts.NodeFlags.HasImplicitReturn) || !canComplete(fn.body)) return false;
  const last = fn.body.statements.at(-1);
  if (
    last &&
    ts.isExpressionStatement(last) &&
    ts.isCallExpression(last.expression) &&
    isNever(types.of(last.expression))
  )
    return false;
  const result = types.resultOf(fn);
  if (statedAbsences(result).includes("undefined") || membersOf(result).some(isUntyped)) return true;
  const { options } = workspace.loader.projectOf(fn.getSourceFile().fileName);
  return (
    !isStrictAbout(options, "strictNullChecks") ||
    !last ||
    !ownNodes(last).some(
      (node) => ts.isSwitchStatement(node) || (ts.isExpressionStatement(node) && isNever(types.of(node.expression))),
    )
  );
}
