// Every expression keeps the value it had. Some can also be had as an Option, and whoever uses one may prefer that.
import { fitsInClosure, isUnchecked } from "../../src/analysis/semantics/evaluation.js";
import { surelyLostNarrowing } from "../../src/analysis/semantics/narrowing.js";
import type { Types } from "../../src/analysis/semantics/types.js";
import {
  type Absence,
  absenceOf,
  isBinary,
  isMethodCall,
  withoutParentheses,
} from "../../src/analysis/syntax/expressions.js";
import { unique } from "../../src/collections.js";
import { ts } from "../../src/compiler.js";
import { type Code, code, lambda, operand, sequence } from "../../src/edit/code.js";
import { hasComments } from "../../src/edit/comments.js";
import { owned } from "../../src/edit/editor.js";
import { Precedence } from "../../src/edit/precedence.js";
import { spanOf } from "../../src/edit/spans.js";
import type { FilePlan } from "../../src/plan/file-plan.js";
import type { Change } from "../../src/vocabulary/change.js";
import { isRuntimeFile } from "../../src/workspace/file-kinds.js";
import { chainAt } from "./idioms/optional-chain.js";
import { isSurelyPresent } from "./presence.js";
import type { NullableChange } from "./producer/shape.js";

const { AmpersandAmpersandToken, BarBarToken, QuestionQuestionToken } = ts.SyntaxKind;

export interface OptionValue {
  code(): Code;
  /** What the expression was where this is none. */
  readonly absences: readonly Absence[];
  /** The family that it comes from. */
  readonly change: NullableChange;
  /** A `call` and a `variable` are Options as they stand. A `constructed` one has to be put together, and is worth having only where an Option is due. */
  readonly kind: "call" | "variable" | "derived" | "constructed";
}

/** Which expressions of one file can be had as an Option. */
export class OptionTracker {
  readonly plan: FilePlan;
  readonly types: Types;
  /** Calls, awaited calls, getter reads and variables that now hold an Option. */
  readonly sources = new Map<ts.Node, OptionValue>();
  /** Calls that now give a promise of an Option. */
  readonly promises = new Map<ts.Node, OptionValue>();
  /** The converted functions of this file. */
  readonly producers = new Map<ts.Node, Change>();
  /** Each `?.` that has become `.` behind an `isSome()`. */
  readonly closedLinks = new Set<ts.Node>();

  constructor(plan: FilePlan) {
    this.plan = plan;
    this.types = plan.analysis.types;
  }

  at(expression: ts.Expression): OptionValue | undefined {
    const node = withoutParentheses(expression);
    if (node !== expression && hasComments(expression, [node])) return undefined;
    const source = this.sources.get(node);
    if (source && !this.isOpenChain(node)) return source;
    if (ts.isOptionalChain(node) || source) return chainAt(this, node, source) ?? (source && this.open(source));
    if (isBinary(node, QuestionQuestionToken, BarBarToken)) return this.fallback(node);
    if (isBinary(node, AmpersandAmpersandToken)) return this.conjunction(node);
    return ts.isConditionalExpression(node) ? this.choice(node) : undefined;
  }

  /** Any nullable expression as an Option. */
  from(expression: ts.Expression): Code {
    const { option, editor } = this.plan;
    const node = withoutParentheses(expression);
    if (absenceOf(node) && !hasComments(expression)) return option.none();
    const known = this.at(expression)?.code() ?? (hasComments(expression, [node]) ? undefined : this.simplified(node));
    if (known) return known;
    // Parentheses that only lay a long expression out serve as the call's own.
    const isLaidOut =
      ts.isParenthesizedExpression(expression) && !isBinary(expression.expression, ts.SyntaxKind.CommaToken);
    const value = isLaidOut ? editor.range(expression.getStart() + 1, expression.end - 1) : editor.code(expression);
    return isSurelyPresent(this.plan.analysis, node)
      ? option.some(value)
      : option.from(value, this.types.isOpen(this.types.of(node)));
  }

  absencesOf(expression: ts.Expression): readonly Absence[] {
    const absence = absenceOf(expression);
    const known = absence ? [absence] : this.at(expression)?.absences;
    return (
      known ??
      unique([
        ...this.types.possibleAbsences(this.types.of(expression)),
        ...(isUnchecked(this.types, expression) ? (["undefined"] as const) : []),
      ])
    );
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

  /** A conditional expression with each branch rewritten. */
  branches(node: ts.ConditionalExpression, rewrite: (branch: ts.Expression) => Code): Code {
    const { editor } = this.plan;
    const [yes, no] = [node.whenTrue, node.whenFalse].map((branch) => operand(rewrite(branch), Precedence.Assignment));
    const parts = [
      editor.range(node.getStart(), node.whenTrue.getStart()),
      yes ?? "",
      editor.range(node.whenTrue.end, node.whenFalse.getStart()),
      no ?? "",
    ];
    return sequence(parts, Precedence.Conditional);
  }

  private simplified(node: ts.Expression): Code | undefined {
    const { option, editor } = this.plan;
    const hasAbsentBranch = (branch: ts.Expression): boolean => {
      const inner = withoutParentheses(branch);
      return ts.isConditionalExpression(inner)
        ? hasAbsentBranch(inner.whenTrue) || hasAbsentBranch(inner.whenFalse)
        : absenceOf(inner) !== undefined;
    };
    if (ts.isConditionalExpression(node) && hasAbsentBranch(node))
      return this.branches(node, (branch) => this.from(branch));
    if (isMethodCall(node, /^to(Null|Undefined)$/) && !ts.isOptionalChain(node) && this.isFromRuntime(node.expression))
      return editor.code(node.expression.expression);
    if (
      !isBinary(node, QuestionQuestionToken, BarBarToken) ||
      !this.actsAsCoalescing(node) ||
      hasComments(node, [node.left, node.right])
    )
      return undefined;
    if (absenceOf(node.right)) return this.from(node.left);
    const second = this.at(node.right);
    return (
      second &&
      this.deferred(node, node.right, () => option.orElse(this.from(node.left), lambda("", second.code())))?.()
    );
  }

  /** Whether a member is the runtime's own, and this run writes the same Options. */
  isFromRuntime(access: ts.PropertyAccessExpression): boolean {
    const [declaration] = this.types.declarationsOf(this.types.of(access.expression), access.name.text);
    return declaration !== undefined && isRuntimeFile(declaration.getSourceFile()) && this.plan.runtime !== "none";
  }

  /** `a || b` is `a ?? b` where `a` cannot be falsy. */
  actsAsCoalescing(node: ts.BinaryExpression): boolean {
    return node.operatorToken.kind === QuestionQuestionToken || !this.types.canBeFalsy(this.types.of(node.left));
  }

  /** For a rewrite that moves `moved` into a closure, where narrowings may be lost. */
  deferred(node: ts.Expression, moved: ts.Node | readonly ts.Node[], build: () => Code): (() => Code) | undefined {
    const canMove = (part: ts.Node): boolean => fitsInClosure(part) && !surelyLostNarrowing(this.plan.analysis, part);
    const refinement = [moved].flat().every(canMove) ? this.plan.refinement(node, "closure") : undefined;
    return refinement && (() => owned(build(), spanOf(node), [refinement]));
  }

  private fallback(node: ts.BinaryExpression): OptionValue | undefined {
    const first = this.at(node.left);
    if (!first || !this.actsAsCoalescing(node) || hasComments(node, [node.left, node.right])) return undefined;
    const absences = this.absencesOf(node.right);
    if (absenceOf(node.right))
      return { ...first, absences, kind: first.kind === "constructed" ? "constructed" : "derived" };
    if (this.types.possibleAbsences(this.types.of(node.right)).length === 0) return undefined;
    const chained = this.deferred(node, node.right, () =>
      this.plan.option.orElse(first.code(), lambda("", this.from(node.right))),
    );
    return chained && { code: chained, absences, change: first.change, kind: "derived" };
  }

  /** `user && user.name`, for a variable. */
  private conjunction(node: ts.BinaryExpression): OptionValue | undefined {
    const { option } = this.plan;
    const first = this.sources.get(node.left);
    if (
      first?.kind !== "variable" ||
      this.types.canBeFalsy(this.types.of(node.left)) ||
      hasComments(node, [node.right])
    )
      return undefined;
    const chosen = (): Code =>
      sequence(
        [
          option.isSome(first.code()),
          " ? ",
          operand(this.from(node.right), Precedence.Assignment),
          " : ",
          option.none(),
        ],
        Precedence.Conditional,
      );
    return {
      code: chosen,
      absences: unique([...first.absences, ...this.absencesOf(node.right)]),
      change: first.change,
      kind: "constructed",
    };
  }

  private choice(node: ts.ConditionalExpression): OptionValue | undefined {
    const change = (this.at(node.whenTrue) ?? this.at(node.whenFalse))?.change;
    if (!change) return undefined;
    const absences = unique([...this.absencesOf(node.whenTrue), ...this.absencesOf(node.whenFalse)]);
    return { code: () => this.branches(node, (branch) => this.from(branch)), absences, change, kind: "constructed" };
  }

  private open(source: OptionValue): OptionValue {
    const either = (): Code =>
      sequence([operand(source.code(), Precedence.Binary), " ?? ", this.plan.option.none()], Precedence.Coalesce);
    return {
      code: either,
      absences: unique([...source.absences, "undefined" as const]),
      change: source.change,
      kind: "constructed",
    };
  }
}
