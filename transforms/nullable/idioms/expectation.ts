// expect(find(id)).toBeNull()      ->   expect(find(id).isNone()).toBe(true)
// expect(find(id)).toBeDefined()   ->   expect(find(id).isSome()).toBe(true)
import { accessOn, callOf, keyOf, lastNameOf } from "../../../src/analysis/syntax/expressions.js";
import { ts } from "../../../src/compiler.js";
import { code } from "../../../src/edit/code.js";
import { hasComments } from "../../../src/edit/comments.js";
import { VALUE_MATCHERS, EXPECT } from "../../../src/frameworks/jest.js";
import type { IdiomSite } from "./idiom.js";

export function expectation({ tracker, node, user, owners }: IdiomSite): void {
  const { editor, option } = tracker.plan;
  if (!ts.isCallExpression(user) || lastNameOf(user.expression) !== EXPECT || user.arguments[0] !== node) return;
  const first = accessOn(user);
  const isNegated = first !== undefined && keyOf(first) === "not";
  const matcher = isNegated ? accessOn(first) : first;
  const name = (matcher && keyOf(matcher)) ?? "";
  const asked = VALUE_MATCHERS.get(name);
  const assertion = matcher && callOf(matcher);
  if (!assertion || !asked?.endsWith("nothing") || hasComments(assertion, [node]) || user.typeArguments) return;
  const absence = name.endsWith("Null") ? "null" : "undefined";
  const expectsNone = (asked === "equal-to-nothing") !== isNegated;

  editor.replace(assertion, owners, () => {
    const value = tracker.isOpenChain(node) ? undefined : tracker.ready(node);
    if (value?.absences.join() !== absence) return undefined;
    const test = expectsNone ? option.isNone(value.code()) : option.isSome(value.code());
    return code`${editor.range(user.getStart(), node.getStart())}${test}${editor.range(node.end, user.end)}.toBe(true)`;
  });
}
