// try { return f(s) } catch { return -1 }   ->   return Try.run(() => f(s)).unwrapOr(-1)
import { mayBePromise } from "../../src/analysis/effects/promises.js";
import { canComplete } from "../../src/analysis/semantics/completion.js";
import { isLiteral } from "../../src/analysis/syntax/expressions.js";
import { flowOwnerOf, isImplementation, ownNodes } from "../../src/analysis/syntax/functions.js";
import { once } from "../../src/collections.js";
import { ts } from "../../src/compiler.js";
import { type Code, code, shifted } from "../../src/edit/code.js";
import { commentedSpanOf, hasComments, isCommented } from "../../src/edit/comments.js";
import { contentsOf } from "../../src/edit/contents.js";
import { Layer } from "../../src/edit/editor.js";
import type { FilePlan } from "../../src/plan/file-plan.js";
import { type Attempt, literalReturnAfter } from "./attempt.js";
import type { Run } from "./closure.js";
import { returnTypeOf } from "./expected-type.js";
import { fallbackRefinement, withFallback } from "./fallbacks.js";
import { literalUnionOf } from "./literal-unions.js";
import type { Rewrite } from "./rewrite.js";

type AtEnd = ts.ReturnStatement | "returns-nothing" | undefined;

export function returning(rewrite: Rewrite, atEnd: AtEnd): () => Code {
  const { plan, attempt, closure, handler } = rewrite;
  const { editor, style } = plan;
  const { statement } = attempt;
  const { tryBlock, catchClause } = statement;
  const returns = ownNodes(tryBlock).filter(ts.isReturnStatement);
  // With an empty catch block, the `return` after the statement is the fallback.
  const isFallenTo = !atEnd && handler.isEmpty && !statement.finallyBlock;
  const next = typeof atEnd === "object" ? atEnd : isFallenTo ? literalReturnAfter(statement) : undefined;
  const last = returns.length === 1 && !atEnd && returns[0] === tryBlock.statements.at(-1) ? returns[0] : undefined;
  const source = last?.expression && !hasComments(last, [last.expression]) ? last.expression : undefined;
  // Another rewrite may have merged the last statement with those before it.
  const valueOf = (): Code | undefined => (source && !editor.isSpanned(source) ? editor.wrapped(source) : undefined);

  const otherOf = once(() => {
    const [only, ...rest] = handler.isEmpty && next && !isCommented(next) ? [next] : catchClause.block.statements;
    const isPlain = only && rest.length === 0 && ts.isReturnStatement(only) && !editor.isEdited(only);
    return isPlain && !infersLiterals(plan, attempt) ? only.expression : undefined;
  });
  const isChained = once(() => {
    const other = otherOf();
    return other !== undefined && fallbackRefinement(plan, statement, other) !== undefined;
  });
  const givesNullable = once(
    () => !source && isChained() && canGiveNullable(rewrite, next && atEnd ? [...returns, next] : returns, otherOf()),
  );
  // These edits name no change as their owner, so that they cause no conflict with another rewrite of the same `return`.
  for (const exit of returns)
    editor.replace(exit, [], () => (givesNullable() ? bare(plan, exit) : undefined), Layer.Guard);
  const isNextDead = (): boolean => !canComplete(catchClause.block) || isChained();
  if (next) removeIf(rewrite, next, isNextDead);
  const fn = flowOwnerOf(statement);
  const isLast = isImplementation(fn) && ts.isBlock(fn.body) && fn.body.statements.at(-1) === statement;
  /** `try { return f() } catch {}` as the end of a function that comes to return an Option. */
  const optionOfAll = once(() => {
    const form = isLast && isFallenTo && !hasComments(statement, [tryBlock]) ? valueOf()?.form : undefined;
    return form?.kind === "some" || form?.kind === "from" ? form.inner : undefined;
  });
  if (isLast) plan.returns.isEndReached.set(fn, () => !isNextDead() && !optionOfAll());

  const ending = (): Code[] => {
    const nothing = atEnd && isImplementation(fn) && !givesNullable() ? plan.returns.nothingOf(fn) : undefined;
    if (!atEnd) return [];
    if (!next) return nothing ? [code`return ${nothing}${style.semicolon}`] : [];
    const again = givesNullable() ? bare(plan, next) : editor.code(next, Layer.Guard);
    return [isNextDead() ? shifted(rewrite.commented(next, again), 1) : again];
  };
  const run = (value: Code | undefined, isUnwrapped: boolean): Run => {
    const expected = returnTypeOf(plan, tryBlock, { isUnwrapped, mayBePromise: !attempt.isAsync });
    return value && source ? closure.yielding(value, source, expected) : closure.whole({ after: ending() }, expected);
  };
  const returned = (value: Code): Code => code`return ${value}${style.semicolon}`;

  return () => {
    const [value, other] = [valueOf(), otherOf()];
    const chain =
      other &&
      (rewrite.asTest(source, other) ??
        withFallback({
          plan,
          statement,
          handler,
          source: other,
          value,
          givesNullable: givesNullable(),
          run: (inner, isUnwrapped) => rewrite.receiver(run(inner, isUnwrapped)),
        }));
    if (chain) return rewrite.ending(chain, returned(chain.result));
    if (optionOfAll()) {
      const whole = rewrite.receiver(run(optionOfAll(), true));
      return rewrite.ending(whole, returned(plan.result.toOption(whole.result)));
    }
    const union = literalUnionOf(plan, attempt);
    if (union) {
      const { part, rebuilt } = union;
      const partial = part ? closure.yielding(editor.code(part), part, undefined) : run(value, false);
      return rewrite.branching(partial, part ?? source, (payload) => [returned(rebuilt(payload))]);
    }
    if (last && source && value && isLiteral(source) && tryBlock.statements.length > 1 && !isCommented(last)) {
      const rest = closure.whole({ without: last });
      return rewrite.branching(rest, rest.subject, () => [returned(value)]);
    }
    const { inner, wrap } = unwrapped(plan, value);
    return rewrite.branching(run(inner, inner !== value), source, (payload) => [returned(wrap(payload))]);
  };
}

/** Whether the function's type is inferred from literals that a callback would widen. */
function infersLiterals(plan: FilePlan, attempt: Attempt): boolean {
  const { tryBlock } = attempt.statement;
  const fn = flowOwnerOf(tryBlock);
  if (!isImplementation(fn) || fn.type) return false;
  return literalUnionOf(plan, attempt) !== undefined || returnTypeOf(plan, tryBlock, {})?.isNeeded === true;
}

/** Wrapping a value cannot throw, so it is done outside the closure. */
function unwrapped(plan: FilePlan, value: Code | undefined): { inner: Code | undefined; wrap(payload: Code): Code } {
  const { option, result } = plan;
  const form = value?.form;
  if (form?.kind !== "ok" && form?.kind !== "some" && form?.kind !== "from")
    return { inner: value, wrap: (payload) => payload };
  const { inner, wrap } = unwrapped(plan, form.inner);
  const rewrap = form.kind === "ok" ? result.ok : form.kind === "some" ? option.some : option.from;
  return { inner, wrap: (payload) => rewrap(wrap(payload)) };
}

/** Whether the closure can return what the function used to, for one `toOption()` in place of an Option at each return. */
function canGiveNullable(
  rewrite: Rewrite,
  returns: readonly ts.ReturnStatement[],
  other: ts.Expression | undefined,
): boolean {
  const { plan, attempt, handler } = rewrite;
  const { editor } = plan;
  const { tryBlock } = attempt.statement;
  const fn = flowOwnerOf(tryBlock);
  if (!other || handler.isUsed || editor.wrapped(other).form?.kind !== "none") return false;
  const isInInnerTry = (exit: ts.Node): boolean =>
    ownNodes(tryBlock).some((node) => ts.isTryStatement(node) && node.pos <= exit.pos && exit.end <= node.end);
  const canBeBare = ({ expression }: ts.ReturnStatement): boolean =>
    !expression ||
    (!mayBePromise(plan.analysis, expression) &&
      (editor.wrapped(expression).form !== undefined || contentsOf(editor.code(expression)).notes.size === 0));
  return (
    isImplementation(fn) &&
    plan.returns.rewritersOf(fn).length === 1 &&
    returns.every(
      (exit) => !isInInnerTry(exit) && (exit.pos >= tryBlock.end || rewrite.isLeftAlone(exit)) && canBeBare(exit),
    )
  );
}

/** A return statement without its Option. */
function bare({ editor, file }: FilePlan, exit: ts.ReturnStatement): Code {
  const { expression } = exit;
  if (!expression) return code`${file.text.slice(exit.getStart(), exit.end)}`;
  const { form } = editor.wrapped(expression);
  const value = form && form.kind !== "none" ? form.inner : editor.code(expression);
  return code`${editor.range(exit.getStart(), expression.getStart())}${value}${editor.range(expression.end, exit.end)}`;
}

/** Takes away the `return` after the statement, with its comments, where only the closure's copy can be reached. */
function removeIf({ plan: { editor }, attempt, change }: Rewrite, next: ts.Statement, isDead: () => boolean): void {
  const span = { start: commentedSpanOf(attempt.statement).end, end: commentedSpanOf(next).end };
  editor.replaceSpan(span, [change], () => (isDead() ? code`` : editor.range(span.start, span.end, -1)));
}
