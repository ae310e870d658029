// throw error  ->  return Result.err(error)
// return value ->  return Result.ok(value)
import { mayBePromise } from "../../src/analysis/semantics/evaluation.js";
import { isNever } from "../../src/analysis/semantics/types.js";
import { isImplementation } from "../../src/analysis/syntax/functions.js";
import type { ts } from "../../src/compiler.js";
import { type Code, code, sequence } from "../../src/edit/code.js";
import { typeText } from "../../src/edit/type-text.js";
import type { FilePlan } from "../../src/plan/file-plan.js";
import { type ThrowsChange, escapingThrows } from "./shape.js";

export function rewriteProducer(plan: FilePlan, signature: ts.SignatureDeclaration, change: ThrowsChange): void {
  const { editor, result, analysis } = plan;
  const { types } = analysis;
  const { isAsync } = change.shape;
  plan.returns.rewrite(signature, {
    owner: change,
    isInsidePromise: isAsync,
    nothing: (previous) => result.ok(previous ?? code`undefined`),
    type(previous) {
      const inferred = previous ? undefined : typeText(analysis, [valueTypeOf(plan, signature, change)], signature);
      const value = previous ?? (inferred === undefined ? undefined : sequence([inferred]));
      return value && result.type(value, errorType(plan, signature, change));
    },
    value(expression, previous) {
      const value = previous();
      const isPending = isAsync && !value.form && mayBePromise(types, expression);
      return isPending ? plan.returns.intoPromise(signature, expression, value, result.ok) : result.ok(value);
    },
  });

  for (const statement of isImplementation(signature) ? escapingThrows(signature) : []) {
    const { expression } = statement;
    editor.replace(
      statement,
      [change],
      () =>
        code`return${editor.range(statement.getStart() + "throw".length, expression.getStart())}${expression.pos === expression.getStart() ? " " : ""}${result.err(editor.code(expression))}${editor.range(expression.end, statement.end)}`,
    );
  }
}

/** An implementation that always throws has no value type of its own. */
function valueTypeOf(
  { analysis: { types } }: FilePlan,
  signature: ts.SignatureDeclaration,
  { family }: ThrowsChange,
): ts.Type {
  const own = types.resultOf(signature);
  return isNever(own)
    ? (family.signatures.map((other) => types.resultOf(other)).find((type) => !isNever(type)) ?? own)
    : own;
}

/** Where the errors cannot be named, their common base or `unknown` can. */
function errorType({ analysis }: FilePlan, at: ts.Node, { shape: { errors } }: ThrowsChange): Code {
  const areErrors = errors.every((type) => type.getProperty("stack"));
  return sequence([typeText(analysis, errors, at) ?? (areErrors ? "Error" : "unknown")]);
}
