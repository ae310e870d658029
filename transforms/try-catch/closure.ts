// The try block as the function that `Try.run` calls.
import { isUnchecked } from "../../src/analysis/semantics/evaluation.js";
import { localReferences } from "../../src/analysis/semantics/references.js";
import { isUntyped } from "../../src/analysis/semantics/types.js";
import { booleanOf, contains, isConst, isLiteral, withoutParentheses } from "../../src/analysis/syntax/expressions.js";
import {
  flowOwnerOf,
  isAwaiting,
  isImplementation,
  ownNodes,
  promisedTypeNode,
  returnedExpressions,
} from "../../src/analysis/syntax/functions.js";
import { ts } from "../../src/compiler.js";
import {
  type Code,
  type Part,
  arrow,
  awaited,
  blockArrow,
  code,
  newline,
  sequence,
  shifted,
  textOf,
} from "../../src/edit/code.js";
import { hasComments } from "../../src/edit/comments.js";
import { Layer, owned } from "../../src/edit/editor.js";
import { spanOf } from "../../src/edit/spans.js";
import { indentOf, isOnOneLine } from "../../src/edit/style.js";
import type { FilePlan } from "../../src/plan/file-plan.js";
import type { Attempt } from "./attempt.js";

/** A call of the runner, and the source nodes that it keeps. */
export interface Run {
  readonly result: Code;
  readonly kept: readonly ts.Node[];
}

/** What the closure's value must be assignable to, where the source says so. */
export interface Expected {
  readonly type: Code;
  readonly values: readonly ts.Expression[];
}

export class Closure {
  private readonly plan: FilePlan;
  private readonly attempt: Attempt;
  private readonly block: ts.Block;

  constructor(plan: FilePlan, attempt: Attempt) {
    this.plan = plan;
    this.attempt = attempt;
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

  /** The whole block, with statements added at its start and end, or without its last statement. */
  whole(
    { before = [], after = [], without }: { before?: Part[]; after?: Part[]; without?: ts.Statement },
    expected?: Expected,
  ): Run {
    const { editor, style } = this.plan;
    const { block } = this;
    const statements = block.statements.filter((statement) => statement !== without);
    const [first] = statements;
    const call = statements.length === 1 && before.length + after.length === 0 ? this.soleCall(first) : undefined;
    if (call && !hasComments(block, [call])) return this.expression(editor.wrapped(call), call, undefined);

    const inner =
      first && indentOf(first) !== indentOf(block) ? indentOf(first) : indentOf(this.attempt.statement) + style.indent;
    const gap = isOnOneLine(block) ? " " : newline(inner);
    const start = block.getStart() + 1;
    const text = this.plan.file.text;
    const end = start + text.slice(start, without?.getStart() ?? block.end - 1).trimEnd().length;
    const glue = after.length > 0 && isOnOneLine(block) && text[end - 1] !== ";" ? ";" : "";
    const added = (parts: readonly Part[]): Part[] => parts.flatMap((part) => [gap, part]);
    const body = sequence([
      "{",
      ...added(before),
      editor.range(start, end),
      glue,
      ...added(after),
      editor.range(without?.end ?? end, block.end),
    ]);
    return this.run((head) => blockArrow(head, body), [block], expected);
  }

  /** What an annotation asks of the values, as they are or taken out of their Option. */
  expectation(annotation: ts.TypeNode, values: readonly ts.Expression[], isUnwrapped: boolean): Expected | undefined {
    const { editor } = this.plan;
    const kind = isUnwrapped && values[0] ? editor.wrapped(values[0]).form?.kind : undefined;
    const type = editor.wrapped(annotation);
    const present = kind === "some" && type.form?.kind === "some" ? type.form.inner : undefined;
    // Inside a Result that was a pair, the old annotation describes nothing that is left.
    return kind === "ok" ? undefined : { values, type: present ?? (isUnwrapped ? editor.code(annotation) : type) };
  }

  /** The enclosing function's return type. */
  returnType(isUnwrapped: boolean): Expected | undefined {
    const { analysis } = this.plan;
    const fn = flowOwnerOf(this.block);
    if (!isImplementation(fn) || !fn.type || ts.isTypePredicateNode(fn.type) || fn.asteriskToken) return undefined;
    const values = returnedExpressions(fn).filter((value) => contains(this.block, value));
    const givesPromise =
      !this.attempt.isAsync && values.some((value) => analysis.types.isThenable(analysis.types.of(value)));
    const type = givesPromise ? fn.type : (promisedTypeNode(fn.type) ?? fn.type);
    return this.expectation(type, values, isUnwrapped);
  }

  /** The `load()` of `const data = load(); return data;`. */
  private valueNamedBy({ node }: Code): ts.Expression | undefined {
    const [first, , ...more] = this.block.statements;
    const [declaration, ...others] = first && ts.isVariableStatement(first) ? first.declarationList.declarations : [];
    const value =
      declaration && isConst(declaration) && !declaration.type && more.length + others.length === 0
        ? declaration.initializer
        : undefined;
    const isOnlyUse =
      value && declaration && localReferences(this.plan.analysis, declaration).every((use) => use === node);
    return node && isOnlyUse && node.getText() === declaration.name.getText() && !hasComments(this.block, [value])
      ? value
      : undefined;
  }

  private soleCall(statement: ts.Statement | undefined): ts.Expression | undefined {
    if (!statement || !ts.isExpressionStatement(statement) || this.plan.editor.isEdited(statement)) return undefined;
    const { expression } = statement;
    // An async closure would wait for a promise that the statement drops.
    return (this.attempt.isAsync ? ts.isAwaitExpression(expression) : ts.isCallExpression(expression))
      ? expression
      : undefined;
  }

  private expression(value: Code, source: ts.Expression, expected: Expected | undefined): Run {
    const { editor, analysis } = this.plan;
    const promise = value.node && ts.isAwaitExpression(value.node) ? value.node.expression : undefined;
    const isPromise =
      promise &&
      analysis.types.promisedBy(analysis.types.of(promise)) !== undefined &&
      !isUnchecked(analysis.types, promise);
    const isDirect = isPromise && !ownNodes(promise).some(isAwaiting) && !hasComments(source, [promise]);
    const body = isDirect ? editor.wrapped(promise) : value;
    // Code on several lines stays where it is, one level in. Only a literal hugs the arrow.
    const isIndented = indentOf(source).length > indentOf(this.attempt.statement).length;
    const keepsItsLines = isIndented && !isOnOneLine(source) && !/^[[{]/.test(textOf(body));
    const build = (head: Code): Code =>
      keepsItsLines ? arrow(head, body, "break") : arrow(head, shifted(body, isIndented ? -1 : 0));
    return this.run(build, [source], expected, isDirect);
  }

  private run(
    build: (head: Code) => Code,
    kept: readonly ts.Node[],
    expected: Expected | undefined,
    givesPromise = false,
  ): Run {
    const { result } = this.plan;
    const { isAsync, statement } = this.attempt;
    const inferred =
      expected && !expected.values.some((value) => this.needsContext(value))
        ? this.plan.refinement(statement, "inferred")
        : undefined;
    const type = expected && !inferred ? expected.type : undefined;
    const annotation = type ? (isAsync ? code`: Promise<${type}>` : code`: ${type}`) : "";
    const thunk = build(code`${isAsync && !givesPromise ? "async " : ""}()${annotation}`);
    const call = isAsync ? awaited(result.runAsync(thunk)) : result.run(thunk);
    return { result: owned(call, spanOf(this.block), inferred ? [inferred] : []), kept };
  }

  /** Whether the value takes its type from where it goes, as `{ kind: "a" }` and `new Map()` do. */
  private needsContext(expression: ts.Expression): boolean {
    const { types, checker } = this.plan.analysis;
    const node = withoutParentheses(expression);
    if (
      this.plan.editor.isEdited(expression, Layer.Wrap) &&
      ts.isArrayLiteralExpression(node) &&
      checker.isTupleType(types.of(node))
    )
      return false;
    if (ts.isAwaitExpression(node)) return this.needsContext(node.expression);
    if (ts.isConditionalExpression(node)) return this.needsContext(node.whenTrue) || this.needsContext(node.whenFalse);
    if (isLiteral(node)) {
      const wanted = checker.getContextualType(expression);
      return (
        ts.isLiteralExpression(node) &&
        wanted !== undefined &&
        !checker.isTypeAssignableTo(
          checker.getBaseTypeOfLiteralType(types.of(node)),
          checker.getAwaitedType(wanted) ?? wanted,
        ) &&
        !isUntyped(wanted)
      );
    }
    if (ts.isCallExpression(node) || ts.isNewExpression(node)) {
      const callee = node.typeArguments ? undefined : checker.getNonNullableType(types.of(node.expression));
      const signatures =
        (ts.isNewExpression(node) ? callee?.getConstructSignatures() : callee?.getCallSignatures()) ?? [];
      return signatures.some(({ declaration }) => declaration !== undefined && hasUnboundTypeParameter(declaration));
    }
    if (ts.isArrayLiteralExpression(node))
      return checker.isTupleType(types.of(node)) || node.elements.some((element) => this.needsContext(element));
    if (!ts.isObjectLiteralExpression(node)) return ts.isFunctionLike(node);
    return node.properties.some((property) =>
      ts.isPropertyAssignment(property)
        ? booleanOf(property.initializer) !== undefined || this.needsContext(property.initializer)
        : ts.isFunctionLike(property),
    );
  }
}

/** A type parameter that no argument can settle. */
function hasUnboundTypeParameter({
  typeParameters = [],
  parameters,
}: ts.SignatureDeclaration | ts.JSDocSignature): boolean {
  const spelled = new Set(parameters.flatMap((parameter) => parameter.getText().match(/[\w$]+/g) ?? []));
  return typeParameters.some(
    (parameter) => ts.isTypeParameterDeclaration(parameter) && !spelled.has(parameter.name.text),
  );
}
