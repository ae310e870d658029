// request -> passes over the code until nothing more converts -> plain data
import { unique } from "../collections.js";
import { isWithin } from "../files/paths.js";
import type { Transform } from "../plan/transform.js";
import { librariesInUse } from "../targets/choose.js";
import type { Timings } from "../timings.js";
import type { Change } from "../vocabulary/change.js";
import type { Warn } from "../workspace/layout.js";
import { unreadKindsOf } from "../workspace/unreadable.js";
import { openWorkspace } from "../workspace/workspace.js";
import { expectKnownNames } from "./choice/choice.js";
import { withBlockerLines } from "./details/details.js";
import { Diffs } from "./diffs.js";
import { Drafts } from "./drafts.js";
import { openFirstPass } from "./first-pass.js";
import type { Migration } from "./migration.js";
import { withReasons } from "./outcomes.js";
import { chosenTransforms, type MigrateRequest } from "./request.js";
import { Slicer } from "./slices/slicer.js";
import { homesOf, targetsOf } from "./targets.js";
import { tested, TestRuns } from "./testing/tested.js";
import type { Tester } from "./testing/trial.js";

export interface Surroundings {
  readonly warn: Warn;
  readonly timings: Timings;
  readonly tester: Tester;
}

export async function migrate(
  request: MigrateRequest,
  available: readonly Transform[],
  { warn, timings, tester }: Surroundings,
): Promise<Migration> {
  const { limit, maxTestRuns } = request;
  const transforms = chosenTransforms(available, request);
  timings.begin("discover", "Finding the projects");
  const workspace = openWorkspace(request, warn);
  const { root } = workspace.layout;
  const targetFor = targetsOf(workspace, request.target ?? "builtin", warn);
  const runs = maxTestRuns === undefined ? undefined : new TestRuns(root, maxTestRuns, tester);
  await runs?.refuseIfFailing();

  // A picked function converts even if it gains nothing.
  const settings = {
    request: request.pick ? { ...request, all: true } : request,
    transforms,
    warn,
    timings,
    targetFor,
    diffs: new Diffs(),
  };
  const pass = await openFirstPass(workspace, settings);
  try {
    const isWhole =
      pass.workspace.layout === workspace.layout && request.projects.length === 0 && isWithin(root, request.ignoreBase);
    expectKnownNames(request, { ...pass, transforms: available.map(({ name }) => name), isWhole }, warn);
    const drafts = new Drafts(pass, await pass.verify(), settings);
    const slicer = limit === undefined ? undefined : new Slicer(drafts, settings.diffs, limit);
    const widest = async (culprits: ReadonlySet<Change>, preferred: readonly Change[]): Promise<Change[]> =>
      slicer?.slice(culprits, preferred) ?? drafts.candidates.filter((change) => !culprits.has(change));
    const { kept, culprits, testing } = runs
      ? await tested(drafts, widest, runs, limit)
      : { kept: await widest(new Set(), []) };
    const draft = await drafts.of(kept);
    // A change that depends on one that failed the tests is reported with that conflict, and not as `over-limit`.
    const reasons = new Map(
      culprits?.size
        ? [...pass.planner.plan(new Set([...drafts.whole.withdrawn.keys(), ...culprits.keys()])).conflicts, ...culprits]
        : [],
    );
    const outcomes = draft.transforms.map((outcome) => withReasons(outcome, reasons));
    return {
      root,
      files: draft.diffs,
      texts: request.needsTexts ? draft.files : undefined,
      transforms: request.needsDetails ? outcomes.map((outcome) => withBlockerLines(pass.program, outcome)) : outcomes,
      otherTargets: request.target ? [] : unique(homesOf(workspace).flatMap(librariesInUse)),
      unread: unreadKindsOf(workspace),
      failures: outcomes.flatMap(({ failures }) => failures),
      throwers: request.only
        ? 0
        : available
            .filter((it) => !transforms.includes(it))
            .reduce((sum, it) => sum + (it.countSites?.(pass.survey) ?? 0), 0),
      testing,
      slice: limit === undefined ? undefined : { limit, smallest: slicer?.smallest },
      isPicked: request.pick !== undefined,
    };
  } finally {
    pass.close();
  }
}
