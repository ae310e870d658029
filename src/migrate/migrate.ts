// request -> passes over the code until nothing more converts -> plain data
import { unique } from "../collections.js";
import type { Warn } from "../errors.js";
import { isWithin } from "../files/paths.js";
import type { Transform } from "../plan/transform.js";
import { librariesInUse } from "../targets/choose.js";
import type { Timings } from "../timings.js";
import { placeOf } from "../vocabulary/blocker.js";
import type { Change } from "../vocabulary/change.js";
import { Reach } from "../workspace/reach/reach.js";
import { unreadKindsOf } from "../workspace/unreadable.js";
import { openWorkspace, type Workspace } from "../workspace/workspace.js";
import { expectKnownNames } from "./choice/choice.js";
import { withBlockerLines } from "./details/details.js";
import { Diffs } from "./diffs.js";
import { Drafts } from "./drafts.js";
import type { Migration } from "./migration.js";
import { withReasons } from "./outcomes.js";
import { type Pass, type PassSettings, openPass } from "./pass.js";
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
  const planned = request.pick ? { ...request, all: true } : request;
  const settings = { request: planned, transforms, warn, timings, targetFor, diffs: new Diffs() };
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
    const notRun = request.only ? [] : available.filter((it) => !transforms.includes(it));
    const outcomes = draft.transforms.map((outcome) => withReasons(outcome, reasons));
    return {
      root,
      files: draft.diffs,
      texts: request.needsTexts ? draft.files : undefined,
      transforms: request.needsDetails ? outcomes.map((outcome) => withBlockerLines(pass.program, outcome)) : outcomes,
      otherTargets: request.target ? [] : unique(homesOf(workspace).flatMap(librariesInUse)),
      unread: unreadKindsOf(workspace),
      failures: outcomes.flatMap(({ failures }) => failures),
      throwers: notRun.reduce((sum, it) => sum + (it.countSites?.(pass.survey) ?? 0), 0),
      testing,
      slice: limit === undefined ? undefined : { limit, smallest: slicer?.smallest },
      isPicked: request.pick !== undefined,
    };
  } finally {
    pass.close();
  }
}

/**
 * The first pass reads only the packages within reach. A function can turn out to share a contract with one of the
 * packages that it needs, though. That contract changes too, so whatever reaches that package is then read as well.
 */
async function openFirstPass(whole: Workspace, settings: PassSettings): Promise<Pass> {
  const reach = new Reach(whole);
  const further: string[] = [];
  for (let workspace = whole; ;) {
    settings.timings.begin("discover", "Finding the projects");
    const layout = reach.layoutFor(further);
    if (layout !== workspace.layout) workspace = workspace.withLayout(layout);
    const pass = await openPass(workspace, settings);
    const unseen = [...pass.proposals.values()]
      .flatMap(({ skips }) => skips.filter(({ blocker }) => blocker.reason === "outside-workspace"))
      .map(({ blocker }) => placeOf(blocker.at).file)
      .filter((file) => !layout.seesCallersOf(file) && !further.includes(file));
    if (unseen.length === 0) return pass;
    pass.close();
    further.push(...unseen);
  }
}
