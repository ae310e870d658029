// new Promise((resolve, reject) => ...), whatever the two are called.
import { ts } from "../../../compiler.js";
import { callOf, isGlobal, methodCallOn } from "../../syntax/expressions.js";
import { isInlineFunction } from "../../syntax/functions.js";
import type { Analysis } from "../analysis.js";
import type { Call } from "../builtins.js";
import { referencesOf } from "../references.js";

/** What the executor resolves or rejects with. Undefined for any other call. */
export function settledWith(analysis: Analysis, call: Call, way: "resolve" | "reject"): ts.Expression[] | undefined {
  const executor = ts.isNewExpression(call) && isGlobal(call.expression, "Promise") ? call.arguments?.[0] : undefined;
  const settle = executor && isInlineFunction(executor) ? executor.parameters[way === "resolve" ? 0 : 1] : undefined;
  return (
    settle &&
    referencesOf(analysis, settle).flatMap(
      (mention) => callOf(mention)?.arguments[0] ?? methodCallOn(mention, /^call$/)?.arguments[1] ?? [],
    )
  );
}
