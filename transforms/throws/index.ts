// function load(id): Note { if (!found) throw new Missing(); ... }
//   ->  function load(id): Result<Note, Missing> { if (!found) return Result.err(new Missing()); ... }
// and so on through its callers. `flow/` works out how far each failure travels, and `write/` makes the edits.
import { holderOf } from "../../src/analysis/syntax/functions.js";
import { groupBy, memoize, memoizeWeakly, remember, unique } from "../../src/collections.js";
import type { ts } from "../../src/compiler.js";
import type { Family } from "../../src/analysis/families/families.js";
import type { IsAccepted } from "../../src/plan/file-plan.js";
import { SignatureChanges } from "../../src/plan/signature-changes.js";
import type { Proposal, Survey, Transform } from "../../src/plan/transform.js";
import type { Blocker } from "../../src/vocabulary/blocker.js";
import type { Change } from "../../src/vocabulary/change.js";
import { refuseUnknownClasses } from "./expected-errors.js";
import { isConverted } from "./flow/calls.js";
import { earlierUnwrapsIn, expectedThrowsIn, reachedFrom, throwersIn } from "./flow/discover.js";
import { flowOf } from "./flow/flow.js";
import { weigh } from "./flow/gain.js";
import { FailureGraph } from "./flow/graph.js";
import { pathsOf } from "./flow/paths.js";
import { type ThrowsChange, throwsShapeOf } from "./flow/shape.js";
import { skipsOf } from "./flow/skips.js";
import { digestOf, writeFile } from "./write/file.js";

export const throws: Transform = {
  name: "throws",
  isDefault: false,
  countSites: (survey) =>
    throwersIn(survey).filter((fn) => holderOf(fn) && expectedThrowsIn(survey, fn).length > 0).length,
  propose,
};

function propose(survey: Survey): Proposal {
  refuseUnknownClasses(survey);
  const throwers = throwersIn(survey);
  const earlier = earlierUnwrapsIn(survey);
  const shapeOf = memoize((family: Family) => throwsShapeOf(survey, family));
  const reached = reachedFrom(survey, throwers, earlier, shapeOf);
  const families = new SignatureChanges(survey, {
    transform: "throws",
    isCandidate: (fn) => reached.has(fn),
    followsStubs: true,
    shapeOf,
  });

  const graph = new FailureGraph(survey, families.changes, earlier);
  const widest = flowOf(graph, () => true);
  const { gains, refusals } = weigh(graph, (change) => widest.converts(change), survey.preferences.all);
  const worthwhile = flowOf(graph, (change) => !refusals.has(change as ThrowsChange));
  const changes = families.changes.filter((change) => worthwhile.converts(change));
  const dropped = new Set<Change>(families.changes.filter((change) => !worthwhile.converts(change)));
  const flowUnder = memoizeWeakly((isAccepted: IsAccepted) =>
    flowOf(graph, (change) => !dropped.has(change) && isAccepted(change)),
  );

  const callsIn = groupBy(graph.calls, ({ outcome }) => outcome.getSourceFile());
  const ids = new Map<object, number>();
  const idOf = (thing: object): number => remember(ids, thing, () => ids.size);
  const blockers = new Map<ts.Node, Blocker>([
    ...families.skips.map(({ site, blocker }) => [site, blocker] as const),
    ...[...refusals].flatMap(([{ sites }, blocker]) => sites.map((site) => [site, blocker] as const)),
  ]);
  const sourcesOf = (change: ThrowsChange): ThrowsChange[] =>
    graph
      .callsIn(change)
      .filter((call) => worthwhile.passedOnAt(call).length > 0)
      .flatMap(({ from }) => (isConverted(from) && from !== change ? [from] : []));
  return {
    changes,
    skips: skipsOf(graph, worthwhile, throwers, blockers),
    gains,
    extraFiles: unique(graph.stubFailures().map(({ node }) => node.getSourceFile())),
    prerequisites: new Map(changes.map((change) => [change, sourcesOf(change)])),
    failures: (isAccepted) => pathsOf(graph, flowUnder(isAccepted)),
    plan(plan) {
      const shares = families.acceptedIn(plan).filter(({ change }) => !dropped.has(change));
      const calls = callsIn.get(plan.file) ?? [];
      const stubbed = graph.stubFailuresIn(plan.file);
      const flow = plan.derived(flowUnder, (one) =>
        digestOf(
          one,
          [...shares, ...stubbed].map(({ change }) => change),
          calls,
          idOf,
        ),
      );
      writeFile({ plan, graph, flow }, shares, calls);
    },
  };
}
