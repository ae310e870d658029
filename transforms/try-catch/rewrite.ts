// let c;                                  const parsed = Try.run(() => f(s));
// try { c = f(s) }                   ->   if (parsed.isErr()) { return g(parsed.error) }
// catch (e) { return g(e) }               const c = parsed.value;
import { booleanOf, contains, isLiteral, withoutWrappers } from "../../src/analysis/syntax/expressions.js";
import { isAwaiting, ownNodes } from "../../src/analysis/syntax/functions.js";
import { ts } from "../../src/compiler.js";
import { type Code, type Part, code, sequence, textOf } from "../../src/edit/code.js";
import { commentedSpanOf, hasComments, isCommented } from "../../src/edit/comments.js";
import { Layer } from "../../src/edit/editor.js";
import { outcomeNames } from "../../src/edit/names.js";
import type { FilePlan } from "../../src/plan/file-plan.js";
import { constant } from "../../src/plan/statements.js";
import type { Change } from "../../src/vocabulary/change.js";
import type { Attempt } from "./attempt.js";
import { type Run, Closure } from "./closure.js";
import { Handler, discarded, inPlaceOfTry } from "./handler.js";
import { canBeFallback } from "./movable.js";

/** The parts of one try statement, and the steps that every form of its rewrite shares. */
export class Rewrite {
  readonly closure: Closure;
  readonly handler: Handler;

  constructor(
    readonly plan: FilePlan,
    readonly attempt: Attempt,
    readonly change: Change,
  ) {
    this.closure = new Closure(plan, attempt);
    this.handler = new Handler(plan, attempt.statement, change);
  }

  /** The Result in a variable, and a branch on it. `subject` is what the variable is named after. */
  branching(run: Run, subject: ts.Expression | undefined, onSuccess: (payload: Code) => Part[]): Code {
    const { plan, handler } = this;
    const { outcome } = this.attempt;
    if (handler.isEmpty && onSuccess(sequence([])).length === 0)
      return this.replacement([code`${discarded(run.result)}${plan.style.semicolon}`], run.kept);
    const { result, prelude } = this.named(run, subject);
    const jumpsAway = outcome.kind === "returns" || (outcome.kind === "completes" && outcome.exit !== undefined);
    const { statements, kept } = handler.branches(result, onSuccess(plan.result.value(result)), { jumpsAway });
    return this.replacement([prelude, ...statements], [...run.kept, ...kept]);
  }

  /** A Result that a method is called on. `(await ...)` around many lines or another `await` is hard to read, so that gets a name first. */
  receiver(run: Run): Run {
    const isLong = this.attempt.isAsync && /\n|.\bawait\b/.test(textOf(run.result));
    return isLong ? this.named(run, run.subject) : run;
  }

  /** The statement that uses the end of a chain. */
  ending({ prelude, kept }: Run, statement: Code): Code {
    return this.replacement(prelude ? [prelude, statement] : [statement], kept);
  }

  /** `try { f(); return true } catch { return false }` asks only whether it worked. */
  asTest(source: ts.Expression | undefined, other: ts.Expression): Run | undefined {
    const { editor, result, analysis } = this.plan;
    const { statement } = this.attempt;
    const { statements } = statement.tryBlock;
    const last = statements.at(-1);
    const onSuccess = source && booleanOf(source);
    if (statements.length < 2 || !last || onSuccess === undefined || booleanOf(other) !== !onSuccess) return undefined;
    const isPlain = !isCommented(last) && !hasComments(last) && !hasComments(other) && !this.handler.isUsed;
    if (!isPlain || editor.isEdited(other, Layer.Wrap) || !canBeFallback(analysis, statement, other)) return undefined;
    const run = this.receiver(this.closure.whole({ without: last }));
    return { ...run, result: onSuccess ? result.isOk(run.result) : result.isErr(run.result) };
  }

  /** Code that takes a statement's place elsewhere, with the comments around that statement. */
  commented(statement: ts.Statement, replacement: Code): Code {
    const { editor } = this.plan;
    const { start, end } = commentedSpanOf(statement);
    return code`${editor.range(start, statement.getStart())}${replacement}${editor.range(statement.end, end)}`;
  }

  /** Whether an exit will be written as a statement of its own: no other rewrite has made it part of something. */
  isLeftAlone(exit: ts.Statement): boolean {
    const { editor } = this.plan;
    const { tryBlock } = this.attempt.statement;
    const value = ts.isReturnStatement(exit) ? exit.expression : undefined;
    const isRewritten = (at: ts.Node): boolean => !ts.isTryStatement(at) && editor.isEdited(at, Layer.Use);
    return (
      !editor.isSpanned(value ?? exit) &&
      !ts.findAncestor(value ? exit : exit.parent, (at) => (at === tryBlock ? "quit" : isRewritten(at)))
    );
  }

  private replacement(statements: readonly Part[], kept: Run["kept"]): Code {
    return inPlaceOfTry(this.plan, this.attempt.statement, statements, kept);
  }

  private named(run: Run, subject: ts.Expression | undefined): Run & { prelude: Code } {
    const { names } = this.plan;
    const cause = this.ifSoleCause(subject);
    const { last } = this.attempt.assignments;
    const held = cause || !last || isLiteral(last.value) ? undefined : last.name.text;
    const variable = sequence([names.variable(this.attempt.statement, outcomeNames(cause, held))]);
    return { kept: run.kept, result: variable, prelude: constant(this.plan, variable, run.result) };
  }

  /** `parsed.error` would mislead if an upload before the parse can fail too. */
  private ifSoleCause(subject: ts.Expression | undefined): ts.Expression | undefined {
    const isOtherCause = (node: ts.Node): boolean =>
      subject && contains(subject, node)
        ? ts.isAwaitExpression(node) && node !== withoutWrappers(subject)
        : ts.isCallOrNewExpression(node) || isAwaiting(node) || ts.isThrowStatement(node);
    return ownNodes(this.attempt.statement.tryBlock).some(isOtherCause) ? undefined : subject;
  }
}
