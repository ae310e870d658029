// const found = customer(id);
// if (!found) return null;          ->   return customer(id).andThen((found) => plan(found.plan));
// return plan(found.plan);
import { mayBePromise } from "../../../src/analysis/effects/promises.js";
import { localReferences } from "../../../src/analysis/semantics/references.js";
import { commonOutcome, testOf } from "../../../src/analysis/semantics/value-tests.js";
import {
  absenceOf,
  contains,
  isBinary,
  soleStatementOf,
  withoutParentheses,
} from "../../../src/analysis/syntax/expressions.js";
import { returnerOf } from "../../../src/analysis/syntax/functions.js";
import { unique } from "../../../src/collections.js";
import { ts } from "../../../src/compiler.js";
import { type Code, code } from "../../../src/edit/code.js";
import { commentsIn, hasComments } from "../../../src/edit/comments.js";
import { isOnOneLine } from "../../../src/edit/style.js";
import type { Holder } from "../callers/readings.js";
import type { OptionTracker } from "../tracker.js";
import { continued } from "../values/compound.js";
import { type OptionConstant, optionConstantAt } from "./idiom.js";

interface Rung extends OptionConstant {
  /** What uses the variable, and moves into the callback. */
  readonly next: ts.Expression;
  readonly uses: readonly ts.Node[];
}

/** Rewrites each ladder as one chain, and returns the variables that have become its parameters. */
export function planLadders(tracker: OptionTracker, holders: readonly Holder[]): ts.VariableDeclaration[] {
  const blocks = unique(holders.filter(ts.isVariableDeclaration).map((holder) => soleStatementOf(holder)?.parent));
  return blocks.flatMap((block) => (block && ts.isBlock(block) ? planLadder(tracker, block) : []));
}

function planLadder(tracker: OptionTracker, { statements }: ts.Block): ts.VariableDeclaration[] {
  const { plan } = tracker;
  const last = statements.at(-1);
  const result = last && ts.isReturnStatement(last) ? last.expression : undefined;
  const fn = result && returnerOf(result);
  const change = fn && tracker.producers.get(fn);
  if (!last || !result || !fn || !change || plan.returns.rewritersOf(fn).length > 1) return [];
  if (mayBePromise(plan.analysis, result) || hasComments(last)) return [];
  const inReturn = guardIn(result);
  const ending = inReturn && stepAt(tracker, statements.at(-2), inReturn);
  const steps = ending && !hasCommentsBetween(ending.statement, last) ? [ending] : [];
  for (let at = statements.length - 3 - steps.length; at >= 0; at -= 2) {
    const guard = earlyExit(statements[at + 1], steps[0]?.value ?? result);
    const step = guard && stepAt(tracker, statements[at], guard);
    if (!step || hasCommentsBetween(step.statement, steps[0]?.statement ?? last)) break;
    if (steps[0] && hasComments(steps[0].value)) break;
    steps.unshift(step);
  }
  const [first] = steps;
  const refinement = first && plan.refinement(last, "ladder");
  if (!first || !refinement) return [];

  const link = (chain: Code, { declaration, next, uses }: Rung): Code =>
    uses.includes(withoutParentheses(next))
      ? chain
      : continued(tracker, chain, declaration.name.getText(), next, tracker.from(next));
  plan.editor.replaceSpan(
    { start: first.statement.getStart(), end: last.end },
    [refinement, change],
    () => code`return ${steps.reduce(link, tracker.from(first.value))}${plan.style.semicolon}`,
  );
  return steps.map(({ declaration }) => declaration);
}

function hasCommentsBetween(first: ts.Statement, last: ts.Statement): boolean {
  return commentsIn(first.parent).some(({ start }) => first.end <= start && start < last.getStart());
}

/** A condition that leads to nothing when it comes out one way, and to `next` otherwise. */
interface RungGuard {
  readonly condition: ts.Expression;
  readonly leavesWhen: boolean;
  readonly next: ts.Expression;
}

/** `if (!x) return null;` */
function earlyExit(statement: ts.Statement | undefined, next: ts.Expression): RungGuard | undefined {
  if (!statement || !ts.isIfStatement(statement) || statement.elseStatement) return undefined;
  const { thenStatement } = statement;
  const [exit, ...more] = ts.isBlock(thenStatement) ? thenStatement.statements : [thenStatement];
  const returnsNothing =
    exit && more.length === 0 && ts.isReturnStatement(exit) && (!exit.expression || absenceOf(exit.expression));
  return returnsNothing ? { condition: statement.expression, leavesWhen: true, next } : undefined;
}

/** `x && next`, or `x ? next : null`. */
function guardIn(result: ts.Expression): RungGuard | undefined {
  const node = withoutParentheses(result);
  if (isBinary(node, ts.SyntaxKind.AmpersandAmpersandToken))
    return { condition: node.left, leavesWhen: false, next: node.right };
  if (!ts.isConditionalExpression(node)) return undefined;
  const { condition, whenTrue, whenFalse } = node;
  if (absenceOf(whenFalse)) return { condition, leavesWhen: false, next: whenTrue };
  return absenceOf(whenTrue) && { condition, leavesWhen: true, next: whenFalse };
}

/** `const x = option;`, where the guard asks whether `x` is there and nothing else but `next` uses it. */
function stepAt(tracker: OptionTracker, statement: ts.Statement | undefined, guard: RungGuard): Rung | undefined {
  const { types, plan } = tracker;
  const { condition, leavesWhen, next } = guard;
  const constant = optionConstantAt(tracker, statement);
  if (!constant || constant.declaration.type || !isOnOneLine(next)) return undefined;
  const [tested, ...uses] = localReferences(plan.analysis, constant.declaration);
  // The left of an `&&` whose value is used is a test too.
  const test =
    tested === condition
      ? ({ node: condition, asks: "truthy", isNegated: false } as const)
      : tested && testOf(types, tested);
  const isGuard =
    test?.node === condition &&
    commonOutcome(test, constant.absences) === leavesWhen &&
    tracker.outcomeWhenPresent(test, constant.value) === !leavesWhen;
  return isGuard && uses.length > 0 && uses.every((use) => contains(next, use)) && tracker.canMove(next)
    ? { ...constant, next, uses }
    : undefined;
}
