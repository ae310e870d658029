// try { n = divide(a, b) } catch { ... }   ->   const division = divide(a, b); if (division.isErr()) { ... }
import { canComplete } from "../../src/analysis/semantics/completion.js";
import { soleStatementOf, withoutParentheses } from "../../src/analysis/syntax/expressions.js";
import { once } from "../../src/collections.js";
import { ts } from "../../src/compiler.js";
import { code, sequence, shifted } from "../../src/edit/code.js";
import { commentedSpanOf } from "../../src/edit/comments.js";
import { Layer } from "../../src/edit/editor.js";
import { outcomeNames } from "../../src/edit/names.js";
import { indentOf } from "../../src/edit/style.js";
import type { FilePlan } from "../../src/plan/file-plan.js";
import type { Change } from "../../src/vocabulary/change.js";
import type { TryCatch } from "../try-catch/attempt.js";
import { Handler, discarded } from "../try-catch/handler.js";
import { assignmentIn, declared, movableOf } from "../try-catch/movable.js";

export function testInPlace(
  plan: FilePlan,
  statement: TryCatch,
  outcome: ts.Expression,
  call: ts.Expression,
  change: Change,
): boolean {
  const { editor, analysis, result, style } = plan;
  const { tryBlock } = statement;
  const [first, ...rest] = tryBlock.statements;
  const refinement = plan.refinement(statement, "test-in-place");
  if (!first || !refinement || !plan.claim(statement)) return false;

  const owners = [refinement, change];
  const handler = new Handler(plan, statement, change);
  const variable = once(() => sequence([plan.names.variable(statement, outcomeNames(call))]));
  const assignment = rest.length === 0 && !canComplete(statement.catchClause.block) ? assignmentIn(first) : undefined;
  const target = assignment && analysis.types.symbolOf(assignment.name)?.valueDeclaration;
  const movable =
    target && ts.isVariableDeclaration(target) && soleStatementOf(target)
      ? movableOf(analysis, statement, target)
      : undefined;
  if (movable?.initialiser) editor.remove(movable.statement, owners);
  editor.replace(outcome, owners, () => result.value(variable()), Layer.Call);
  editor.replace(statement, owners, () => {
    const level = indentOf(first).length > indentOf(statement).length ? -1 : 0;
    const isCallAlone = ts.isExpressionStatement(first) && withoutParentheses(first.expression) === outcome;
    // The comments on the first statement are about the call, and go above it. The others stay where they are.
    const start = isCallAlone ? rest[0] && commentedSpanOf(rest[0]).start : first.getStart();
    const end = rest.length > 0 ? tryBlock.getStart() + tryBlock.getText().slice(0, -1).trimEnd().length : first.end;
    const body = start === undefined ? [] : [{ start, end }];
    const success =
      movable?.initialiser && assignment
        ? [declared(plan, movable, editor.wrapped(assignment.value))]
        : body.map((span) => shifted(editor.range(span.start, span.end), level));
    const { statements, kept } = handler.branches(variable(), success, { isTyped: true });
    const called = shifted(editor.code(outcome, Layer.Call), level);
    const head = statements.length === 0 ? discarded(called) : code`const ${variable()} = ${called}`;
    return handler.replacement([code`${head}${style.semicolon}`, ...statements], [outcome, ...body, ...kept]);
  });
  return true;
}
