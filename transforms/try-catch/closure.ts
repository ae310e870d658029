// The try block as the function that `Try.run` calls.
import { localReferences } from "../../src/analysis/semantics/references.js";
import { isConst } from "../../src/analysis/syntax/expressions.js";
import { isAwaiting, ownNodes } from "../../src/analysis/syntax/functions.js";
import { ts } from "../../src/compiler.js";
import { closureHabitOf } from "../../src/edit/closure-habit.js";
import {
  type Code,
  type Part,
  arrow,
  awaited,
  blockArrow,
  code,
  sequence,
  shifted,
  textOf,
} from "../../src/edit/code.js";
import { afterBrace, commentedSpanOf, hasComments } from "../../src/edit/comments.js";
import { owned } from "../../src/edit/editor.js";
import { spanOf } from "../../src/edit/spans.js";
import { indentOf, isOnOneLine } from "../../src/edit/style.js";
import type { FilePlan } from "../../src/plan/file-plan.js";
import { gapInside } from "../../src/plan/statements.js";
import type { Span } from "../../src/vocabulary/span.js";
import type { Attempt } from "./attempt.js";
import type { Expected } from "./expected-type.js";

/** A call of `Try.run`, and the source nodes whose text and comments are in it. */
export interface Run {
  readonly result: Code;
  readonly kept: readonly (ts.Node | Span)[];
  /** The expression that is all the closure holds. */
  readonly subject?: ts.Expression;
  /** A statement that has to come first. */
  readonly prelude?: Code;
}

export class Closure {
  private readonly block: ts.Block;

  constructor(
    private readonly plan: FilePlan,
    private readonly attempt: Attempt,
  ) {
    this.block = attempt.statement.tryBlock;
  }

  /** The block with `value` in the place of `source`, which its last statement returns or assigns. */
  yielding(value: Code, source: ts.Expression, expected: Expected | undefined): Run {
    const { editor } = this.plan;
    const { block } = this;
    const last = block.statements.at(-1) ?? block;
    if (block.statements.length === 1 && !hasComments(block, [source])) return this.expression(value, source, expected);
    const named = this.valueNamedBy(value);
    if (named) return this.expression(editor.wrapped(named), named, expected);
    const body = code`${editor.range(block.getStart(), last.getStart())}return ${value}${editor.range(source.end, block.end)}`;
    return this.run((head) => blockArrow(head, body), [block], expected);
  }

  /** The whole block, with statements added at its start and end, or without its last statement and that one's comments. */
  whole(
    { before = [], after = [], without }: { before?: Part[]; after?: Part[]; without?: ts.Statement },
    expected?: Expected,
  ): Run {
    const { editor } = this.plan;
    const { block } = this;
    const statements = block.statements.filter((statement) => statement !== without);
    const [first] = statements;
    const call = statements.length === 1 && before.length + after.length === 0 ? this.soleCall(first) : undefined;
    const cut = without && commentedSpanOf(without);
    if (call && !hasComments(block, cut ? [call, cut] : [call]))
      return { ...this.expression(editor.wrapped(call), call, undefined), kept: [block] };

    const gap = gapInside(block, this.attempt.statement, first);
    const start = afterBrace(block);
    const text = this.plan.file.text;
    const end = start + text.slice(start, cut?.start ?? block.end - 1).trimEnd().length;
    const glue = after.length > 0 && isOnOneLine(block) && text[end - 1] !== ";" ? ";" : "";
    const added = (parts: readonly Part[]): Part[] => parts.flatMap((part) => [gap, part]);
    const body = sequence([
      editor.range(block.getStart(), start),
      ...added(before),
      editor.range(start, end),
      glue,
      ...added(after),
      editor.range(cut?.end ?? end, block.end),
    ]);
    return this.run((head) => blockArrow(head, body), [block], expected);
  }

  /** The `load()` of `const data = load(); return data;`. */
  private valueNamedBy({ node }: Code): ts.Expression | undefined {
    const [first, , ...more] = this.block.statements;
    const [declaration, ...others] = first && ts.isVariableStatement(first) ? first.declarationList.declarations : [];
    const value =
      declaration && isConst(declaration) && !declaration.type && more.length + others.length === 0
        ? declaration.initializer
        : undefined;
    // A function or a class takes its name from the constant.
    if (!declaration || !value || ts.isFunctionLike(value) || ts.isClassLike(value)) return undefined;
    const [use, ...otherUses] = localReferences(this.plan.analysis, declaration);
    return use && use === node && otherUses.length === 0 && !hasComments(this.block, [value]) ? value : undefined;
  }

  private soleCall(statement: ts.Statement | undefined): ts.Expression | undefined {
    if (!statement || !ts.isExpressionStatement(statement) || this.plan.editor.isEdited(statement)) return undefined;
    const { expression } = statement;
    // An async closure would wait for a promise that the statement drops.
    return (this.attempt.isAsync ? ts.isAwaitExpression(expression) : ts.isCallOrNewExpression(expression))
      ? expression
      : undefined;
  }

  private expression(value: Code, source: ts.Expression, expected: Expected | undefined): Run {
    const { editor, analysis } = this.plan;
    const promise = value.node && ts.isAwaitExpression(value.node) ? value.node.expression : undefined;
    const isPromise = promise && analysis.types.promisedBy(analysis.types.of(promise)) !== undefined;
    const isDirect = isPromise && !ownNodes(promise).some(isAwaiting) && !hasComments(source, [promise]);
    const habit = isDirect ? closureHabitOf(analysis, this.plan.file) : "await";
    const body = promise && habit !== "await" ? editor.wrapped(promise) : value;
    // A value of several lines keeps its indentation below the arrow. An object or array literal starts on the arrow's line.
    const isIndented = indentOf(source).length > indentOf(this.attempt.statement).length;
    const keepsItsLines = isIndented && !isOnOneLine(source) && !/^[[{]/.test(textOf(body));
    const build = (head: Code): Code =>
      keepsItsLines ? arrow(head, body, "break") : arrow(head, shifted(body, isIndented ? -1 : 0));
    return { ...this.run(build, [source], expected, habit === "plain"), subject: source };
  }

  private run(
    build: (head: Code) => Code,
    kept: readonly ts.Node[],
    expected: Expected | undefined,
    givesPromise = false,
  ): Run {
    const { result } = this.plan;
    const { isAsync: awaits, statement } = this.attempt;
    const inferred = expected && !expected.isNeeded ? this.plan.refinement(statement, "inferred") : undefined;
    const type = inferred ? undefined : expected?.type();
    const annotation = type ? (awaits ? code`: Promise<${type}>` : code`: ${type}`) : "";
    const thunk = build(code`${awaits && !givesPromise ? "async " : ""}()${annotation}`);
    const call = awaits ? awaited(result.runAsync(thunk)) : result.run(thunk);
    return { result: owned(call, spanOf(this.block), inferred ? [inferred] : []), kept };
  }
}
