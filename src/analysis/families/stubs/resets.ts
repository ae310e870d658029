// What takes the answers from every mock at once: `vi.resetAllMocks()`, `sandbox.reset()`, or an option of the runner.
import { firstOf, memoizeWeakly, once } from "../../../collections.js";
import { ts } from "../../../compiler.js";
import { RELOADS_MODULES, RESET_OPTIONS, RESETS_ALL, RESTORES_ALL } from "../../../frameworks/jest.js";
import { RESETS_SANDBOX, RESTORES_SANDBOX, SANDBOX } from "../../../frameworks/sinon.js";
import { filesLoadedBy, mayMeet } from "../../hazards/neighbours.js";
import { optionFor } from "../../hazards/runner-settings.js";
import type { Analysis } from "../../semantics/analysis.js";
import { constantBehind } from "../../semantics/flow/constants.js";
import { contains } from "../../syntax/expressions.js";
import { flowOwnerOf } from "../../syntax/functions.js";
import { moduleLoadIn } from "../../syntax/module-loads.js";
import { phaseOf, testsWithin } from "./test-blocks.js";

export interface Reset {
  readonly at: ts.Node;
  /** Restoring puts the real function back in a spy's place. A mock that has none is left without an answer. */
  readonly restores: boolean;
}

/** The resets that can run while this file's tests do. One in another file or a config runs between tests, or at any time. */
export function resetsFor(analysis: Analysis, file: ts.SourceFile): { own: Reset[]; foreign: Reset[] } {
  const all = globalResets(analysis);
  const loaded = once(() => filesLoadedBy(analysis, [file.fileName]));
  const isShared = ({ at }: Reset): boolean => {
    const home = at.getSourceFile();
    if (home === file || !mayMeet(analysis, home, file)) return false;
    const block = flowOwnerOf(at);
    if (phaseOf(block) === "helper" && loaded().has(home.fileName)) return true;
    // Mocha runs a hook at the top of any file for the tests of all files. Other runners do that only for a set-up file.
    const isRootHook = /^(before|after)/.test(phaseOf(block)) && flowOwnerOf(block) === home;
    return testsWithin(home).length === 0 || (isRootHook && !RESETS_ALL.includes(at.getText()));
  };
  const options = RESET_OPTIONS.flatMap((option) => {
    const at = optionFor(analysis, file, option);
    return at ? { at, restores: option.startsWith("restore") } : [];
  });
  return { own: all.filter(({ at }) => at.getSourceFile() === file), foreign: [...all.filter(isShared), ...options] };
}

/** Whether it is in a function of a file that the tests import, which they may call at any point. */
export function isInImportedHelper(analysis: Analysis, file: ts.SourceFile, { at }: Reset): boolean {
  const isHelper = ts.isIdentifier(at) && phaseOf(flowOwnerOf(at)) === "helper";
  return isHelper && filesLoadedBy(analysis, [file.fileName]).has(at.getSourceFile().fileName);
}

const globalResets = memoizeWeakly((analysis: Analysis): Reset[] => {
  const { named } = analysis.index;
  const ofSandbox = RESETS_SANDBOX.flatMap(named).filter((name) => isOfSandbox(analysis, name));
  return [...RESETS_ALL.flatMap(named), ...ofSandbox].map((at) => ({ at, restores: at.text === RESTORES_ALL }));
});

/** Whether the name is a member of `sinon` or a sandbox, going by the object's name, its initialiser or its type. */
function isOfSandbox(analysis: Analysis, { parent }: ts.Node): boolean {
  if (!ts.isPropertyAccessExpression(parent)) return false;
  const object = parent.expression;
  const { types, checker } = analysis;
  return (
    [object, constantBehind(analysis, object)].some((it) => SANDBOX.test(it.getText())) ||
    (analysis.workspace.isInTest(object) && SANDBOX.test(checker.typeToString(types.of(object))))
  );
}

/** Whether a hook puts every spied member back before any test outside this block runs. */
export function isRestoredAfter(analysis: Analysis, block: ts.Node): boolean {
  const mentions = (name: string): ts.Node[] => analysis.index.namedWithin(block.getSourceFile(), name);
  const ofSandbox = RESTORES_SANDBOX.flatMap(mentions).filter((name) => isOfSandbox(analysis, name));
  return [...mentions(RESTORES_ALL), ...ofSandbox].map(flowOwnerOf).some((hook) => {
    const phase = phaseOf(hook);
    return phase === "afterEach"
      ? contains(flowOwnerOf(hook), block)
      : phase === "afterAll" && flowOwnerOf(hook) === block;
  });
}

/** `jest.resetModules()`, in a file that then loads modules again. */
export function moduleReloadIn({ index }: Analysis, file: ts.SourceFile): ts.Node | undefined {
  const reload = firstOf(RELOADS_MODULES, (name) => index.namedWithin(file, name)[0]);
  return reload && moduleLoadIn(file) && reload;
}
