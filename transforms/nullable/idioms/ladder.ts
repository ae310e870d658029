// const found = customer(id);
// if (!found) return null;          ->   return customer(id).andThen((found) => plan(found.plan));
// return plan(found.plan);
import { fitsInClosure, mayBePromise } from "../../../src/analysis/semantics/evaluation.js";
import { localReferences } from "../../../src/analysis/semantics/references.js";
import { commonOutcome, outcomeWhenPresent, testOf } from "../../../src/analysis/semantics/value-tests.js";
import {
  absenceOf,
  contains,
  isConst,
  soleStatementOf,
  withoutParentheses,
} from "../../../src/analysis/syntax/expressions.js";
import { returnerOf } from "../../../src/analysis/syntax/functions.js";
import { unique } from "../../../src/collections.js";
import { ts } from "../../../src/compiler.js";
import { type Code, code, lambda } from "../../../src/edit/code.js";
import { hasComments, isCommented } from "../../../src/edit/comments.js";
import { isOnOneLine } from "../../../src/edit/style.js";
import type { Holder } from "../callers/variable-usage.js";
import { isSurelyPresent } from "../presence.js";
import type { OptionTracker } from "../tracker.js";

interface Step {
  readonly declaration: ts.VariableDeclaration;
  readonly statement: ts.Statement;
  readonly value: ts.Expression;
}

/** Rewrites each ladder as one chain, and returns the variables that have become its parameters. */
export function planLadders(tracker: OptionTracker, holders: readonly Holder[]): ts.VariableDeclaration[] {
  const blocks = unique(holders.filter(ts.isVariableDeclaration).map((holder) => soleStatementOf(holder)?.parent));
  return blocks.flatMap((block) => (block && ts.isBlock(block) ? planLadder(tracker, block) : []));
}

function planLadder(tracker: OptionTracker, { statements }: ts.Block): ts.VariableDeclaration[] {
  const { plan, types } = tracker;
  const last = statements.at(-1);
  const result = last && ts.isReturnStatement(last) ? last.expression : undefined;
  const fn = result && returnerOf(result);
  const change = fn && tracker.producers.get(fn);
  if (!last || !result || !fn || !change || plan.returns.rewritersOf(fn).length > 1 || mayBePromise(types, result))
    return [];

  const steps: Step[] = [];
  for (let at = statements.length - 3, next: ts.Expression = result, user: ts.Node = last; at >= 0; at -= 2) {
    const isMovable = fitsInClosure(next) && isOnOneLine(next) && !isCommented(user) && !hasComments(user);
    const step = isMovable ? stepAt(tracker, statements[at], statements[at + 1], next) : undefined;
    if (!step) break;
    steps.unshift(step);
    [next, user] = [step.value, step.statement];
  }
  const [first] = steps;
  const refinement = first && plan.refinement(last, "ladder");
  if (!first || !refinement) return [];

  const link = (chain: Code, { declaration }: Step, at: number): Code => {
    const name = declaration.name.getText();
    const next = steps[at + 1]?.value ?? result;
    if (withoutParentheses(next).getText() === name) return chain;
    if (tracker.at(next) || ts.isConditionalExpression(next))
      return plan.option.andThen(chain, lambda(name, tracker.from(next)));
    const wrapped = tracker.from(next);
    const body = wrapped.form && "inner" in wrapped.form ? wrapped.form.inner : undefined;
    return body
      ? plan.option.map(chain, name, body, !isSurelyPresent(plan.analysis, next))
      : plan.option.andThen(chain, lambda(name, wrapped));
  };
  plan.editor.replaceSpan(
    { start: first.statement.getStart(), end: last.end },
    [refinement, change],
    () => code`return ${steps.reduce(link, tracker.from(first.value))}${plan.style.semicolon}`,
  );
  return steps.map(({ declaration }) => declaration);
}

/** `const x = option; if (!x) return null;`, where nothing but `next` uses `x`. */
function stepAt(
  tracker: OptionTracker,
  statement: ts.Statement | undefined,
  guard: ts.Statement | undefined,
  next: ts.Expression,
): Step | undefined {
  const { types, plan } = tracker;
  if (!statement || !guard || !ts.isVariableStatement(statement) || !ts.isIfStatement(guard) || guard.elseStatement)
    return undefined;
  const [declaration, ...others] = statement.declarationList.declarations;
  const value = declaration?.initializer;
  if (!declaration || !value || others.length > 0 || !isConst(declaration) || declaration.type) return undefined;
  const option = tracker.at(value);
  const [exit, ...more] = ts.isBlock(guard.thenStatement) ? guard.thenStatement.statements : [guard.thenStatement];
  const returnsNothing =
    exit && more.length === 0 && ts.isReturnStatement(exit) && (!exit.expression || absenceOf(exit.expression));
  if (
    !option ||
    option.kind === "constructed" ||
    !returnsNothing ||
    isCommented(guard) ||
    hasComments(guard) ||
    hasComments(statement, [value])
  )
    return undefined;

  const [tested, ...uses] = localReferences(plan.analysis, declaration);
  const test = tested && testOf(types, tested);
  const isGuard =
    test?.node === guard.expression &&
    commonOutcome(test, option.absences) === true &&
    outcomeWhenPresent(types, test, types.of(declaration.name)) === false;
  return isGuard && uses.length > 0 && uses.every((use) => contains(next, use))
    ? { declaration, statement, value }
    : undefined;
}
