// vi.mock("./store", async (original) => ({ ...(await original()), find: vi.fn() })): only `find` is replaced.
import { ts } from "../../compiler.js";
import { known } from "../../frameworks/index.js";
import type { Analysis } from "../semantics/analysis.js";
import { constantBehind } from "../semantics/flow/constants.js";
import { calleeOf, isCallTo, withoutWrappers } from "../syntax/expressions.js";
import { isInlineFunction, nameOf, returnedExpressions } from "../syntax/functions.js";

/**
 * The exports that a factory replaces. Each is `true` for a bare `vi.fn()`, whose answers all come from the tests.
 * Undefined if the factory cannot be read, and so may replace any export with anything.
 */
export function replacedBy(analysis: Analysis, factory: ts.Expression): Map<string, boolean> | undefined {
  const [result, ...others] = isInlineFunction(factory) ? returnedExpressions(factory) : [];
  const module = result && others.length === 0 ? withoutWrappers(result) : undefined;
  if (!module || !ts.isObjectLiteralExpression(module)) return undefined;
  const replaced = new Map<string, boolean>();
  for (const property of module.properties) {
    if (ts.isSpreadAssignment(property) && isRealModule(analysis, property.expression, factory)) continue;
    const name = nameOf(property);
    // Under CommonJS interop, the members of `default` can be the named exports too.
    if (name === undefined || name === "default") return undefined;
    replaced.set(name, ts.isPropertyAssignment(property) && isBareMock(property.initializer));
  }
  return replaced;
}

function isBareMock(value: ts.Expression): boolean {
  return ts.isCallExpression(value) && value.arguments.length === 0 && isCallTo(value, known("makesMock"));
}

/** What the factory's parameter loads, or `jest.requireActual` under the name of the module that is mocked. */
function isRealModule(analysis: Analysis, expression: ts.Expression, factory: ts.Expression): boolean {
  const value = constantBehind(analysis, expression);
  if (ts.isAwaitExpression(value)) return isRealModule(analysis, value.expression, factory);
  if (!ts.isCallExpression(value) || !isInlineFunction(factory) || !ts.isCallExpression(factory.parent)) return false;
  const callee = calleeOf(value);
  if (callee === factory.parameters[0]?.name.getText()) return true;
  return (
    known("loadsRealModule").test(callee) && value.arguments[0]?.getText() === factory.parent.arguments[0]?.getText()
  );
}
