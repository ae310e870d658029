// let a, b;                                 const { a, b } = Try.run(() => {
// try { a = f(); b = g() }             ->     const a = f(); const b = g(); return { a, b };
// catch { a = 0; b = 1 }                    }).unwrapOrElse(() => ({ a: 0, b: 1 }));
import { mayBePromise } from "../../src/analysis/effects/promises.js";
import { canComplete } from "../../src/analysis/semantics/completion.js";
import { isLiteral } from "../../src/analysis/syntax/expressions.js";
import { flowOwnerOf, isImplementation, returnedExpressions } from "../../src/analysis/syntax/functions.js";
import { once } from "../../src/collections.js";
import { ts } from "../../src/compiler.js";
import { type Code, code, joined, operand, shifted } from "../../src/edit/code.js";
import { hasComments, isCommented } from "../../src/edit/comments.js";
import { Layer } from "../../src/edit/editor.js";
import { Precedence } from "../../src/edit/precedence.js";
import { indentOf, isOnOneLine } from "../../src/edit/style.js";
import type { FilePlan } from "../../src/plan/file-plan.js";
import type { Assignments } from "./assignments.js";
import type { Outcome } from "./attempt.js";
import type { Run } from "./closure.js";
import { variableTypeOf } from "./expected-type.js";
import { recovered, withFallback } from "./fallbacks.js";
import { declared, fallbacksOf } from "./movable.js";
import type { Rewrite } from "./rewrite.js";
import { semicolonOf } from "./signalling.js";

/** The closure gives the value of the block's last assignment. */
export function assigningLast(rewrite: Rewrite, last: NonNullable<Assignments["last"]>): () => Code {
  const { plan, closure, handler, change } = rewrite;
  const { editor, analysis, style } = plan;
  const { statement } = rewrite.attempt;
  const run = (value: Code | undefined, isUnwrapped: boolean): Run =>
    closure.yielding(
      value ?? editor.wrapped(last.value),
      last.value,
      variableTypeOf(plan, last.name, last.value, isUnwrapped),
    );
  const fallbacks = fallbacksOf(analysis, statement);
  const source = fallbacks.size === 1 ? fallbacks.get(analysis.types.declarationOf(last.name))?.value : undefined;
  const chain = once(
    () =>
      source &&
      (rewrite.asTest(last.value, source) ??
        withFallback({
          plan,
          statement,
          handler,
          source,
          value: editor.wrapped(last.value),
          run: (value, isUnwrapped) => rewrite.receiver(run(value, isUnwrapped)),
        })),
  );
  const merges = (): boolean => chain() !== undefined || !canComplete(statement.catchClause.block);
  const { movable } = last;
  if (movable) editor.remove(movable.statement, [change], merges);

  const store = (value: Code): Code =>
    movable && merges() ? declared(plan, movable, value) : code`${editor.code(last.name)} = ${value}${style.semicolon}`;
  return () => {
    const chained = chain();
    if (chained) return rewrite.ending(chained, store(chained.result));
    if (!isLiteral(last.value) || statement.tryBlock.statements.length === 1)
      return rewrite.branching(run(undefined, false), last.value, (payload) => [store(payload)]);
    const rest = closure.whole({ without: last.statement });
    return rewrite.branching(rest, rest.subject, () => [
      movedOut(rewrite, last.statement, store(editor.wrapped(last.value))),
    ]);
  };
}

/** The closure runs the block to its end, and returns the variables whose `let` has moved into it, if any. */
export function completing(rewrite: Rewrite, outcome: Extract<Outcome, { kind: "completes" }>): () => Code {
  const { exit, isExitIdle, skips } = outcome;
  const { plan, closure, change, attempt } = rewrite;
  const { editor, style } = plan;
  const { semicolon, bracePadding } = style;
  const { moved, fallbacks } = attempt.assignments;
  for (const skip of skips) editor.replace(skip, [change], () => code`return${semicolonOf(skip)}`, Layer.Guard);
  for (const statement of new Set(moved.map((variable) => variable.statement))) editor.remove(statement, [change]);
  for (const variable of moved) {
    const { initialiser } = variable;
    if (initialiser)
      editor.replace(initialiser.statement, [change], () =>
        declared(plan, variable, editor.wrapped(initialiser.value), "const"),
      );
  }

  const [only, ...others] = moved;
  const isBare =
    only &&
    others.length === 0 &&
    !(
      attempt.isAsync &&
      mayBePromise(plan.analysis, only.initialiser?.value ?? (only.declaration.name as ts.Identifier))
    );
  const names = moved.map(({ declaration }) => declaration.name.getText()).join(", ");
  const bundle = isBare ? names : `{${bracePadding}${names}${bracePadding}}`;
  const unpack = (payload: Code): Code =>
    isBare
      ? declared(plan, only, payload)
      : code`${moved.some(({ isReassigned }) => isReassigned) ? "let" : "const"} ${bundle} = ${payload}${semicolon}`;
  return () => {
    const before = moved
      .filter(({ initialiser }) => !initialiser)
      .map(
        ({ declaration }) =>
          code`let ${editor.code(declaration)}${isOnOneLine(attempt.statement.tryBlock) ? ";" : semicolon}`,
      );
    const run = closure.whole({ before, after: only ? [`return ${bundle}${semicolon}`] : [], without: exit });
    const keepsExit = exit && !(isExitIdle && canGo(plan, exit));
    if (!fallbacks) {
      return rewrite.branching(run, run.subject, (payload) => [
        ...(only ? [unpack(payload)] : []),
        ...(keepsExit ? [movedOut(rewrite, exit, editor.wrapped(exit))] : []),
      ]);
    }
    const values = fallbacks.map(({ value }) => value);
    const members = fallbacks.map(
      ({ name, value }) => code`${name.text}: ${operand(editor.wrapped(value), Precedence.Assignment)}`,
    );
    const other =
      isBare && values[0] ? editor.wrapped(values[0]) : code`{${bracePadding}${joined(members, ", ")}${bracePadding}}`;
    const receiver = rewrite.receiver(run);
    const chain = recovered(
      { plan, handler: rewrite.handler, statement: attempt.statement },
      receiver.result,
      other,
      values,
    );
    return rewrite.ending({ ...receiver, kept: [...run.kept, ...values] }, unpack(chain));
  };
}

/** A bare `return` stays where others give a value, since the compiler or a linter may ask for it. */
function canGo({ editor }: FilePlan, exit: ts.Statement): boolean {
  const fn = flowOwnerOf(exit);
  const isAmongValues = ts.isReturnStatement(exit) && isImplementation(fn) && returnedExpressions(fn).length > 0;
  return !isAmongValues && !editor.isEdited(exit) && !isCommented(exit) && !hasComments(exit);
}

/** The block's last statement in the success branch, one level further out. */
function movedOut(rewrite: Rewrite, statement: ts.Statement, replacement: Code): Code {
  const isIndented = indentOf(statement).length > indentOf(rewrite.attempt.statement).length;
  return shifted(rewrite.commented(statement, replacement), isIndented ? -1 : 0);
}
