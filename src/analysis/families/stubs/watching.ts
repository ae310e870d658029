// Assertions that see a mock's calls and arguments, and never its results.
import { ts } from "../../../compiler.js";
import { CALL_MATCHERS } from "../../../frameworks/jest.js";
import { assertsCalls } from "../../../frameworks/sinon.js";
import { accessOn, dottedName, keyOf, userOf } from "../../syntax/expressions.js";

/** `expect(node).toHaveBeenCalled()`, `expect(node).to.have.been.called` or `sinon.assert.calledOnce(node)`. */
export function isOnlyWatched(node: ts.Expression): boolean {
  const call = userOf(node);
  if (!ts.isCallExpression(call)) return false;
  const callee = dottedName(call.expression) ?? "";
  if (callee !== "expect") return assertsCalls(callee);
  const words: string[] = [];
  for (let access = accessOn(call); access; access = accessOn(access)) words.push(keyOf(access) ?? "");
  return CALL_MATCHERS.test(words.join("."));
}
