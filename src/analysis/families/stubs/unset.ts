// A mock with no answer returns undefined. Callers took that for an absent value, and would now call `.isNone()` on it.
import { ts } from "../../../compiler.js";
import { readText } from "../../../files/encoding.js";
import { isFile } from "../../../files/paths.js";
import { RESETS_ALL, RESET_OPTIONS } from "../../../frameworks/jest.js";
import type { Analysis } from "../../semantics/analysis.js";
import { booleanOf, contains, isConst, rootOf, withoutWrappers } from "../../syntax/expressions.js";
import { flowOwnerOf } from "../../syntax/functions.js";
import type { Mock } from "./mocks.js";
import type { Settings } from "./settings.js";
import { isArranged, phaseOf, scopeOf, testsWithin } from "./test-blocks.js";

/** The first mock of one test file that a test may call while it has no answer. */
export function firstUnset(analysis: Analysis, file: ts.SourceFile, all: readonly Settings[]): ts.Node | undefined {
  const resets: ts.Node[] = [
    ...all.flatMap((settings) => settings.resets),
    ...RESETS_ALL.flatMap((name) => analysis.index.namedWithin(file, name)),
  ];
  const made = all.filter(({ mock }) => mock.start === "unset");
  // Restoring takes a spy away, where resetting leaves it without an answer.
  const forgetful = resets.filter(
    (reset) =>
      made.length > 0 ||
      !/restore/i.test(ts.isCallExpression(reset) ? reset.expression.getText().replace(/[^]*\./, "") : reset.getText()),
  );
  const midway = forgetful.find((reset) => /^(test|helper)$/.test(phaseOf(flowOwnerOf(reset))));
  if (midway) return midway;

  const isReset = forgetful.length > 0 || isResetByRunner(analysis, file, made.length > 0);
  const atRisk = [...made, ...all.filter(({ mock }) => isReset && outlivesItsTest(analysis, mock))];
  const existing = all.filter(({ mock }) => mock.start === "existing");
  // Which mock `vi.mocked(store.load)` means is clear where there is only one, or where the name leads to it.
  const setLater = (made: Mock): ts.CallExpression[] =>
    existing
      .filter(({ mock }) => atRisk.length === 1 || leadsTo(analysis, mock, made))
      .flatMap(({ defaults }) => defaults);
  const stays = (call: ts.Node): boolean => !forgetful.some((reset) => undoes(reset, call));
  return atRisk.find(
    ({ mock, defaults }) => !isAlwaysSet(mock, [...defaults, ...setLater(mock)].filter(stays), isReset),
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

function isAlwaysSet({ node, start }: Mock, defaults: readonly ts.CallExpression[], isReset: boolean): boolean {
  const home = flowOwnerOf(node);
  const lasts = (block: ts.Node): boolean => !isReset || /^(beforeEach|test|helper)$/.test(phaseOf(block));
  const setters = defaults
    .filter((call) => isArranged(call, node) || contains(call, node))
    .map(flowOwnerOf)
    .filter(lasts);
  if (start === "unset" && setters.includes(home)) return true;
  // A spy on a shared object stays for all the tests that follow.
  const tests = testsWithin(start === "real" ? node.getSourceFile() : scopeOf(home));
  return tests.length > 0 && tests.every((test) => setters.some((block) => contains(scopeOf(block), test)));
}

/** A spy on a module, a prototype or another object that no test or `beforeEach` makes anew. */
function outlivesItsTest({ types }: Analysis, { node, start }: Mock): boolean {
  const object =
    start === "real" && ts.isCallExpression(node) && node.arguments[0] ? rootOf(node.arguments[0]) : undefined;
  if (!object) return false;
  const declaration = ts.isIdentifier(object) ? types.symbolOf(object)?.valueDeclaration : undefined;
  return (
    !declaration ||
    !ts.isVariableDeclaration(declaration) ||
    (isConst(declaration) && /^(file|describe)$/.test(phaseOf(flowOwnerOf(declaration))))
  );
}

/** Whether all mocks are reset between tests, by an option of the runner or by a hook in a set-up file. */
function isResetByRunner({ index, workspace }: Analysis, file: ts.SourceFile, countsRestoring: boolean): boolean {
  const counts = (name: string): boolean => countsRestoring || !name.startsWith("restore");
  const folder = workspace.packageOf(file.fileName)?.folder ?? workspace.layout.root;
  const configs = ["package.json", "jest.config.json"]
    .map((name) => `${folder}/${name}`)
    .filter(isFile)
    .map((name) => readText(name).text);
  return (
    RESET_OPTIONS.filter(counts).some(
      (name) =>
        index
          .named(name)
          .some(({ parent }) => ts.isPropertyAssignment(parent) && booleanOf(parent.initializer) !== false) ||
        configs.some((text) => text.includes(`"${name}": true`)),
    ) ||
    RESETS_ALL.filter(counts)
      .flatMap((name) => index.named(name))
      .some((name) => testsWithin(name.getSourceFile()).length === 0)
  );
}
