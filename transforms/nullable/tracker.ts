// After a rewrite every expression has the value that it had. The tracker knows which of them can also be written as an
// Option, so that `find(id).toNull() ?? guest` can become `find(id).unwrapOr(guest)`.
import { fitsInClosure } from "../../src/analysis/effects/moving.js";
import { surelyLostNarrowing } from "../../src/analysis/semantics/narrowing.js";
import type { Types } from "../../src/analysis/semantics/types.js";
import { type Inquiry, outcomeWhenPresent } from "../../src/analysis/semantics/value-tests.js";
import {
  type Absence,
  absenceOf,
  isBinary,
  isShortCircuit,
  withoutParentheses,
} from "../../src/analysis/syntax/expressions.js";
import { mayHideFalsy, uncheckedAbsences } from "../../src/analysis/values/doubts.js";
import { unique } from "../../src/collections.js";
import { ts } from "../../src/compiler.js";
import { closureHabitOf } from "../../src/edit/closure-habit.js";
import { type Code, code } from "../../src/edit/code.js";
import { hasComments } from "../../src/edit/comments.js";
import { owned } from "../../src/edit/editor.js";
import { spanOf } from "../../src/edit/spans.js";
import type { FilePlan } from "../../src/plan/file-plan.js";
import type { Preferences } from "../../src/plan/transform.js";
import type { Change } from "../../src/vocabulary/change.js";
import type { NullableChange } from "./producer/shape.js";
import { isSurelyPresent } from "./values/presence.js";

export interface OptionValue {
  code(): Code;
  /** What the old expression gave where the Option is none. */
  readonly absences: readonly Absence[];
  /** The family that a bridge here counts against. None where an earlier run made the Option. */
  readonly change: NullableChange | undefined;
  /**
   * A `call` and a `variable` are Options already, and a `derived` one is a method chain on those. A `constructed` one,
   * such as `ok ? find(id) : Option.none()`, is worth writing only where an Option is required.
   */
  readonly kind: "call" | "variable" | "derived" | "constructed";
  /** Its value may be falsy, whatever the type says. */
  readonly mayBeFalsy?: boolean;
  /**
   * For `receiver.map((parameter) => body)`: lets the caller use the parts in another method. The parameter shadows no
   * name in `scope`.
   */
  withParts?(
    build: (receiver: Code, parameter: string, body: Code, mayBeAbsent: boolean) => Code,
    scope: ts.Node,
  ): Code;
}

/** A test that has become `isSome()` or `isNone()`. */
export interface PresenceTest {
  readonly subject: ts.Expression;
  readonly value: OptionValue;
  readonly whenAbsent: boolean;
}

/** The rules in `values/`. They call back into the tracker for the parts of an expression. */
export interface OptionRules {
  /** The Option that the node can be written as, such as `find(id).map((user) => user.name)` for `find(id)?.name`. */
  optionAt(tracker: OptionTracker, node: ts.Expression): OptionValue | undefined;
  /** The Option behind a `find(id).toNull()` that an earlier run wrote. */
  earlierBridgeAt(tracker: OptionTracker, node: ts.Expression): OptionValue | undefined;
  /** A better Option than `Option.from(node)`. */
  simplified(tracker: OptionTracker, node: ts.Expression): Code | undefined;
}

/** Which expressions of one file can be had as an Option. */
export class OptionTracker {
  readonly types: Types;
  /** Calls, awaited calls, getter reads and variables that now hold an Option. */
  readonly sources = new Map<ts.Node, OptionValue>();
  /** Calls that now give a promise of an Option. */
  readonly promises = new Map<ts.Node, OptionValue>();
  /** The converted functions of this file. */
  readonly producers = new Map<ts.Node, Change>();
  /** Each `?.` that has become `.` behind an `isSome()`. */
  readonly closedLinks = new Set<ts.Node>();
  readonly presenceTests = new Map<ts.Node, PresenceTest>();
  /** References to a variable that a guard has proven, and that nothing has narrowed further. */
  readonly proven = new Map<ts.Node, OptionValue>();
  /** Each `x.value` that has been written, and its variable. */
  private readonly payloads = new WeakMap<Code, OptionValue>();

  constructor(
    readonly plan: FilePlan,
    readonly preferences: Preferences,
    private readonly rules: OptionRules,
  ) {
    this.types = plan.analysis.types;
  }

  at(expression: ts.Expression): OptionValue | undefined {
    const node = withoutParentheses(expression);
    return node !== expression && hasComments(expression, [node]) ? undefined : this.rules.optionAt(this, node);
  }

  /** Like `at`, but never a `constructed` one. It knows of all Option variables only once the file is rendered. */
  ready(expression: ts.Expression): OptionValue | undefined {
    const value = this.at(expression);
    return value?.kind === "constructed" ? undefined : value;
  }

  /** Any nullable expression as an Option. */
  from(expression: ts.Expression): Code {
    const { option, editor } = this.plan;
    const node = withoutParentheses(expression);
    if (absenceOf(node) && !hasComments(expression)) return option.none();
    const known =
      this.at(expression)?.code() ?? (hasComments(expression, [node]) ? undefined : this.rules.simplified(this, node));
    if (known) return known;
    // Parentheses that only lay a long expression out serve as the call's own.
    const isLaidOut =
      ts.isParenthesizedExpression(expression) && !isBinary(expression.expression, ts.SyntaxKind.CommaToken);
    const value = isLaidOut ? editor.range(expression.getStart() + 1, expression.end - 1) : editor.code(expression);
    return isSurelyPresent(this.plan, node)
      ? option.some(value)
      : option.from(value, this.types.isOpen(this.types.of(node)));
  }

  /** `x.value`, for a variable. */
  payloadOf(variable: OptionValue): Code {
    const payload = this.plan.option.value(variable.code());
    this.payloads.set(payload, variable);
    return payload;
  }

  isPayloadOf(variable: OptionValue, part: Code): boolean {
    return this.payloads.get(part) === variable;
  }

  absencesOf(expression: ts.Expression): readonly Absence[] {
    const absence = absenceOf(expression);
    const known = absence ? [absence] : this.at(expression)?.absences;
    if (known) return known;
    const { types, plan } = this;
    return unique([...types.possibleAbsences(types.of(expression)), ...uncheckedAbsences(plan.analysis, expression)]);
  }

  /** Whether a present value may be falsy, by its type or in spite of it. */
  canBeFalsy(expression: ts.Expression): boolean {
    return this.types.canBeFalsy(this.types.of(expression)) || this.mayBeFalsyAnyway(expression);
  }

  mayBeFalsyAnyway(expression: ts.Expression): boolean {
    const node = withoutParentheses(expression);
    const source = this.sources.get(node) ?? this.rules.earlierBridgeAt(this, node);
    if (source?.mayBeFalsy || mayHideFalsy(this.plan.analysis, node)) return true;
    const operands = ts.isBinaryExpression(node) && isShortCircuit(node) ? [node.left, node.right] : [];
    const parts = ts.isConditionalExpression(node) ? [node.whenTrue, node.whenFalse] : operands;
    return parts.some((part) => this.mayBeFalsyAnyway(part));
  }

  /** How the test comes out for every present value of the expression. */
  outcomeWhenPresent(test: Inquiry, expression: ts.Expression): boolean | undefined {
    if (test.asks === "truthy") return this.canBeFalsy(expression) ? undefined : !test.isNegated;
    return outcomeWhenPresent(this.types, test, this.types.of(expression));
  }

  /** `a || b` is `a ?? b` where `a` cannot be falsy. */
  actsAsCoalescing(node: ts.BinaryExpression): boolean {
    return node.operatorToken.kind === ts.SyntaxKind.QuestionQuestionToken || !this.canBeFalsy(node.left);
  }

  /** Whether a `?.` further left can still cut the expression short. */
  isOpenChain(node: ts.Node): boolean {
    if (ts.isAwaitExpression(node)) return this.isOpenChain(withoutParentheses(node.expression));
    if (!ts.isOptionalChain(node)) return false;
    return (
      (!ts.isNonNullExpression(node) && node.questionDotToken !== undefined && !this.closedLinks.has(node)) ||
      this.isOpenChain(node.expression)
    );
  }

  /** The text of an optional chain from a link on, as it reads with a receiver that is surely there. */
  afterLink(link: ts.OptionalChain, end: number): Code {
    const token = ts.isNonNullExpression(link) ? undefined : link.questionDotToken;
    return code`${ts.isPropertyAccessExpression(link) ? "." : ""}${this.plan.editor.range(token?.end ?? link.expression.end, end)}`;
  }

  canMove(part: ts.Node): boolean {
    return fitsInClosure(part) && !surelyLostNarrowing(this.plan.analysis, part);
  }

  /**
   * For a rewrite that moves code into a callback. Undefined if it cannot move. Otherwise the function marks the new
   * code as a refinement, so that a narrowing lost in the callback brings back the plainer form.
   */
  deferred(node: ts.Expression, moved: readonly ts.Node[]): ((built: Code) => Code) | undefined {
    const { analysis, file } = this.plan;
    // Where the project wants `async` on a closure that gives a promise, none is written: it would turn a throw into a
    // rejection.
    if (this.types.isThenable(this.types.of(node)) && closureHabitOf(analysis, file) !== "plain") return undefined;
    const refinement = moved.every((part) => this.canMove(part)) ? this.plan.refinement(node, "closure") : undefined;
    return refinement && ((built) => owned(built, spanOf(node), [refinement]));
  }
}
