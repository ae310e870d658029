// A mock stays for as long as the object that it is put on. That can be longer than the hook or the test that made it.
import { ts } from "../../../compiler.js";
import { callGraphOf } from "../../effects/call-graph.js";
import type { Analysis } from "../../semantics/analysis.js";
import { valuesOfVariable } from "../../semantics/flow/constants.js";
import { contains, isAccess, isBinary, rootOf, withoutWrappers } from "../../syntax/expressions.js";
import { flowOwnerOf, isImplementation, returnedExpressions } from "../../syntax/functions.js";
import { type Mock, spiedObjectOf } from "./mocks.js";
import { isRestoredAfter } from "./resets.js";
import { phaseOf, scopeOf, testsWithin } from "./test-blocks.js";

/** Whether tests outside the block that made the mock can still meet it. */
export function outlivesItsBlock(analysis: Analysis, { node }: Mock): boolean {
  const object = spiedObjectOf(node);
  if (object) return !isMadeAnew(analysis, object, new Set()) && !isRestoredAfter(analysis, scopeOf(flowOwnerOf(node)));
  // `store = { load: vi.fn() }`, where `store` is declared further out.
  const home = flowOwnerOf(node);
  const assignment = ts.findAncestor(node, (at) => (at === home ? "quit" : isBinary(at, ts.SyntaxKind.EqualsToken)));
  const target = assignment && ts.isBinaryExpression(assignment) ? rootOf(assignment.left) : undefined;
  const variable = target && variableNamedBy(analysis, target);
  return variable !== undefined && !contains(scopeOf(home), variable) && !isSetForEachTest(analysis, variable);
}

function variableNamedBy({ types }: Analysis, name: ts.Expression): ts.VariableDeclaration | undefined {
  const declaration = types.declarationOf(name);
  return declaration && ts.isVariableDeclaration(declaration) ? declaration : undefined;
}

function isSetForEachTest(analysis: Analysis, variable: ts.VariableDeclaration): boolean {
  const home = flowOwnerOf(variable);
  if (!/^(file|describe)$/.test(phaseOf(home))) return true;
  const setters = (valuesOfVariable(analysis, variable) ?? [])
    .map(flowOwnerOf)
    .filter((block) => /^(beforeEach|test|helper)$/.test(phaseOf(block)));
  // A helper may be called by any test.
  if (setters.some((block) => phaseOf(block) === "helper")) return true;
  return (
    setters.length > 0 && testsWithin(home).every((test) => setters.some((block) => contains(scopeOf(block), test)))
  );
}

/** Whether each test gets an object of its own: one from `new` or a literal, or a part of such an object. */
function isMadeAnew(analysis: Analysis, expression: ts.Expression, seen: Set<ts.Node>): boolean {
  const node = withoutWrappers(expression);
  if (seen.has(node)) return true;
  seen.add(node);
  const areAll = (values: readonly ts.Expression[] | undefined): boolean =>
    values?.every((value) => isMadeAnew(analysis, value, seen)) ?? false;
  if (ts.isNewExpression(node) || ts.isObjectLiteralExpression(node)) return true;
  if (ts.isAwaitExpression(node) || isAccess(node)) return areAll([node.expression]);
  if (ts.isCallExpression(node)) {
    const receiver = rootOf(node);
    if (receiver !== withoutWrappers(node.expression) && variableNamedBy(analysis, receiver)) return areAll([receiver]);
    // A library's factory, such as `Test.createTestingModule()`, is taken to make what it returns.
    const { routines, isUnknown } = callGraphOf(analysis).calleesOf(node);
    return !isUnknown && areAll(routines.filter(isImplementation).flatMap(returnedExpressions));
  }
  const variable = variableNamedBy(analysis, node);
  if (!variable || !isSetForEachTest(analysis, variable)) return false;
  return areAll(valuesOfVariable(analysis, variable));
}
