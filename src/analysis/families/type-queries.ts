// typeof find, Store["find"]: another type that is made from the function's, and that would change with it.
import { ts } from "../../compiler.js";
import { known } from "../../frameworks/index.js";
import { TYPES_AS_MOCK } from "../../frameworks/jest.js";
import { blocked, type Blocker } from "../../vocabulary/blocker.js";
import type { Analysis } from "../semantics/analysis.js";
import { valuesOfVariable } from "../semantics/flow/constants.js";
import { dottedName, isCallTo } from "../syntax/expressions.js";
import { isMockType, type Mock, mockMadeBy, spiedObjectOf } from "./stubs/mocks.js";

/** The `typeof a.b` whose last name this is. For any other part of a qualified name, that name. */
export function typeQueryOf(name: ts.Node): ts.Node | undefined {
  const whole = ts.isQualifiedName(name.parent) && name.parent.right === name ? name.parent : name;
  if (ts.isTypeQueryNode(whole.parent)) return whole.parent;
  return ts.isQualifiedName(name.parent) ? name.parent : undefined;
}

/** Nothing if the result type is left out, or if the query only types a mock, whose answers change with the function. */
export function classifyTypeQuery(analysis: Analysis, query: ts.Node): (Mock | Blocker)[] {
  const { parent: user } = query;
  if (ts.isTypeReferenceNode(user) && user.typeName.getText() === "Parameters") return [];
  if (ts.isCallExpression(user) && isCallTo(user, known("makesMock")))
    return [mockMadeBy(user) ?? blocked("type-query", query)];
  const typed = isMockType(user) ? valuesTypedBy(analysis, user) : undefined;
  if (!typed) return [blocked("type-query", query)];
  // A spy, and the function under a cast, are found by the name that they mention.
  const isFoundByName = (value: ts.Expression): boolean => spiedObjectOf(value) !== undefined || isExistingMock(value);
  return typed.flatMap((value) => mockMadeBy(value) ?? (isFoundByName(value) ? [] : blocked("type-query", query)));
}

function valuesTypedBy(analysis: Analysis, { parent }: ts.Node): ts.Expression[] | undefined {
  if (ts.isAssertionExpression(parent)) return [parent];
  return ts.isVariableDeclaration(parent) ? valuesOfVariable(analysis, parent) : undefined;
}

/** `find as Mock<typeof find>` or `vi.mocked(find)`. */
function isExistingMock(value: ts.Expression): boolean {
  return isCallTo(value, TYPES_AS_MOCK) || (ts.isAssertionExpression(value) && dottedName(value) !== undefined);
}
