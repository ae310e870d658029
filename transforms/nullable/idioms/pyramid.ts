// const user = userOf(id);
// if (user !== null) {                    const account = userOf(id).andThen((user) => accountOf(user));
//   const account = accountOf(user);  ->  if (account.isSome()) greet(account.value);
//   if (account !== null) greet(account);
// }
// Guards that leave in the same way, such as `if (!user) return "none"`, fold like these nested ones.
import { localReferences } from "../../../src/analysis/semantics/references.js";
import { commonOutcome, testOf } from "../../../src/analysis/semantics/value-tests.js";
import { canComplete } from "../../../src/analysis/semantics/completion.js";
import {
  contains,
  soleStatementOf,
  statementsAfter,
  withoutParentheses,
} from "../../../src/analysis/syntax/expressions.js";
import { flowOwnerOf } from "../../../src/analysis/syntax/functions.js";
import { ts } from "../../../src/compiler.js";
import { type Code, code, noted, shifted } from "../../../src/edit/code.js";
import { commentsIn, hasComments, isCommented } from "../../../src/edit/comments.js";
import { indentOf, isOnOneLine } from "../../../src/edit/style.js";
import { lines } from "../../../src/plan/statements.js";
import { blocked } from "../../../src/vocabulary/blocker.js";
import type { Change } from "../../../src/vocabulary/change.js";
import { usageAsOption } from "../callers/variable-usage.js";
import type { OptionTracker } from "../tracker.js";
import { continued, truthTestAt } from "../values/compound.js";
import { type OptionConstant, optionConstantAt } from "./idiom.js";

/** `const user = userOf(id);` and the `if` after it, which asks only whether `user` is there. */
interface Level extends OptionConstant {
  readonly guard: ts.IfStatement;
  /** Whether the `if` is entered for a missing value. */
  readonly whenAbsent: boolean;
  /** Whether it takes a falsy value for a missing one. */
  readonly rejectsFalsy: boolean;
  /** The reads of the variable besides that test. */
  readonly uses: readonly ts.Node[];
}

export class Pyramids {
  /** For a variable, the level before it that has become the start of its chain. */
  private readonly starts = new Map<ts.Node, Level>();
  private readonly folded = new Set<ts.Node>();

  /** `isOption` tells, once all variables have been planned, which of them need no bridge. */
  constructor(
    private readonly tracker: OptionTracker,
    private readonly isOption: (declaration: ts.Node) => boolean,
  ) {}

  /** Makes the variable a callback's parameter in the declaration that follows, if nothing else needs it. */
  fold(declaration: ts.VariableDeclaration, change: Change): boolean {
    const { tracker } = this;
    const { editor } = tracker.plan;
    const outer = levelAt(tracker, soleStatementOf(declaration));
    const inner = outer && nextLevel(tracker, outer);
    // A variable that is settled already is a step of a ladder, which is rewritten whole.
    const refinement = inner && !this.isOption(inner.declaration) && tracker.plan.refinement(declaration, "pyramid");
    if (!outer || !inner || !refinement) return false;
    const owners = [refinement, change];
    this.starts.set(inner.declaration, outer);
    this.folded.add(outer.statement);

    editor.remove(outer.statement, owners);
    editor.replace(inner.declaration, owners, () => {
      const head = editor.range(inner.declaration.getStart(), inner.value.getStart());
      const chain = code`${head}${this.chainEndingIn(inner, editor.wrapped(inner.value))}`;
      const blocker = blocked("no-gain", inner.declaration);
      return this.isOption(inner.declaration) ? chain : noted(chain, { type: "conflict", change: refinement, blocker });
    });
    if (outer.whenAbsent) editor.remove(outer.guard, owners);
    else editor.replace(outer.guard, owners, () => this.lifted(outer, inner));
    return true;
  }

  private chainEndingIn(level: Level, last: Code): Code {
    const { tracker } = this;
    const start = this.starts.get(level.declaration);
    if (!start) return last;
    const first = this.chainEndingIn(start, tracker.from(start.value));
    const filtered = (start.rejectsFalsy && tracker.plan.option.filter?.(first, truthTestAt(start.value))) || first;
    return continued(tracker, filtered, start.declaration.name.getText(), level.value, last);
  }

  /** The inner level's statements, in the place of the outer `if`. */
  private lifted(outer: Level, inner: Level): Code {
    const statements = this.folded.has(inner.statement) ? [inner.guard] : [inner.statement, inner.guard];
    const levels = indentOf(inner.guard).length > indentOf(outer.guard).length ? -1 : 0;
    return lines(
      outer.guard,
      statements.map((statement) => shifted(this.tracker.plan.editor.wrapped(statement), levels)),
    );
  }
}

function levelAt(tracker: OptionTracker, statement: ts.Statement | undefined): Level | undefined {
  const [guard] = statement && ts.isBlock(statement.parent) ? statementsAfter(statement) : [];
  if (!guard || !ts.isIfStatement(guard)) return undefined;
  const constant = optionConstantAt(tracker, statement);
  if (!constant) return undefined;
  const { declaration, value, absences } = constant;
  const references = localReferences(tracker.plan.analysis, declaration);
  const [tested] = references;
  const test = tested && testOf(tracker.types, tested);
  const whenAbsent = test && commonOutcome(test, absences);
  if (test?.node !== withoutParentheses(guard.expression) || whenAbsent === undefined) return undefined;
  const rejectsFalsy = test.asks === "truthy" && tracker.canBeFalsy(value);
  if (!rejectsFalsy && tracker.outcomeWhenPresent(test, value) !== !whenAbsent) return undefined;
  const uses = references.filter((reference) => !contains(test.node, reference));
  return { ...constant, guard, whenAbsent, rejectsFalsy, uses };
}

function nextLevel(tracker: OptionTracker, outer: Level): Level | undefined {
  const { guard, whenAbsent } = outer;
  const body = ts.isBlock(guard.thenStatement) ? guard.thenStatement.statements : [];
  const inner = levelAt(tracker, whenAbsent ? statementsAfter(guard).next().value : body[0]);
  if (inner?.whenAbsent !== whenAbsent || outer.declaration.type || isCommented(guard)) return undefined;
  if (outer.rejectsFalsy && !tracker.plan.option.filter) return undefined;

  const [exit, innerExit] = [outer, inner].map((level) =>
    whenAbsent ? level.guard.thenStatement : level.guard.elseStatement,
  );
  const leavesAlike =
    isWrittenAlike(exit, innerExit) && !inner.uses.some((use) => innerExit && contains(innerExit, use));
  const fits = whenAbsent
    ? !guard.elseStatement && !inner.guard.elseStatement && !canComplete(guard.thenStatement) && !hasComments(guard)
    : body.length === 2 &&
      commentsIn(guard, [inner.value, inner.guard]).length === 0 &&
      canBeLifted(tracker, outer, inner);
  const isOnlyPassedOn = outer.uses.length > 0 && outer.uses.every((use) => contains(inner.value, use));
  const canMove = isOnOneLine(inner.value) && tracker.canMove(inner.value);
  return leavesAlike && fits && isOnlyPassedOn && canMove && usageAsOption(tracker, inner.declaration)
    ? inner
    : undefined;
}

function isWrittenAlike(a: ts.Node | undefined, b: ts.Node | undefined): boolean {
  const tokensOf = (node: ts.Node): string[] =>
    ts.isToken(node) ? [node.getText()] : node.getChildren().flatMap(tokensOf);
  return a && b ? tokensOf(a).join(" ") === tokensOf(b).join(" ") : a === b;
}

/** Whether the inner name, once it is declared further out, hides nothing. */
function canBeLifted({ plan }: OptionTracker, { guard }: Level, inner: Level): boolean {
  // The block of an enclosing `if` may be lifted too, so the whole function is asked.
  const block = flowOwnerOf(guard);
  const namesakes = plan.analysis.index.namedWithin(block, inner.declaration.name.getText());
  const isMember = (name: ts.Node): boolean => ts.isPropertyAccessExpression(name.parent) && name.parent.name === name;
  return namesakes.every((name) => contains(guard.thenStatement, name) || isMember(name));
}
