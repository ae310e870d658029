// return Option.some(user.value)   ->   return user
import { flowOwnerOf, isImplementation } from "../../../src/analysis/syntax/functions.js";
import { ts } from "../../../src/compiler.js";
import type { Code } from "../../../src/edit/code.js";
import { hasComments } from "../../../src/edit/comments.js";
import { typeText } from "../../../src/edit/type-text.js";
import { libraryUseAt } from "../../../src/libraries/index.js";
import type { OptionTracker } from "../tracker.js";

/** The `user` of `user.value`. */
export function optionBehind(tracker: OptionTracker, node: ts.Expression): Code | undefined {
  const option =
    tracker.proven.get(node)?.code() ??
    (isWholePayload(tracker, node) ? tracker.plan.editor.code(node.expression) : undefined);
  return option && hasStatedResult(tracker, flowOwnerOf(node)) ? option : undefined;
}

/** Without an annotation, `return user` and `return Option.none()` infer a union on which `unwrapOr` does not compile. */
function hasStatedResult({ types, plan, producers }: OptionTracker, fn: ts.Node): boolean {
  if (!isImplementation(fn) || fn.type) return true;
  return producers.has(fn) && typeText(plan.analysis, types.presentParts(types.resultOf(fn)), fn) !== undefined;
}

/** The `user.value` of an Option that is already there, unless it has been narrowed. */
function isWholePayload({ types, plan }: OptionTracker, node: ts.Expression): node is ts.PropertyAccessExpression {
  if (!ts.isPropertyAccessExpression(node) || ts.isOptionalChain(node) || hasComments(node)) return false;
  if (libraryUseAt(types.checker, node, "value")?.wrapper !== plan.option.wrapper) return false;
  const member = types.checker.getSymbolAtLocation(node.name);
  return member !== undefined && types.isSame(types.checker.getTypeOfSymbol(member), types.of(node));
}
