// A mock with no answer returns undefined. Callers took that for an absent value, and would now call `.isNone()` on it.
import { ts } from "../../../compiler.js";
import { callGraphOf } from "../../effects/call-graph.js";
import type { Analysis } from "../../semantics/analysis.js";
import { valuesOfVariable } from "../../semantics/flow/constants.js";
import { contains, isAccess, isBinary, rootOf, withoutWrappers } from "../../syntax/expressions.js";
import { flowOwnerOf, isImplementation, returnedExpressions } from "../../syntax/functions.js";
import { type Mock, spiedObjectOf } from "./mocks.js";
import { isInImportedHelper, isRestoredAfter, moduleReloadIn, type Reset, resetsFor } from "./resets.js";
import type { MockSettings } from "./settings.js";
import { isArranged, phaseOf, scopeOf, testsWithin } from "./test-blocks.js";

/** The first mock of one test file that a test may call while it has no answer. */
export function firstUnset(analysis: Analysis, file: ts.SourceFile, all: readonly MockSettings[]): ts.Node | undefined {
  const made = all.filter(({ mock }) => mock.start === "unset");
  const { own, foreign } = resetsFor(analysis, file);
  const leavesUnset = ({ restores }: Reset): boolean => !restores || made.length > 0;
  const forgetful = [...all.flatMap(({ resets }) => resets), ...own].filter(leavesUnset).map(({ at }) => at);
  const midway =
    forgetful.find((reset) => /^(test|helper)$/.test(phaseOf(flowOwnerOf(reset)))) ??
    foreign.find((reset) => leavesUnset(reset) && isInImportedHelper(analysis, file, reset))?.at ??
    (made.some(({ mock }) => ts.isStringLiteralLike(mock.node)) ? moduleReloadIn(analysis, file) : undefined);
  if (midway) return midway;

  const isReset = forgetful.length > 0 || foreign.some(leavesUnset);
  // Once it has been reset, a mock that is still there needs a new answer in every test of the file.
  const lingers = (mock: Mock): boolean => isReset && mock.start !== "existing" && outlivesItsBlock(analysis, mock);
  const atRisk = all.filter(({ mock }) => mock.start === "unset" || lingers(mock));
  const existing = all.filter(({ mock }) => mock.start === "existing");
  // Which mock `vi.mocked(store.load)` means is clear where there is only one, or where the name leads to it.
  const setLater = (made: Mock): ts.CallExpression[] =>
    existing
      .filter(({ mock }) => atRisk.length === 1 || leadsTo(analysis, mock, made))
      .flatMap(({ defaults }) => defaults);
  const stays = (call: ts.Node): boolean => !forgetful.some((reset) => undoes(reset, call));
  return atRisk.find(
    ({ mock, defaults }) => !isAlwaysSet(mock, [...defaults, ...setLater(mock)].filter(stays), isReset, lingers(mock)),
  )?.mock.node;
}

/** Whether a `beforeEach` resets after another has set: hooks run from the outside in, and then in the order written. */
function undoes(reset: ts.Node, setting: ts.Node): boolean {
  const hooks = [flowOwnerOf(reset), flowOwnerOf(setting)];
  if (!hooks.every((hook) => phaseOf(hook) === "beforeEach")) return false;
  const [inner, outer] = [scopeOf(flowOwnerOf(reset)), scopeOf(flowOwnerOf(setting))];
  return inner === outer ? reset.pos >= setting.end : contains(outer, inner);
}

function leadsTo({ checker }: Analysis, existing: Mock, made: Mock): boolean {
  const declaration = checker.getSymbolAtLocation(withoutWrappers(existing.node))?.valueDeclaration;
  return declaration?.getSourceFile() === made.node.getSourceFile() && contains(declaration, made.node);
}

function isAlwaysSet(
  { node, start }: Mock,
  defaults: readonly ts.CallExpression[],
  isReset: boolean,
  lingers: boolean,
): boolean {
  const home = flowOwnerOf(node);
  const lasts = (block: ts.Node): boolean => !isReset || /^(beforeEach|test|helper)$/.test(phaseOf(block));
  const setters = defaults
    .filter((call) => isArranged(call, node) || contains(call, node))
    .map(flowOwnerOf)
    .filter(lasts);
  if (start === "unset" && !lingers && setters.includes(home)) return true;
  const tests = testsWithin(lingers ? node.getSourceFile() : scopeOf(home));
  return tests.length > 0 && tests.every((test) => setters.some((block) => contains(scopeOf(block), test)));
}

/** Whether tests outside the block that made the mock can still meet it. It stays as long as the object that it is on. */
function outlivesItsBlock(analysis: Analysis, { node }: Mock): boolean {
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
