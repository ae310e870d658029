// A long callback inside `Result.ok(...)` would be indented anew, line by line. The value gets a name instead.
//
//   return await db.transaction(async (tx) => { ... });
//     ->   const value = await db.transaction(async (tx) => { ... }); return Result.ok(value);
import { descendants } from "../../../src/analysis/syntax/expressions.js";
import { isInlineFunction } from "../../../src/analysis/syntax/functions.js";
import { ts } from "../../../src/compiler.js";
import { type Code, sequence, substituted } from "../../../src/edit/code.js";
import { Layer } from "../../../src/edit/editor.js";
import type { FilePlan } from "../../../src/plan/file-plan.js";
import { constant, inPlaceOf } from "../../../src/plan/statements.js";

const FEWEST_LINES = 6;

/** To be called once the function's returns are rewritten. */
export function nameLongValue(plan: FilePlan, statement: ts.ReturnStatement): void {
  const { editor, names } = plan;
  const { expression } = statement;
  const isLong = (node: ts.Node): boolean =>
    isInlineFunction(node) && node.getText().split("\n").length >= FEWEST_LINES;
  if (
    !expression ||
    ts.isObjectLiteralExpression(expression) ||
    editor.isEdited(statement) ||
    !descendants(expression).some(isLong)
  )
    return;
  const refinement = plan.refinement(statement, "named-value");
  if (!refinement) return;
  const variable = sequence([names.variable(statement, [...names.forValue(expression), "value"])]);
  const named = (previous: () => Code): Code | undefined => {
    const { form } = editor.wrapped(expression);
    if (form?.kind !== "ok") return undefined;
    const whole = previous();
    const returned = substituted(whole, (part) => part === form.inner, variable);
    return returned === whole ? undefined : inPlaceOf(statement, [constant(plan, variable, form.inner), returned]);
  };
  editor.replace(statement, [refinement], named, Layer.Wrap);
}
