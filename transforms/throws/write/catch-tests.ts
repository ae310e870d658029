// try { return read(key) } catch (error) { if (error instanceof Missing) return "-"; throw error }
//   ->   const text = read(key); if (text.isErr()) return "-"; return text.value;
import type { Catch, Handling, HandlingStep } from "../../../src/analysis/failures/catches.js";
import { canComplete } from "../../../src/analysis/semantics/completion.js";
import { soleStatementOf } from "../../../src/analysis/syntax/expressions.js";
import { groupBy } from "../../../src/collections.js";
import { ts } from "../../../src/compiler.js";
import { type Code, type Part, code, not, sequence, substituted } from "../../../src/edit/code.js";
import { commentedSpanOf, commentsIn } from "../../../src/edit/comments.js";
import { contentsOf } from "../../../src/edit/contents.js";
import { Layer } from "../../../src/edit/editor.js";
import { braced, inPlaceOf, lines } from "../../../src/plan/statements.js";
import type { Change } from "../../../src/vocabulary/change.js";
import { discarded, inPlaceOfTry } from "../../try-catch/handler.js";
import { assignmentIn, declared, movableOf } from "../../try-catch/movable.js";
import type { Call } from "../flow/calls.js";
import { type Writing, keepCatchesAround, withdraw } from "./context.js";
import { type LiftedCall, type Guarded, declarationOf, liftOut } from "./guards.js";
import { ifStatement, movedTo } from "./layout.js";

export class CatchTests {
  /** Stands for the caught error, which each call has under another name. */
  private readonly caught: Code = sequence(["caught.error"]);
  /** The statements after whose failure the rest of the block is skipped, so that it goes in an `else`. */
  private readonly forks = new Map<ts.Statement, Guarded>();

  constructor(
    private readonly writing: Writing,
    private readonly catcher: Catch,
    private readonly removal: Change,
  ) {}

  write(calls: readonly Call[]): void {
    const { plan } = this.writing;
    const { editor } = plan;
    const { statement, references } = this.catcher;
    if (!plan.claim(statement)) return withdraw(this.writing, statement, this.removal);
    if (calls.some((call) => this.writing.flow.returnsFrom(call))) keepCatchesAround(this.writing, statement);
    for (const reference of references) editor.replace(reference, [this.removal], () => this.caught, Layer.Call);
    for (const [host, own] of groupBy(calls, ({ lifting }) => lifting?.host)) {
      if (!host || !ts.isStatement(host)) continue;
      const guarded = liftOut(this.writing, host, own);
      if (own.some((call) => this.handlingAt(call).completes.length > 0)) this.forks.set(host, guarded);
      else
        editor.replace(
          host,
          guarded.owners,
          (previous) => inPlaceOf(host, this.tested(host, guarded.guards, guarded.hasRest ? [previous()] : [])),
          Layer.Wrap,
        );
    }
    if (this.forks.size === 0) for (const inner of statement.tryBlock.statements) this.declareAt(inner);
    editor.replace(statement, [this.removal], () => this.replacement());
  }

  /** A `let` that stood above the try statement only to outlive its block is declared where it gets its value. */
  private declareAt(inner: ts.Statement): void {
    const { plan } = this.writing;
    const { editor, analysis } = plan;
    const assignment = assignmentIn(inner);
    const declaration = assignment && analysis.types.declarationOf(assignment.name);
    const movable = declaration && movableOf(analysis, this.catcher.statement, declaration);
    if (!assignment || movable?.initialiser?.statement !== inner || !soleStatementOf(movable.declaration)) return;
    const refinement = plan.refinement(inner, "declared");
    if (!refinement) return;
    editor.remove(movable.statement, [refinement]);
    editor.replace(inner, [refinement], () => declared(plan, movable, editor.wrapped(assignment.value)));
  }

  private replacement(): Code {
    const { statement } = this.catcher;
    const { statements } = statement.tryBlock;
    const body = this.from(statements).map((part) => movedTo(statement, statements[0] ?? statement, part));
    const kept = commentsIn(statement).filter(contentsOf(sequence(body)).survives);
    return inPlaceOfTry(this.writing.plan, statement, body, kept);
  }

  /** The rest of the try block, at its own indentation. */
  private from(statements: readonly ts.Statement[]): Code[] {
    const { editor } = this.writing.plan;
    const at = statements.findIndex((statement) => this.forks.has(statement));
    const fork = statements[at];
    const guarded = fork && this.forks.get(fork);
    const plain = fork ? statements.slice(0, at) : statements;
    const [first, last] = [plain[0], plain.at(-1)];
    const before = first && last ? [editor.range(commentedSpanOf(first).start, commentedSpanOf(last).end)] : [];
    if (!fork || !guarded) return before;
    const rest = [...(guarded.hasRest ? [editor.wrapped(fork)] : []), ...this.from(statements.slice(at + 1))];
    return [...before, lines(fork, this.tested(fork, guarded.guards, rest))];
  }

  private tested(host: ts.Statement, [guard, ...later]: readonly LiftedCall[], rest: readonly Part[]): Part[] {
    if (!guard) return [...rest];
    const { plan } = this.writing;
    const { result } = plan;
    const { variable, call } = guard;
    const handling = this.handlingAt(call);
    const onError = this.statementsOf(handling, host, guard);
    const onValue = this.tested(host, later, rest);
    const isForked = handling.completes.length > 0 && onValue.length > 0;
    const [isErr, declaration] = [result.isErr(variable), declarationOf(plan, guard)];
    if (onError.length + onValue.length === 0) return [code`${discarded(guard.result())}${plan.style.semicolon}`];
    if (!isForked) return [declaration, ifStatement(host, isErr, onError), ...onValue];
    if (onError.length === 0) return [declaration, ifStatement(host, result.isOk(variable), onValue)];
    return [declaration, code`if (${isErr}) ${braced(host, onError)} else ${braced(host, onValue)}`];
  }

  private handlingAt(call: Call): Handling {
    return this.catcher.handling(this.writing.flow.arrivingAt(call));
  }

  private statementsOf({ steps }: Handling, host: ts.Statement, guard: LiftedCall): Code[] {
    const { editor, file } = this.writing.plan;
    return steps.flatMap((step) => {
      const above = step.kind === "keep" ? [] : (ts.getLeadingCommentRanges(file.text, step.statement.pos) ?? []);
      const comments = above.map(({ pos, end }) => movedTo(host, step.statement, editor.range(pos, end)));
      return [...comments, this.statementOf(step, host, guard)];
    });
  }

  private statementOf(step: HandlingStep, host: ts.Statement, guard: LiftedCall): Code {
    const { plan, flow } = this.writing;
    const { editor, result, style } = plan;
    const error = result.error(guard.variable);
    const moved = (source: Code): Code =>
      movedTo(
        host,
        step.statement,
        substituted(source, (part) => part === this.caught, error),
      );
    if (step.kind === "rethrow")
      return flow.returnsFrom(guard.call)
        ? code`return ${result.err(error)}${style.semicolon}`
        : code`throw ${error}${style.semicolon}`;
    if (step.kind === "keep") {
      const { start, end } = commentedSpanOf(step.statement);
      return moved(editor.range(start, end));
    }
    const test = moved(editor.code(step.statement.expression));
    const [yes, no] = [this.statementsOf(step.yes, host, guard), this.statementsOf(step.no, host, guard)];
    if (yes.length === 0 && no.length > 0) return ifStatement(host, not(test), no);
    if (no.length === 0) return ifStatement(host, test, yes);
    if (!canComplete(step.statement.thenStatement)) return lines(host, [ifStatement(host, test, yes), ...no]);
    return code`if (${test}) ${braced(host, yes)} else ${braced(host, no)}`;
  }
}
