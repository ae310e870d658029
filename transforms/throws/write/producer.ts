// throw error  ->  return Result.err(error)
// return value ->  return Result.ok(value)
import { mayBePromise } from "../../../src/analysis/effects/promises.js";
import { neverReturns } from "../../../src/analysis/semantics/completion.js";
import { isNever } from "../../../src/analysis/semantics/types.js";
import { isGlobalMember } from "../../../src/analysis/syntax/expressions.js";
import {
  branchesOf,
  flowOwnerOf,
  isAsync,
  isImplementation,
  returnStatements,
  returnedExpressions,
} from "../../../src/analysis/syntax/functions.js";
import { ts } from "../../../src/compiler.js";
import { type Code, call, code } from "../../../src/edit/code.js";
import { hasComments } from "../../../src/edit/comments.js";
import { Layer } from "../../../src/edit/editor.js";
import { namedType } from "../../../src/edit/named-type.js";
import type { FilePlan } from "../../../src/plan/file-plan.js";
import type { ThrowsChange } from "../flow/shape.js";
import { type Writing, keepCatchesAround } from "./context.js";
import { errorType } from "./error-type.js";
import { nameLongValue } from "./long-values.js";
import type { Tails } from "./tails.js";
import { wrapError } from "./wrapped-errors.js";

export function rewriteProducer(
  writing: Writing,
  tails: Tails,
  signature: ts.SignatureDeclaration,
  change: ThrowsChange,
): void {
  const { plan, flow } = writing;
  const { result, analysis } = plan;
  const isPromised = change.shape.isAsync;
  for (const statement of change.shape.throws.keys())
    if (flowOwnerOf(statement) === signature && !wrapError(writing, statement, change))
      returnInstead(writing, statement, change);
  const wrapped = (expression: ts.Expression, previous: () => Code): Code | undefined => {
    const value = previous();
    const passedOn = tails.returned(expression, value);
    if (passedOn || neverReturns(analysis.types, expression)) return passedOn;
    const settled = isPromised && value.node === expression ? settledPromise(plan, expression, value) : undefined;
    if (settled) return settled;
    const isPending = isPromised && !value.form && mayBePromise(analysis, expression);
    return isPending ? plan.returns.intoPromise(signature, expression, value, result.ok) : result.ok(value);
  };
  // `a ? load(id) : "none"` becomes `a ? load(id) : Result.ok("none")`, unless another transform wraps the whole.
  const returned =
    isImplementation(signature) && plan.returns.rewritersOf(signature).length === 0
      ? returnedExpressions(signature)
      : [];
  const split = returned.filter((whole) => !tails.has(whole) && branchesOf(whole).some((branch) => tails.has(branch)));
  for (const branch of split.flatMap(branchesOf))
    plan.editor.replace(branch, [change], (previous) => wrapped(branch, previous), Layer.Wrap);
  plan.returns.rewrite(signature, {
    owner: change,
    isInsidePromise: isPromised,
    nothing: tails.endsInTail(signature) ? undefined : (previous) => result.ok(previous ?? code`undefined`),
    type(previous) {
      const value = previous ?? namedType(analysis, valueTypeOf(plan, signature, change), signature);
      return value && result.type(value, errorType(plan, signature, flow.errorsOf(change), change));
    },
    value: (expression, previous) => (split.includes(expression) ? undefined : wrapped(expression, previous)),
  });
  if (isImplementation(signature)) for (const statement of returnStatements(signature)) nameLongValue(plan, statement);
}

/** `Promise.resolve(value)` takes the Result inside, and `Promise.reject(error)` fits any promise as it is. */
function settledPromise(
  { editor, result, analysis }: FilePlan,
  expression: ts.Expression,
  written: Code,
): Code | undefined {
  if (!ts.isCallExpression(expression) || expression.typeArguments) return undefined;
  if (isGlobalMember(expression.expression, "Promise.reject")) return written;
  const [value] = expression.arguments;
  if (!isGlobalMember(expression.expression, "Promise.resolve") || hasComments(expression, expression.arguments))
    return undefined;
  if (value && mayBePromise(analysis, value)) return undefined;
  return call(editor.code(expression.expression), result.ok(value ? editor.code(value) : code`undefined`));
}

export function returnInstead(writing: Writing, statement: ts.ThrowStatement, change: ThrowsChange): void {
  const { editor, result } = writing.plan;
  const { expression } = statement;
  const gap = (): Code | string =>
    expression.pos === expression.getStart() ? " " : editor.range(expression.pos, expression.getStart());
  const failure = (): Code => result.err(editor.code(expression));
  const needsPromise = change.shape.isAsync && !isAsync(flowOwnerOf(statement));
  const returned = (): Code => (needsPromise ? call(code`Promise.resolve`, failure()) : failure());
  editor.replace(
    statement,
    [change],
    () => code`return${gap()}${returned()}${editor.range(expression.end, statement.end)}`,
  );
  keepCatchesAround(writing, statement);
}

/** An implementation that always throws has no value type of its own. */
function valueTypeOf(
  { analysis: { types } }: FilePlan,
  signature: ts.SignatureDeclaration,
  { family }: ThrowsChange,
): ts.Type {
  const own = types.resultOf(signature);
  if (!isNever(own)) return own;
  return family.signatures.map((other) => types.resultOf(other)).find((type) => !isNever(type)) ?? own;
}
