// A mock with no answer returns undefined. Callers took that for an absent value, and would now call `.isNone()` on it.
import { ts } from "../../../compiler.js";
import type { Analysis } from "../../semantics/analysis.js";
import { contains, withoutWrappers } from "../../syntax/expressions.js";
import { flowOwnerOf } from "../../syntax/functions.js";
import { outlivesItsBlock } from "./lifetimes.js";
import type { Mock } from "./mocks.js";
import { isInImportedHelper, moduleReloadIn, type Reset, resetsFor } from "./resets.js";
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
