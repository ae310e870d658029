import type { ts } from "../compiler.js";
import { type Code, arrow, call, sequence, unbroken } from "../edit/code.js";
import type { Layer } from "../edit/editor.js";
import type { Change } from "../vocabulary/change.js";
import type { FilePlan } from "./file-plan.js";

const ARRAY_ARGUMENTS = ["item", "index", "items"];

/** Turns `items.map(f)` into `items.map((item) => restore(f(item)))`, passing as many arguments as `f` takes. */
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
      const { parameters = [] } = plan.analysis.types.of(reference).getCallSignatures()[0] ?? {};
      const names = parameters
        .slice(0, ARRAY_ARGUMENTS.length)
        .map(({ name }, at) =>
          plan.names.parameter(reference, [name.startsWith("__") ? "" : name, ARRAY_ARGUMENTS[at] ?? ""]),
        );
      const earlier = previous();
      const result = earlier.callbackResult ?? call(earlier, ...names.map((name) => sequence([name])));
      const restored = restore(result);
      return { ...unbroken(arrow(`(${names.join(", ")})`, restored)), callbackResult: restored };
    },
    layer,
  );
}
