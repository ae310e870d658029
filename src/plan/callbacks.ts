import { isMethodCall } from "../analysis/syntax/expressions.js";
import { isAsync } from "../analysis/syntax/functions.js";
import type { ts } from "../compiler.js";
import { closureHabitOf } from "../edit/closure-habit.js";
import { type Code, arrow, awaited, call, sequence, unbroken } from "../edit/code.js";
import type { Layer } from "../edit/editor.js";
import type { Change } from "../vocabulary/change.js";
import type { FilePlan } from "./file-plan.js";

const ARRAY_ARGUMENTS = ["item", "index", "items"];

/**
 * Turns `items.map(f)` into `items.map((item) => restore(f(item)))`, passing as many arguments as `f` takes.
 * `this.f.bind(this)` becomes `(item) => restore(this.f(item))`.
 */
export function restoreCallback(
  plan: FilePlan,
  reference: ts.Expression,
  owner: Change,
  layer: Layer,
  restore: (result: Code) => Code,
): void {
  plan.editor.replace(
    reference,
    [owner],
    (previous) => {
      const method = isMethodCall(reference, /^bind$/) ? reference.expression.expression : undefined;
      const { parameters = [], declaration } = plan.analysis.types.of(method ?? reference).getCallSignatures()[0] ?? {};
      const names = parameters
        .slice(0, method ? undefined : ARRAY_ARGUMENTS.length)
        .map(({ name }, at) =>
          plan.names.parameter(reference, [
            name.startsWith("__") ? "" : name,
            ARRAY_ARGUMENTS[at] ?? `argument${at + 1}`,
          ]),
        );
      const earlier = previous();
      const result =
        earlier.callbackResult ??
        call(method ? plan.editor.code(method) : earlier, ...names.map((name) => sequence([name])));
      const restored = restore(result);
      const habit = declaration && isAsync(declaration) ? closureHabitOf(plan.analysis, plan.file) : "plain";
      const head = `${habit === "plain" ? "" : "async "}(${names.join(", ")})`;
      return { ...unbroken(arrow(head, habit === "await" ? awaited(restored) : restored)), callbackResult: restored };
    },
    layer,
  );
}
