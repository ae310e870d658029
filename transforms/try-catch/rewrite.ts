// let c;                                  const parsed = Try.run(() => f(s));
// try { c = f(s) }                   ->   if (parsed.isErr()) { return g(parsed.error) }
// catch (e) { return g(e) }               const c = parsed.value;
import { canComplete } from "../../src/analysis/semantics/completion.js";
import { mayBePromise } from "../../src/analysis/semantics/evaluation.js";
import { booleanOf, isLiteral } from "../../src/analysis/syntax/expressions.js";
import { flowOwnerOf, isImplementation, ownNodes } from "../../src/analysis/syntax/functions.js";
import { once } from "../../src/collections.js";
import { ts } from "../../src/compiler.js";
import { type Code, type Part, code, sequence } from "../../src/edit/code.js";
import { Layer } from "../../src/edit/editor.js";
import { outcomeNames } from "../../src/edit/names.js";
import { isOnOneLine } from "../../src/edit/style.js";
import type { FilePlan } from "../../src/plan/file-plan.js";
import type { Change } from "../../src/vocabulary/change.js";
import { type Assignment, type Movable, fallbackFor } from "./assignments.js";
import type { Attempt, Outcome } from "./attempt.js";
import { type Run, Closure } from "./closure.js";
import { withFallback } from "./fallbacks.js";
import { Handler } from "./handler.js";

type Completes = Extract<Outcome, { kind: "completes" }>;

export function rewriteAttempt(plan: FilePlan, attempt: Attempt, change: Change): void {
  new Rewrite(plan, attempt, change).register();
}

/** `const name: Type = value;` for a variable whose `let` is removed. */
export function declared(
  { editor, style }: FilePlan,
  { declaration, isReassigned }: Movable,
  value: Code,
  keyword = isReassigned ? "let" : "const",
): Code {
  const annotation = declaration.type ? code`: ${editor.wrapped(declaration.type)}` : "";
  return code`${keyword} ${declaration.name.getText()}${annotation} = ${value}${style.semicolon}`;
}

class Rewrite {
  private readonly plan: FilePlan;
  private readonly attempt: Attempt;
  private readonly change: Change;
  private readonly closure: Closure;
  private readonly handler: Handler;
  private readonly semicolon: string;

  constructor(plan: FilePlan, attempt: Attempt, change: Change) {
    this.plan = plan;
    this.attempt = attempt;
    this.change = change;
    this.closure = new Closure(plan, attempt);
    this.handler = new Handler(plan, attempt.statement, change);
    this.semicolon = plan.style.semicolon;
  }

  register(): void {
    const { outcome, statement } = this.attempt;
    const render =
      outcome.kind === "returns"
        ? () => this.returning(outcome.atEnd)
        : outcome.last
          ? this.assigningLast(outcome.last)
          : this.completing(outcome);
    this.plan.editor.replace(statement, [this.change], render);
  }

  private returning(atEnd: ts.ReturnStatement | "returns-nothing" | undefined): Code {
    const { plan, closure, handler, semicolon } = this;
    const { editor } = plan;
    const { statement } = this.attempt;
    const fn = flowOwnerOf(statement);
    const returns = ownNodes(statement.tryBlock).filter(ts.isReturnStatement);
    const source =
      returns.length === 1 && !atEnd && returns[0] === statement.tryBlock.statements.at(-1)
        ? returns[0]?.expression
        : undefined;
    const nothing = isImplementation(fn) ? plan.returns.nothingOf(fn) : undefined;
    const ending =
      typeof atEnd === "object"
        ? [editor.wrapped(atEnd)]
        : atEnd && nothing
          ? [code`return ${nothing}${semicolon}`]
          : [];
    // A ladder or another edit may have taken the last statement together with those before it.
    const isSeparable = source !== undefined && !editor.isSpanned(source);
    const run = (value: Code | undefined, isUnwrapped: boolean): Run => {
      const expected = closure.returnType(isUnwrapped);
      return value && source ? closure.yielding(value, source, expected) : closure.whole({ after: ending }, expected);
    };
    const value = isSeparable ? editor.wrapped(source) : undefined;

    const [only, ...rest] = statement.catchClause.block.statements;
    const other = only && rest.length === 0 && ts.isReturnStatement(only) ? only.expression : undefined;
    const chain =
      other && (this.asTest(source, other) ?? withFallback({ plan, statement, handler, source: other, value, run }));
    if (chain) return handler.replacement([code`return ${chain.result}${semicolon}`], chain.kept);
    const { inner, wrap } = this.unwrapped(value);
    return this.branching(run(inner, inner !== value), source, (payload) => [
      code`return ${wrap(payload)}${semicolon}`,
    ]);
  }

  /** Wrapping a value cannot throw, so it is done outside the closure. */
  private unwrapped(value: Code | undefined): { inner: Code | undefined; wrap: (payload: Code) => Code } {
    const { option, result } = this.plan;
    const form = value?.form;
    if (form?.kind !== "ok" && form?.kind !== "some" && form?.kind !== "from")
      return { inner: value, wrap: (payload) => payload };
    const { inner, wrap } = this.unwrapped(form.inner);
    const rewrap = form.kind === "ok" ? result.ok : form.kind === "some" ? option.some : option.from;
    return { inner, wrap: (payload) => rewrap(wrap(payload)) };
  }

  /** `try { f(); return true } catch { return false }` asks only whether it worked. */
  private asTest(source: ts.Expression | undefined, other: ts.Expression): Run | undefined {
    const { editor, result } = this.plan;
    const { statements } = this.attempt.statement.tryBlock;
    const [onSuccess, onError] = [source && booleanOf(source), booleanOf(other)];
    if (
      statements.length < 2 ||
      onSuccess === undefined ||
      onError !== !onSuccess ||
      editor.isEdited(other, Layer.Wrap)
    )
      return undefined;
    const run = this.closure.whole({ without: statements.at(-1) });
    return { ...run, result: onSuccess ? result.isOk(run.result) : result.isErr(run.result) };
  }

  private assigningLast(last: Assignment & { movable: Movable | undefined }): () => Code {
    const { plan, closure, handler, semicolon } = this;
    const { editor } = plan;
    const { statement } = this.attempt;
    const type = plan.analysis.types.symbolOf(last.name)?.valueDeclaration;
    const annotation =
      type && ts.isVariableDeclaration(type) && type.getSourceFile() === plan.file ? type.type : undefined;
    const run = (value: Code | undefined, isUnwrapped: boolean): Run => {
      const expected = annotation && closure.expectation(annotation, [last.value], isUnwrapped);
      return closure.yielding(value ?? editor.wrapped(last.value), last.value, expected);
    };
    const source = fallbackFor(statement, last.name)?.value;
    const chain = once(
      () => source && withFallback({ plan, statement, handler, source, value: editor.wrapped(last.value), run }),
    );
    const merges = (): boolean => chain() !== undefined || !canComplete(statement.catchClause.block);
    const { movable } = last;
    if (movable) editor.remove(movable.statement, [this.change], merges);

    const store = (value: Code): Code =>
      movable && merges() ? declared(plan, movable, value) : code`${editor.code(last.name)} = ${value}${semicolon}`;
    return () => {
      const chained = chain();
      if (!chained && isLiteral(last.value) && statement.tryBlock.statements.length > 1) {
        const rest = closure.whole({ without: last.statement });
        return this.branching(rest, rest.kept.find(ts.isExpression), () => [store(editor.wrapped(last.value))]);
      }
      return chained
        ? handler.replacement([store(chained.result)], chained.kept)
        : this.branching(run(undefined, false), last.value, (payload) => [store(payload)]);
    };
  }

  private completing({ moved, exit, skips }: Completes): () => Code {
    const { plan, closure, semicolon, change } = this;
    const { editor, style } = plan;
    for (const skip of skips)
      editor.replace(skip, [change], () => code`return${skip.getText().endsWith(";") ? ";" : ""}`, Layer.Guard);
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
        this.attempt.isAsync &&
        mayBePromise(plan.analysis.types, only.initialiser?.value ?? (only.declaration.name as ts.Identifier))
      );
    const names = moved.map(({ declaration }) => declaration.name.getText()).join(", ");
    const bundle = isBare ? names : `{${style.bracePadding}${names}${style.bracePadding}}`;
    const unpack = (payload: Code): Code =>
      isBare
        ? declared(plan, only, payload)
        : code`${moved.some(({ isReassigned }) => isReassigned) ? "let" : "const"} ${bundle} = ${payload}${semicolon}`;
    return () => {
      const before = moved
        .filter(({ initialiser }) => !initialiser)
        .map(
          ({ declaration }) =>
            code`let ${editor.code(declaration)}${isOnOneLine(this.attempt.statement.tryBlock) ? ";" : semicolon}`,
        );
      const run = closure.whole({ before, after: only ? [`return ${bundle}${semicolon}`] : [], without: exit });
      return this.branching(run, run.kept.find(ts.isExpression), (payload) => [
        ...(only ? [unpack(payload)] : []),
        ...(exit ? [editor.wrapped(exit)] : []),
      ]);
    };
  }

  private branching(run: Run, subject: ts.Expression | undefined, onSuccess: (payload: Code) => Part[]): Code {
    const { plan, handler, semicolon } = this;
    const { statement } = this.attempt;
    const isSilent =
      statement.catchClause.block.statements.length === 0 && !handler.isUsed && onSuccess(sequence([])).length === 0;
    if (isSilent) return handler.replacement([code`${run.result}${semicolon}`], run.kept);
    const variable = sequence([plan.names.variable(statement, outcomeNames(subject))]);
    const { outcome } = this.attempt;
    const jumpsAway = outcome.kind === "returns" || outcome.exit !== undefined;
    const { statements, kept } = handler.branches(variable, onSuccess(plan.result.value(variable)), { jumpsAway });
    return handler.replacement(
      [code`const ${variable} = ${run.result}${semicolon}`, ...statements],
      [...run.kept, ...kept],
    );
  }
}
