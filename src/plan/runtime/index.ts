// The runtime files of a run: which copy each file imports, what is written, and what cannot have the runtime.
import { UNWRAP_HELPER_NOTE } from "../../analysis/failures/unwraps.js";
import type { Analysis } from "../../analysis/semantics/analysis.js";
import { groupBy, memoize, once, unique } from "../../collections.js";
import type { ts } from "../../compiler.js";
import type { Modules } from "../../edit/imports/modules.js";
import { borrowStyle } from "../../edit/style.js";
import { UserError, type Warn } from "../../errors.js";
import { isFile, relative } from "../../files/paths.js";
import { isTypeScriptSource } from "../../files/source-kinds.js";
import type { Target } from "../../targets/target.js";
import { blocked, type Blocker } from "../../vocabulary/blocker.js";
import type { Span } from "../../vocabulary/span.js";
import { isRuntimeFile } from "../../workspace/file-kinds.js";
import { isSubject } from "../../workspace/workspace.js";
import { Copies, copyOf, exportsName } from "./copies.js";
import { earlyCallsByFile } from "./early-calls.js";
import { ModuleGraph } from "./module-graph.js";
import { modulesIn } from "./modules.js";
import { isRefused, Places, unwrapFileFor } from "./place.js";
import { obstacleIn } from "./requirements.js";
import { dependsOn } from "./sharing.js";
import { DEFAULT_NAME, PLAIN_NAME, type RuntimePart, runtimeText, styledLike, unwrapText } from "./text.js";

/** An edited file, and the names that it takes from the runtime. */
interface RuntimeUser {
  readonly source: ts.SourceFile;
  readonly runtimeNames: readonly string[];
  readonly needsUnwrap: boolean;
}

type TargetFor = (file: string) => Target;

export class RuntimeFiles {
  readonly modulesFor: (file: ts.SourceFile) => Modules;
  private readonly copies: Copies;
  private readonly places: Places;
  private readonly graph: ModuleGraph;
  private readonly earlyCalls = once(() => earlyCallsByFile(this.analysis, this.graph));
  private readonly styledAt = memoize((location: string) =>
    memoize((text: string) => styledLike(this.places.sourcesBeside(location), text)),
  );

  constructor(
    private readonly analysis: Analysis,
    private readonly requested: string | undefined,
  ) {
    if (requested && (!isTypeScriptSource(requested) || requested.endsWith("x")))
      throw new UserError(
        `The runtime file ${requested} must be a TypeScript source file, such as src/${DEFAULT_NAME}.`,
      );
    const { isInScope, layout } = analysis.workspace;
    if (requested && layout.isInOtherRepository(requested))
      throw new UserError(`The runtime file ${requested} would be in another git repository.`);
    if (requested && isRefused(requested))
      throw new UserError(
        `The framework that owns the folder of ${requested} would refuse that name. Try ${PLAIN_NAME}.`,
      );
    this.copies = new Copies(
      analysis,
      memoize((file) => isInScope(file) || this.places.sourcesBeside(file).some(({ fileName }) => isInScope(fileName))),
    );
    this.places = new Places(analysis, this.copies.own, requested);
    for (const file of analysis.index.files) borrowStyle(file, () => this.places.sourcesBeside(file.fileName));
    this.graph = new ModuleGraph(analysis);
    this.modulesFor = modulesIn(analysis, this.graph, this.places);
  }

  /** Before any work: refuses a run in which nothing could have the runtime, and warns of what a user would not expect. */
  checkBeforehand(targetFor: TargetFor, warn: Warn): void {
    const { workspace, index } = this.analysis;
    const subjects = index.files.filter((file) => isSubject(workspace, file)).map(({ fileName }) => fileName);
    const byProject = groupBy(subjects, (file) => workspace.loader.projectOf(file));
    const samples = [...byProject.values()].flatMap((files) => files.slice(0, 1));
    const users = samples.filter((file) => targetFor(file).runtime !== "none");
    const obstacles = users.flatMap((file) => this.obstacleFor(file) ?? []);
    if (obstacles[0] && obstacles.length === byProject.size) throw new UserError(obstacles[0]);
    for (const obstacle of obstacles) warn(`${obstacle} Its files stay as they are.`);

    if (this.requested && /(^|\/)(pages|routes)\//.test(relative(workspace.layout.root, this.requested)))
      warn(`${this.requested} is in a routes folder, where a framework may take it for a route.`);
    const owner = this.requested && workspace.packageOf(this.requested);
    if (!owner) return;
    const unshared = users.flatMap((file) => {
      const user = workspace.packageOf(file);
      if (!user || !dependsOn(user, owner) || this.places.of(file).sharedAs) return [];
      return user.manifest.name ?? user.folder;
    });
    if (unshared.length > 0)
      warn(
        `The runtime is not shared with ${unique(unshared).join(", ")}: ${owner.manifest.name} has no entry in "exports" by which they could import it.`,
      );
  }

  /** Whether the Options that this file meets have a method. They can come from any copy, so every copy must have it. */
  offers(method: "contains" | "isSomeAnd"): boolean {
    return this.copies.commonMethods().includes(method);
  }

  /** Why no code in this file can deal in the runtime's values. */
  blockerOfFile(file: ts.SourceFile): Blocker | undefined {
    const obstacle = this.obstacleFor(file.fileName);
    return obstacle ? blocked("no-runtime", file, "its project lacks the ES2015 library") : undefined;
  }

  /** Why this file cannot take a name from its copy. */
  blockerOfName(file: ts.SourceFile, name: string): Blocker | undefined {
    const copy = this.copies.at(this.places.of(file.fileName).location);
    if (!copy || exportsName(copy, name) || !isRuntimeFile(copy) || this.copies.isReplaceable(copy)) return undefined;
    const place = relative(this.analysis.workspace.layout.root, copy.fileName);
    return blocked("no-runtime", file, `${place} does not export ${name}, and is not unnull's to change`);
  }

  blockerOfUnwrap(file: ts.SourceFile): Blocker | undefined {
    const { program, workspace } = this.analysis;
    const location = unwrapFileFor(this.places.of(file.fileName), file);
    if (!isFile(location) || program.getSourceFile(location)?.text.includes(UNWRAP_HELPER_NOTE)) return undefined;
    return blocked("no-runtime", file, `${relative(workspace.layout.root, location)} is there, and is not unnull's`);
  }

  /** The files with `unwrap` that are missing. */
  unwrapTextsFor(files: readonly RuntimeUser[], targetFor: TargetFor): [string, string][] {
    return files.flatMap(({ source, needsUnwrap }) => {
      const helper = needsUnwrap ? targetFor(source.fileName).unwrapHelper : undefined;
      const location = helper && unwrapFileFor(this.places.of(source.fileName), source);
      if (!helper || !location || this.analysis.program.getSourceFile(location)) return [];
      return [[location, this.styledAt(location)(unwrapText(helper))]];
    });
  }

  /** Why the code in this part of the file cannot use an imported value. */
  blockerOfUse(file: ts.SourceFile, { start, end }: Span): Blocker | undefined {
    const calls = this.earlyCalls().get(file) ?? [];
    const early = calls.find(({ callee }) => callee.pos < end && start < callee.end);
    return early && blocked("import-cycle", early.start);
  }

  /** The copies to write: those that are missing, and unedited ones that are outdated or lack a part. */
  textsFor(files: readonly RuntimeUser[], targetFor: TargetFor): Map<string, string> {
    const { isInScope } = this.analysis.workspace;
    const needing = files.filter(({ runtimeNames }) => runtimeNames.length > 0);
    const users = groupBy(needing, ({ source }) => this.places.of(source.fileName).location);
    const kept = this.copies.own().flatMap((copy) => (this.copies.isUpgradable(copy) ? copy.fileName : []));
    // All copies are upgraded in one run, so that an Option of one is still assignable to the Option of another.
    const isDue = (files.length > 0 || kept.some(isInScope)) && kept.some((file) => targetFor(file).runtime !== "none");
    return new Map(
      unique([...users.keys(), ...(isDue ? kept : [])]).flatMap((location) => {
        const names = unique(users.get(location)?.flatMap(({ runtimeNames }) => runtimeNames) ?? []);
        const parts = this.partsAt(location, names, targetFor(location).runtime === "whole");
        return parts ? [[location, this.styledAt(location)(runtimeText(parts))] as const] : [];
      }),
    );
  }

  /** Undefined keeps the file that is there. */
  private partsAt(location: string, names: readonly string[], wantsResult: boolean): RuntimePart[] | undefined {
    const file = this.copies.at(location);
    if (!file) return [...(wantsResult ? ["Result" as const] : []), ...this.copies.commonMethods()];
    const missing = names.find((name) => !exportsName(file, name));
    if (missing && !this.copies.isReplaceable(file))
      throw new UserError(
        `${location} exists and does not export ${missing}. unnull never overwrites it: choose another place with --runtime.`,
      );
    if (!missing && !this.copies.isUpgradable(file)) return undefined;
    const { parts, state } = copyOf(file);
    const wanted = unique([...parts, ...(missing ? ["Result" as const] : []), ...this.copies.commonMethods()]);
    return state === "outdated" || wanted.length > parts.length ? wanted : undefined;
  }

  /** Why the runtime would not compile for this file. An existing copy is taken to compile: its owner may have edited it to. */
  private obstacleFor(file: string): string | undefined {
    const obstacle = obstacleIn(this.analysis.workspace.loader.projectOf(file));
    return obstacle && !this.copies.at(this.places.of(file).location) ? obstacle : undefined;
  }
}
