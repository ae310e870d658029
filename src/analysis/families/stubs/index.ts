// vi.spyOn(users, "find").mockReturnValue(null): what a test answers in the function's place changes with it.
import { firstOf, groupBy, uniqueBy } from "../../../collections.js";
import { ts } from "../../../compiler.js";
import { known } from "../../../frameworks/index.js";
import { blocked, type Blocker, isBlocker } from "../../../vocabulary/blocker.js";
import { isInJavaScript } from "../../../workspace/file-kinds.js";
import { editBlocker } from "../../hazards/policy.js";
import type { Analysis } from "../../semantics/analysis.js";
import { isCallTo } from "../../syntax/expressions.js";
import type { Mock } from "./mocks.js";
import { type FailingStub, type MockSettings, settingsOf, type Stub } from "./settings.js";
import { firstUnset } from "./unset.js";

/** Every answer that tests give for a family, unless one of its mocks can give an answer that is not written out. */
export function stubsOf(
  analysis: Analysis,
  mocks: readonly Mock[],
  declarations: ReadonlySet<ts.Node>,
): { stubs: Stub[]; failingStubs: FailingStub[] } | Blocker {
  const stubs: Stub[] = [];
  const failing: FailingStub[] = [];
  const [first] = mocks;
  if (first && mocks.every(({ start }) => start === "existing"))
    return blocked("mocked", first.node, "the place that makes this mock is not in sight");
  for (const [file, own] of groupBy(mocks, ({ node }) => node.getSourceFile())) {
    const all: MockSettings[] = [];
    for (const mock of own) {
      const settings = settingsOf(analysis, mock, (holder) => declarations.has(holder));
      if (isBlocker(settings)) return settings;
      all.push(settings);
      stubs.push(...settings.stubs);
      failing.push(...settings.failingStubs.filter(({ node }) => !editBlocker(analysis, node) && !cannotImport(node)));
    }
    const unset = firstUnset(analysis, file, all);
    if (unset) return blocked("mocked", unset, "a test may call this mock before it has been given an answer");
  }
  const stuck = firstOf(
    stubs,
    ({ node }) => editBlocker(analysis, node) ?? (cannotImport(node) ? blocked("mocked", node) : undefined),
  );
  return stuck ?? { stubs: uniqueBy(stubs, ({ node }) => node), failingStubs: uniqueBy(failing, ({ node }) => node) };
}

/** A runner hoists a mock's factory above the imports. */
function cannotImport(node: ts.Node): boolean {
  const isHoisted = (at: ts.Node): boolean => isCallTo(at, known("isHoisted"));
  return isInJavaScript(node) || ts.findAncestor(node, isHoisted) !== undefined;
}
