// Where a test gets hold of a mock of the function: it makes one, spies on the real one, or names one that exists.
import { ts } from "../../../compiler.js";
import { known } from "../../../frameworks/index.js";
import { CALL_MATCHERS, TYPES_AS_MOCK, EXPECT } from "../../../frameworks/jest.js";
import { assertsCalls, isStubMethod } from "../../../frameworks/sinon.js";
import {
  accessOn,
  calleeOf,
  isCallTo,
  keyOf,
  userOf,
  withoutWrappers,
  withWrappers,
} from "../../syntax/expressions.js";
import { memberReadFrom } from "../../syntax/members.js";

export interface Mock {
  readonly kind: "mock";
  readonly node: ts.Expression;
  /** What it answers at first: the real result, or undefined. `existing` is a mention of a mock that is made elsewhere. */
  readonly start: "real" | "unset" | "existing";
}

/** The `vi.fn()` of `vi.fn().mockReturnValue(null)`. */
export function mockMadeBy(value: ts.Expression): Mock | undefined {
  const node = withoutWrappers(value);
  if (!ts.isCallExpression(node)) return undefined;
  if (known("makesMock").test(calleeOf(node)) && node.arguments.length < 2)
    return { kind: "mock", node, start: "unset" };
  return ts.isPropertyAccessExpression(node.expression) ? mockMadeBy(node.expression.expression) : undefined;
}

/** `vi.spyOn(store, "load")` or `sinon.stub(store, "load")`, from its string. */
export function spyNamedBy(text: ts.StringLiteralLike): (Mock & { readonly object: ts.Expression }) | undefined {
  const { parent: node } = text;
  const [object, name] = ts.isCallExpression(node) ? node.arguments : [];
  if (!ts.isCallExpression(node) || !object || name !== text) return undefined;
  const callee = calleeOf(node);
  if (known("spiesOnMember").test(callee)) return { kind: "mock", node, object, start: "real" };
  return known("stubsMember").test(callee) ? { kind: "mock", node, object, start: "unset" } : undefined;
}

/** The `store` of such a spy, which may have settings chained to it. */
export function spiedObjectOf(value: ts.Expression): ts.Expression | undefined {
  const node = withoutWrappers(value);
  if (!ts.isCallExpression(node)) return undefined;
  const [, name] = node.arguments;
  const spy = name && ts.isStringLiteralLike(name) ? spyNamedBy(name) : undefined;
  if (spy) return spy.object;
  return ts.isPropertyAccessExpression(node.expression) ? spiedObjectOf(node.expression.expression) : undefined;
}

/** `find.mockReturnValue(...)`, `find as Mock` or `vi.mocked(find)`. */
export function existingMockAt(reference: ts.Expression, isInTest: boolean): Mock | undefined {
  const node = withWrappers(reference);
  const member = memberReadFrom(node);
  const isMock =
    member.startsWith("mock") ||
    (isInTest && (isStubMethod(member) || isCastToMock(node))) ||
    typedAsMock(node) !== undefined;
  return isMock ? { kind: "mock", node, start: "existing" } : undefined;
}

function isCastToMock(node: ts.Expression): boolean {
  return ts.isParenthesizedExpression(node)
    ? isCastToMock(node.expression)
    : ts.isAssertionExpression(node) && isMockType(node.type);
}

export function isMockType(node: ts.Node): boolean {
  return ts.isTypeReferenceNode(node) && known("mockTypes").test(node.typeName.getText().replace(/.*\./, ""));
}

/** The `vi.mocked(...)` around a node. */
export function typedAsMock({ parent }: ts.Expression): ts.CallExpression | undefined {
  return ts.isCallExpression(parent) && isCallTo(parent, TYPES_AS_MOCK) ? parent : undefined;
}

/** Whether an assertion sees only the mock's calls, as `expect(node).toHaveBeenCalled()` does, and never its results. */
export function isOnlyWatched(node: ts.Expression): boolean {
  const call = userOf(node);
  if (!ts.isCallExpression(call)) return false;
  const callee = calleeOf(call);
  if (callee !== EXPECT) return assertsCalls(callee);
  const words: string[] = [];
  for (let access = accessOn(call); access; access = accessOn(access)) words.push(keyOf(access) ?? "");
  return CALL_MATCHERS.test(words.join("."));
}
