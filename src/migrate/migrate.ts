// tsconfigs -> workspace -> candidates and uses -> plan -> verify -> plain data
import { Families } from "../analysis/families/families.js";
import { createPolicy } from "../analysis/hazards/policy.js";
import { analyse } from "../analysis/semantics/analysis.js";
import type { TargetName } from "../choices.js";
import { compareText, memoize, unique } from "../collections.js";
import type { ts } from "../compiler.js";
import { UserError } from "../errors.js";
import { PLAIN_UTF8, readText } from "../files/encoding.js";
import type { FileChange } from "../files/file-change.js";
import { isFile, realPath } from "../files/paths.js";
import { type Plan, Planner } from "../plan/planner.js";
import { RuntimeFiles } from "../plan/runtime-files.js";
import type { Preferences, Survey, Transform } from "../plan/transform.js";
import { librariesInUse, targetFor } from "../targets/choose.js";
import type { Target } from "../targets/target.js";
import type { Timings } from "../timings.js";
import { isNativeReady, launchNative } from "../verify/native.js";
import { TypeChecks } from "../verify/type-checks.js";
import { verify } from "../verify/verify.js";
import type { Warn } from "../workspace/layout.js";
import type { Selection } from "../workspace/scope.js";
import { type Workspace, isSubject, openWorkspace } from "../workspace/workspace.js";
import { formatted } from "./formatters.js";
import type { Migration } from "./migration.js";
import { outcomeOf } from "./outcomes.js";
import { listRuntimeIn } from "./tsconfig-edit.js";
import { warnAboutInput } from "./warnings.js";

export interface MigrateRequest extends Selection, Preferences {
  readonly only: readonly string[] | undefined;
  readonly includePublic: boolean;
  readonly runtime: string | undefined;
  readonly target: TargetName | undefined;
}

export async function migrate(
  request: MigrateRequest,
  available: readonly Transform[],
  warn: Warn,
  timings: Timings,
): Promise<Migration> {
  const transforms = chosenTransforms(available, request.only);
  timings.begin("discover", "Finding the projects");
  const workspace = openWorkspace(request, warn);
  const { layout, loader } = workspace;
  const targetAt = targetChooser(workspace, request.target ?? "builtin", warn);
  const homes = layout.chosen.filter(({ fileNames }) => fileNames.length > 0).map(({ folder }) => folder);
  homes.forEach(targetAt);

  timings.begin("parse", "Reading the code");
  const api = layout.projects.some(isNativeReady) ? await launchNative(layout.root).catch(() => undefined) : undefined;
  try {
    const program = loader.load([...loader.listedFiles, ...layout.looseFiles]);
    const checks = await TypeChecks.start(workspace, program, api, warn);
    timings.begin("bind", "Indexing names");
    const analysis = analyse(workspace, program);
    const runtimes = new RuntimeFiles(analysis, request.runtime && realPath(request.runtime));
    warnAboutInput(analysis, warn);
    await checks.startBaselines();

    timings.begin("analyse", "Finding every use");
    const policy = createPolicy(analysis, request.includePublic, warn);
    const isSubjectFile = memoize((file: ts.SourceFile) => isSubject(workspace, file));
    const survey: Survey = {
      ...analysis,
      preferences: request,
      policy,
      families: new Families(analysis, policy),
      isSubject: (node) => isSubjectFile(node.getSourceFile()),
    };
    const proposals = transforms.map((transform) => ({ name: transform.name, ...transform.propose(survey) }));

    timings.begin("plan", "Planning the edits");
    const planner = new Planner({
      analysis,
      proposals,
      preferences: request,
      runtimes,
      targetFor: (file) =>
        targetAt(workspace.isInScope(file) ? loader.projectOf(file).folder : (homes[0] ?? layout.root)),
    });
    const verified = await verify(planner, checks, program, (round) =>
      timings.begin("verify", `Type-checking the result (round ${round})`),
    );

    timings.begin("format", "Formatting");
    const files = await formatted(fileChanges(workspace, verified.plan), warn);
    return {
      root: layout.root,
      files: files.sort((a, b) => compareText(a.file, b.file)),
      transforms: proposals.map((proposal) => outcomeOf(proposal.name, proposal, verified)),
      otherTargets: request.target ? [] : unique(homes.flatMap(librariesInUse)),
      rounds: verified.rounds,
    };
  } finally {
    void api?.close().catch(() => undefined);
  }
}

function chosenTransforms(available: readonly Transform[], only: readonly string[] | undefined): Transform[] {
  const names = available.map(({ name }) => name);
  const unknown = only?.find((name) => !names.includes(name));
  if (unknown !== undefined || only?.length === 0)
    throw new UserError(`There is no transform "${unknown ?? ""}". Choose from: ${names.join(", ")}.`);
  return available.filter(({ name, isDefault }) => only?.includes(name) ?? isDefault);
}

function targetChooser(workspace: Workspace, name: TargetName, warn: Warn): (folder: string) => Target {
  return memoize((folder: string) => {
    const target = targetFor(name, folder);
    const isCommonJs = workspace.packageOf(`${folder}/index.ts`)?.manifest.type !== "module";
    if (target.isEsmOnly && isCommonJs)
      warn(
        `${name} is an ES module only, and ${folder} is not "type": "module". It needs a bundler, or a Node.js that can require ES modules.`,
      );
    return target;
  });
}

function fileChanges({ loader }: Workspace, plan: Plan): FileChange[] {
  const edited = new Set(plan.files.map(({ source }) => source.fileName));
  return [...plan.texts].flatMap(([file, after]): FileChange[] => {
    const read = loader.texts.get(file) ?? (isFile(file) ? readText(file) : undefined);
    const change = {
      file,
      before: read?.text,
      after,
      encoding: read?.encoding ?? PLAIN_UTF8,
      isRuntime: !edited.has(file),
    };
    const listing = read ? undefined : listRuntimeIn(loader.projectOf(file), file);
    return listing ? [change, listing] : [change];
  });
}
