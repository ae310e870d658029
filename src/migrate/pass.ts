// One reading of the code: workspace -> candidates and uses -> a planner, whose plans can be verified again and again.
import { Families } from "../analysis/families/families.js";
import { createPolicy } from "../analysis/hazards/policy.js";
import { analyse, type Analysis } from "../analysis/semantics/analysis.js";
import { memoize, once } from "../collections.js";
import type { ts } from "../compiler.js";
import type { Warn } from "../errors.js";
import { realPath } from "../files/paths.js";
import { Planner } from "../plan/planner.js";
import { RuntimeFiles } from "../plan/runtime/index.js";
import { expectSharedRuntime } from "../plan/runtime/sharing.js";
import type { Proposal, Survey, Transform } from "../plan/transform.js";
import type { Target } from "../targets/target.js";
import type { Timings } from "../timings.js";
import { TypeChecks } from "../verify/type-checks.js";
import { type Verified, verify as verifyPlan } from "../verify/verify.js";
import type { Change } from "../vocabulary/change.js";
import { writtenTextOf } from "../vocabulary/component.js";
import { isSubject, type Workspace } from "../workspace/workspace.js";
import { joinBackground } from "./background.js";
import { type Choice, choiceOf } from "./choice/choice.js";
import { SiteNames } from "./choice/site-names.js";
import type { Diffs } from "./diffs.js";
import type { MigrateRequest } from "./request.js";
import { warnAboutInput } from "./warnings.js";

export interface PassSettings {
  readonly request: MigrateRequest;
  readonly transforms: readonly Transform[];
  readonly warn: Warn;
  readonly timings: Timings;
  readonly diffs: Diffs;
  targetFor(file: string): Target;
}

export interface Pass {
  readonly workspace: Workspace;
  readonly program: ts.Program;
  readonly survey: Survey;
  readonly proposals: ReadonlyMap<string, Proposal>;
  readonly planner: Planner;
  readonly needsDetails: boolean;
  readonly checks: () => TypeChecks;
  readonly names: () => SiteNames;
  /** The plan without the excluded and the unwanted changes, and without whatever then fails to type-check. */
  verify(excluded?: ReadonlySet<Change>): Promise<Verified>;
  close(): void;
}

/** `only` narrows a later pass to some sites. Such a pass mostly plans nothing, so its type checks start when needed. */
export async function openPass(
  workspace: Workspace,
  settings: PassSettings,
  only?: (site: ts.Node) => boolean,
): Promise<Pass> {
  const { request, transforms, warn, timings, diffs, targetFor } = settings;
  const { layout, loader } = workspace;
  const { compiler, formatting, leave: close } = joinBackground(layout);

  try {
    timings.begin("parse", "Reading the code");
    const requested = request.runtime && realPath(request.runtime);
    expectSharedRuntime(workspace, requested);
    const program = loader.load([...loader.listedFiles, ...layout.looseFiles]);
    timings.begin("bind", "Indexing names");
    const analysis = analyse(workspace, program);
    const checks = once(() => new TypeChecks(workspace, program, compiler, warn));
    if (!only) {
      // The native compiler parses while this thread analyses. Started sooner, it would slow our garbage collector down.
      checks();
      await compiler.flush();
    }
    const runtimes = new RuntimeFiles(analysis, requested);
    if (!only) runtimes.checkBeforehand(targetFor, warn);
    if (!only) warnAboutInput(analysis, warn);

    timings.begin("analyse", "Finding every use");
    const isSubjectFile = memoize((file: ts.SourceFile) => isSubject(workspace, file));
    const planned = (reading: Analysis): Pick<Pass, "planner" | "names" | "survey"> & Choice => {
      const policy = createPolicy(reading, request.includePublic, warn);
      // Caches are keyed by the analysis object, so the survey extends that object and is no copy of it.
      const survey: Survey = Object.assign(reading, {
        preferences: request,
        policy,
        families: new Families(reading, policy),
        isSubject: (node: ts.Node) => isSubjectFile(node.getSourceFile()) && (only?.(node) ?? true),
      });
      const proposed = new Map(transforms.map((transform) => [transform.name, transform.propose(survey)]));
      const names = once(() => new SiteNames(survey, proposed));
      // A later pass reads only sites that are chosen.
      const choice = only
        ? { proposals: proposed, unpicked: new Map(), excepted: new Map() }
        : choiceOf(request, proposed, names);
      const planning = {
        analysis: reading,
        proposals: [...proposed.values()],
        preferences: request,
        runtimes,
        targetFor,
      };
      return { ...choice, names, survey, planner: new Planner({ ...planning, declined: choice.unpicked }) };
    };
    // A rough analysis leaves out the slow search for hazards. Where even that plans no edit, the full one is spared.
    const hopeful = only && planned({ ...analysis, isRough: true });
    const { proposals, planner, names, survey, excepted } =
      hopeful?.planner.plan(new Set()).texts.size === 0 ? hopeful : planned(analysis);

    const verify = async (others: ReadonlySet<Change> = new Set()): Promise<Verified> => {
      const excluded = new Set([...others, ...excepted.keys()]);
      timings.begin("plan", "Planning the edits");
      const plan = planner.plan(excluded);
      // Most files end as the first plan has them, so those texts are formatted and compared during the type checks.
      const likely = !only && others.size === 0 && request.limit === undefined ? plan.files : [];
      for (const { source, text } of likely)
        formatting.prepare({ file: source.fileName, before: writtenTextOf(source), after: text });
      if (plan.texts.size === 0) return { plan, withdrawn: new Map([...plan.conflicts, ...excepted]) };
      const verified = await verifyPlan(planner, checks(), program, excluded, (round) => {
        timings.begin("verify", `Type-checking the result (round ${round})`);
        if (round === 1) void diffs.prepare(likely);
      });
      return { ...verified, withdrawn: new Map([...verified.withdrawn, ...excepted]) };
    };
    const needsDetails = request.needsDetails ?? false;
    return { workspace, program, survey, proposals, planner, needsDetails, names, checks, verify, close };
  } catch (error) {
    close();
    throw error;
  }
}
