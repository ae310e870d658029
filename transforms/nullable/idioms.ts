// port() ?? 80              ->  port().unwrapOr(80)
// find(id)?.name ?? "?"     ->  find(id).map((user) => user.name).unwrapOr("?")
// if (find(id) === null)    ->  if (find(id).isNone())
import { isInert } from "../../src/analysis/evaluation.js";
import {
  absenceOf,
  booleanOf,
  isBinary,
  isCondition,
  isMethodCall,
  siblingsOf,
  userOf,
  withParentheses,
} from "../../src/analysis/syntax.js";
import { presentMembers } from "../../src/analysis/types.js";
import { type ValueTest, commonOutcome, outcomeWhenPresent, testOf } from "../../src/analysis/value-tests.js";
import { ts } from "../../src/compiler.js";
import { type Code, code, lambda, not, sequence, ternary, textOf } from "../../src/edit/code.js";
import { hasComments } from "../../src/edit/comments.js";
import { isOnOneLine } from "../../src/edit/style.js";
import type { Change } from "../../src/plan/transform.js";
import { assumedPresent, bridge } from "./bridges.js";
import type { OptionValue, Options } from "./options.js";

const { AmpersandAmpersandToken, BarBarToken, QuestionQuestionToken } = ts.SyntaxKind;

export class Idioms {
  private readonly options: Options;
  private readonly visited = new Set<ts.Node>();

  constructor(options: Options) {
    this.options = options;
  }

  /** Lets the expressions around an Option make use of it. Returns the outermost that can still be an Option. */
  spreadFrom(node: ts.Expression, owners: readonly Change[]): ts.Expression {
    const outer = withParentheses(node);
    const { parent } = outer;
    if (!this.visited.has(node)) this.offer(node, owners);
    this.visited.add(node);
    const goesOn =
      isBinary(parent, QuestionQuestionToken, BarBarToken) ||
      (ts.isConditionalExpression(parent) && parent.condition !== outer) ||
      (ts.isOptionalChain(parent) && parent.expression === outer);
    return goesOn ? this.spreadFrom(parent, owners) : outer;
  }

  private offer(node: ts.Expression, owners: readonly Change[]): void {
    const { options } = this;
    const { editor } = options.plan;
    const user = userOf(node);
    const source = options.sources.get(node);
    const test = source?.kind === "variable" ? undefined : testOf(options.types, node);
    const usable = (): OptionValue | undefined => {
      const value = options.at(node);
      return value?.kind === "awkward" ? undefined : value;
    };

    if (test && source) {
      editor.replace(test.node, owners, () =>
        hasComments(test.node, [node]) ? undefined : this.tested(node, test, usable()),
      );
    } else if (
      isBinary(user, QuestionQuestionToken, BarBarToken) &&
      user.left === withParentheses(node) &&
      !isCondition(node)
    ) {
      // `unwrapOr({})` does not widen its argument as `?? {}` does, so this may have to give way to a bridge.
      const refinement = options.plan.refinement(user, "default");
      if (refinement) editor.replace(user, [refinement, ...owners], () => this.defaulted(user, usable()));
    } else if (isMethodCall(user, /^from$/) && user.arguments[0] === node && options.isFromRuntime(user.expression)) {
      // An earlier run wrapped what is now an Option already.
      editor.replace(user, owners, () => (hasComments(user, [node]) ? undefined : options.at(node)?.code()));
    } else if (ts.isNonNullExpression(user) && source) {
      editor.replace(user, owners, () =>
        hasComments(user, [node]) ? undefined : assumedPresent(options, node, user, source),
      );
    }

    const statement = user.parent;
    if (
      isBinary(user, QuestionQuestionToken) &&
      user.left === withParentheses(node) &&
      ts.isExpressionStatement(statement) &&
      siblingsOf(statement).length > 0 &&
      isOnOneLine(statement)
    ) {
      editor.replace(statement, owners, () => {
        const value = hasComments(user, [node, user.right]) ? undefined : usable();
        return (
          value &&
          code`if (${options.plan.option.isNone(value.code())}) ${editor.range(user.right.getStart(), statement.end)}`
        );
      });
    }
  }

  private tested(node: ts.Expression, test: ValueTest, value: OptionValue | undefined): Code | undefined {
    const { types, plan } = this.options;
    if (!value) return undefined;
    const whenAbsent = commonOutcome(test, value.absences);
    const whenPresent = outcomeWhenPresent(types, test, types.of(node));
    if (whenAbsent !== undefined && whenPresent === !whenAbsent)
      return whenPresent ? plan.option.isSome(value.code()) : plan.option.isNone(value.code());
    const falsy =
      test.asks === "truthy" && (test.isNegated || test.node === node) ? this.onlyFalsyValue(node) : undefined;
    const filled = falsy === undefined ? undefined : plan.option.unwrapOr(value.code(), sequence([falsy]));
    return filled && test.isNegated ? not(filled) : filled;
  }

  /** For a string, a number or a boolean: the falsy value that can stand in for none. */
  private onlyFalsyValue(node: ts.Expression): string | undefined {
    const { types, plan } = this.options;
    const isAll = (flags: ts.TypeFlags): boolean =>
      presentMembers(types.of(node)).every((member) => member.flags & flags);
    if (isAll(ts.TypeFlags.BooleanLike)) return "false";
    return isAll(ts.TypeFlags.String) ? plan.style.quote.repeat(2) : isAll(ts.TypeFlags.Number) ? "0" : undefined;
  }

  private defaulted(node: ts.BinaryExpression, first: OptionValue | undefined): Code | undefined {
    const { options } = this;
    const { editor, option } = options.plan;
    if (!first || hasComments(node, [node.left, node.right])) return undefined;
    const fallback = editor.code(node.right);
    const falsy = this.onlyFalsyValue(node.left);
    // `name() || ""` gives the same for an empty name and for none. `count() || 0` does not: NaN is falsy too.
    const isSameEitherWay =
      falsy === "false" ? booleanOf(node.right) === false : falsy !== "0" && textOf(fallback) === falsy;
    if (!options.actsAsCoalescing(node) && !isSameEitherWay) return undefined;

    const whole = absenceOf(node.right) || options.at(node.right)?.kind === "call" ? options.at(node) : undefined;
    if (whole) return bridge(options, node, whole);
    if (isInert(options.types, node.right)) return option.unwrapOr(first.code(), fallback);
    const lazy = options.deferred(node, node.right, () => option.unwrapOrElse(first.code(), lambda("", fallback)));
    return (
      lazy?.() ??
      (first.kind === "variable"
        ? ternary(option.isSome(first.code()), option.value(first.code()), fallback)
        : undefined)
    );
  }
}

/** `user && user.name`, where the value matters and not only its truth. */
export function conjunctionOf(node: ts.Expression): ts.BinaryExpression | undefined {
  return isBinary(node.parent, AmpersandAmpersandToken) && node.parent.left === node && !isCondition(node)
    ? node.parent
    : undefined;
}
