import { ts } from "../../compiler.js";
import { HOOK } from "../../frameworks/react.js";
import { isSerialisedOnTheWay } from "./directives.js";
import { accessOn, calleeOf, withWrappers } from "./expressions.js";

/** `user` or `user?.id` in `useEffect(..., [user])`. An Option there is new at each render, and a bridge fails React's lint rule. */
export function isHookDependency(expression: ts.Expression): boolean {
  const node = withWrappers(expression);
  const access = accessOn(node);
  if (access) return isHookDependency(access);
  if (!ts.isArrayLiteralExpression(node.parent)) return false;
  const list = withWrappers(node.parent);
  const hook = list.parent;
  return ts.isCallExpression(hook) && hook.arguments.includes(list) && HOOK.test(calleeOf(hook));
}

/** Whether this read keeps a variable from holding an Option or a Result. */
export function needsPlainValue(declaration: ts.Node, read: ts.Expression): boolean {
  return isHookDependency(read) || isSerialisedOnTheWay(declaration, read);
}
