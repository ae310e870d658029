// Exact rewrites that are no better than the try statement, and are left to `--all`.
import type { Analysis } from "../../src/analysis/semantics/analysis.js";
import { canComplete, jumpsOutOf } from "../../src/analysis/semantics/completion.js";
import { localReferences } from "../../src/analysis/semantics/references.js";
import { isGlobalMember, isWritten, withoutWrappers } from "../../src/analysis/syntax/expressions.js";
import { catcherOf, ownNodes } from "../../src/analysis/syntax/functions.js";
import { ts } from "../../src/compiler.js";
import { hasComments } from "../../src/edit/comments.js";
import { type Blocker, blocked } from "../../src/vocabulary/blocker.js";
import type { Attempt } from "./attempt.js";

export function lackOfGain(
  analysis: Analysis,
  { statement, outcome, assignments, hints }: Attempt,
): Blocker | undefined {
  const { catchClause, finallyBlock } = statement;
  if (finallyBlock) return blocked("no-gain", finallyBlock, "`try` would remain around the Result, for the `finally`");
  if (alwaysRethrows(analysis, catchClause))
    return blocked("no-gain", catchClause, "the catch block always rethrows the same error");
  if (catchClause.block.statements.length === 0 && hasComments(catchClause))
    return blocked("no-gain", catchClause, "the error branch would hold only a comment");
  const givesNothing = outcome.kind === "completes" && !outcome.exit && !assignments.last;
  if (catchClause.block.statements.length === 0 && givesNothing)
    return blocked("no-gain", catchClause, "nothing would look at the Result");

  const cause = outcome.kind === "signals" ? outcome.cause : hints[0]?.cause;
  // Converting the try statement around it may take the cause away, and only the cause gets it a second look.
  if (!cause || catcherOf(statement)) return cause;
  const detail =
    outcome.kind === "signals" ? "the closure would have to signal how it ended" : "it would need `!` or a cast";
  return blocked("no-gain", cause.at, `${detail} (${cause.reason})`);
}

function alwaysRethrows(analysis: Analysis, { block, variableDeclaration }: ts.CatchClause): boolean {
  if (!variableDeclaration || canComplete(block) || jumpsOutOf(block).length > 0) return false;
  const references: readonly ts.Expression[] = localReferences(analysis, variableDeclaration);
  const isCaught = (value: ts.Expression | undefined): boolean => {
    const node = value && withoutWrappers(value);
    return node !== undefined && (references.includes(node) || isCaught(analysis.types.constantBehind(node)));
  };
  const isRejection = (value: ts.Expression | undefined): boolean =>
    value !== undefined &&
    ts.isCallExpression(value) &&
    isGlobalMember(value.expression, "Promise.reject") &&
    isCaught(value.arguments[0]);
  const isOtherEnd = (node: ts.Node): boolean =>
    (ts.isReturnStatement(node) && !isRejection(node.expression)) ||
    (ts.isThrowStatement(node) && !isCaught(node.expression));
  return !references.some(isWritten) && !ownNodes(block).some(isOtherEnd);
}
