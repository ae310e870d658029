import type { Analysis } from "../analysis/semantics/analysis.js";
import { isMethodCall } from "../analysis/syntax/expressions.js";
import { ts } from "../compiler.js";

/** `option.toNull()`, or what stands for it with other libraries and with a Result. */
export function isBridge({ types }: Analysis, node: ts.Node): boolean {
  if (ts.isConditionalExpression(node))
    return /\bis(Some|Just|Ok|Err|Left|Right|Success|Failure)\b/.test(node.condition.getText());
  if (!isMethodCall(node, /^(toNull|toUndefined|unwrapOr|getOrNull|getOrUndefined)$/)) return false;
  const receiver = types.checker.getNonNullableType(types.of(node.expression.expression));
  const isNullish =
    node.arguments.length === 0 ||
    node.expression.name.text !== "unwrapOr" ||
    /^(null|undefined)$/.test(node.arguments[0]?.getText() ?? "");
  return (
    isNullish && ["isSome", "isJust", "isOk", "isRight", "isSuccess"].some((test) => types.propertyOf(receiver, test))
  );
}
