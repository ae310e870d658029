import { groupBy, once, unique } from "../collections.js";
import type { ts } from "../compiler.js";
import { UserError, type Warn } from "../errors.js";
import { readText } from "../files/encoding.js";
import { ancestors, folderOf, isFile, isWithin, realPath } from "../files/paths.js";
import { isComponentFile, isDeclarationFile, isTypedSource, isTypeScript } from "../files/source-kinds.js";
import type { Timings } from "../timings.js";
import { byPlace } from "../vocabulary/blocker.js";
import { isOwnCode } from "../workspace/file-kinds.js";
import { unreadKindsOf, warnAboutUnreadable } from "../workspace/unreadable.js";
import { openWorkspace, type Workspace } from "../workspace/workspace.js";
import { coversComponents, readBaseline, writeBaseline } from "./baseline.js";
import { compare } from "./compare.js";
import { findingsIn } from "./findings.js";
import { changesSince } from "./merge-base.js";
import type { CheckOutcome, CheckRequest, Entry, Finding } from "./outcome.js";
import { RULES } from "./rules/index.js";
import { changesSurface } from "./surface.js";
import { workspaceFacts } from "./workspace-facts.js";
import { Carriers } from "./wrappers/carriers.js";
import { Wrappers } from "./wrappers/wrappers.js";

type Compared = Omit<CheckOutcome, "root" | "packages" | "rules" | "unread">;

const BASELINE_NAME = "unnull-baseline.json";

export function check(request: CheckRequest, warn: Warn, timings: Timings): CheckOutcome {
  timings.begin("discover", "Finding the projects");
  const workspace = openWorkspace(request, warn);
  const { since, rules } = request;
  const run = new CheckRun(workspace, request, warn, timings);
  const compared =
    since === undefined ? againstBaseline(run, workspace, request) : sinceRef(run, workspace, since, warn);
  const [fresh, newlyVisible] = [compared.fresh.toSorted(byPlace), compared.newlyVisible.toSorted(byPlace)];
  const { root, members } = workspace.layout;
  const packages = members.map(({ folder }) => folder);
  return { ...compared, fresh, newlyVisible, unread: unreadKindsOf(workspace), root, packages, rules };
}

class CheckRun {
  /** Files that could not be read, and whose findings are therefore not known to be fixed. */
  readonly unread = new Set<string>();

  constructor(
    private readonly workspace: Workspace,
    private readonly request: CheckRequest,
    private readonly warn: Warn,
    private readonly timings: Timings,
  ) {}

  /** A test belongs to the project around it, even where the tsconfig leaves it out. */
  isInScope(file: string): boolean {
    const { layout, loader, isInScope, isTest } = this.workspace;
    if (isInScope(file)) return true;
    if (this.request.paths.length > 0 || !isTest(file) || loader.isListed(file)) return false;
    const project = loader.projectOf(file);
    return layout.chosen.includes(project) && isWithin(project.folder, file);
  }

  isChecked(file: string): boolean {
    const { isTest, isIgnored } = this.workspace;
    const readsTests = this.request.rules.some((name) => RULES[name].readsTests);
    return isTypedSource(file) && this.isInScope(file) && (readsTests || !isTest(file)) && !isIgnored(file);
  }

  hasEveryComponentIn(folder: string): boolean {
    const { layout, loader, isAskedFor, isIgnored } = this.workspace;
    const components = [...loader.listedFiles, ...layout.looseFiles].filter(
      (file) => isComponentFile(file) && isWithin(folder, file),
    );
    return components.every((file) => isAskedFor(file) || isIgnored(file));
  }

  /** Loads what is in scope, and returns it together with the files that come into scope by being imported. */
  loadAll(isRoot = (_file: string): boolean => true): { program: ts.Program; files: string[] } {
    const { loader, layout } = this.workspace;
    const program = this.load(
      [...loader.listedFiles, ...layout.looseFiles].filter((file) => isRoot(file) && this.isChecked(file)),
    );
    return { program, files: [...loader.texts.keys()].filter((file) => this.isChecked(file)) };
  }

  load(files: readonly string[], replaced?: ReadonlyMap<string, string>): ts.Program {
    const { loader } = this.workspace;
    this.timings.begin("parse", "Reading the code");
    const declarations = unique(files.map((file) => loader.projectOf(file))).flatMap(({ fileNames }) =>
      fileNames.filter(isDeclarationFile),
    );
    return loader.load([...files, ...declarations], replaced);
  }

  findings(program: ts.Program, files: readonly string[], hasChanged = (_file: string): boolean => true): Finding[] {
    const { workspace } = this;
    this.timings.begin("bind", "Indexing names");
    const facts = workspaceFacts(workspace, program);
    const carriers = once(() => new Carriers(facts));
    const { rules, expectedErrors } = this.request;
    const context = { ...facts, rules, expectedErrors, wrappers: new Wrappers(facts, (it) => carriers().mayCarry(it)) };
    this.timings.begin("analyse", "Applying the rules");
    const sources = files
      .flatMap((file) => program.getSourceFile(file) ?? [])
      .filter((file) => isOwnCode(file) && this.isChecked(file.fileName));
    for (const file of warnAboutUnreadable(workspace, sources, "is not checked", this.warn)) this.unread.add(file);
    const editable = sources.filter((file) => !workspace.freezeOf(file));
    return editable.flatMap((file) => findingsIn(context, file, hasChanged(file.fileName)));
  }
}

function againstBaseline(run: CheckRun, workspace: Workspace, request: CheckRequest): Compared {
  const { action, rules } = request;
  const file = request.baseline ? realPath(request.baseline) : usualBaseline(workspace);
  const exists = isFile(file);
  if (!exists && action === "prune")
    throw new UserError(
      `There is no baseline ${file} to prune. Start one with --update-baseline in place of --prune-baseline.`,
    );
  const accepted = exists ? readBaseline(file, action === "update") : [];
  const { program, files } = run.loadAll();
  const findings = run.findings(program, files);

  const isRuled = ({ rule }: Entry): boolean => rules.some((name) => name === rule);
  const { fresh, known, unmatched } = compare(findings, accepted.filter(isRuled), isFile);
  // An entry is fixed only if this run looked at its file.
  const isFixed = ({ file: name }: Entry): boolean => !run.unread.has(name) && run.isInScope(name);
  const kept = [...accepted.filter((entry) => !isRuled(entry)), ...unmatched.filter((entry) => !isFixed(entry))];
  const fixed = unmatched.filter(isFixed).length;

  const wasCovering = coversComponents(file);
  if (action === "update") {
    // A run on some paths or some rules has not accepted the components' other findings.
    const isWhole = accepted.every(isRuled) && run.hasEveryComponentIn(folderOf(file));
    writeBaseline(file, [...kept, ...findings], wasCovering || isWhole);
    return { fresh: [], newlyVisible: [], known: findings.length, fixed, against: { kind: "updated", file } };
  }
  if (action === "prune") writeBaseline(file, [...kept, ...known]);
  const byVisibility = groupBy(fresh, (finding) => !wasCovering && isComponentFile(finding.file));
  return {
    fresh: byVisibility.get(false) ?? [],
    newlyVisible: byVisibility.get(true) ?? [],
    known: known.length,
    fixed,
    against: { kind: action === "prune" ? "pruned" : exists ? "baseline" : "missing", file },
  };
}

/** The nearest baseline file within the workspace. A new baseline goes to the root of the package that the command runs in. */
function usualBaseline({ cwd, layout, homeOf }: Workspace): string {
  const existing = ancestors(cwd)
    .filter((folder) => folder === cwd || isWithin(layout.root, folder))
    .find((folder) => isFile(`${folder}/${BASELINE_NAME}`));
  const folder = isWithin(layout.root, cwd) ? homeOf(`${cwd}/${BASELINE_NAME}`) : cwd;
  return `${existing ?? folder}/${BASELINE_NAME}`;
}

function sinceRef(run: CheckRun, workspace: Workspace, ref: string, warn: Warn): Compared {
  // In a package that is a submodule of its workspace, the ref names a commit of the submodule.
  const { cwd, layout } = workspace;
  const isInside = isWithin(layout.root, cwd) && !layout.isInOtherRepository(cwd);
  const { changed, earlier } = changesSince(ref, isInside ? cwd : layout.root, warn);
  const against = { kind: "since", ref } as const;
  if (changed.size === 0 && earlier.size === 0) return { fresh: [], newlyVisible: [], known: 0, fixed: 0, against };

  // A changed type can make a function nullable in a file that has not changed itself.
  const reshaped = [...earlier]
    .filter(([file, text]) => changed.has(file) && changesSurface(file, text, readText(file).text))
    .map(([file]) => file);
  const isEnough =
    reshaped.length === 0 &&
    [...changed].every((file) => workspace.loader.isListed(file) || !(isTypeScript(file) || isComponentFile(file)));
  const { program, files } = run.loadAll(isEnough ? (file) => changed.has(file) : undefined);
  const affected = workspace.loader.dependentsOf(reshaped, program);
  const due = files.filter((file) => changed.has(file) || affected.has(file));
  const findings = run.findings(program, due, (file) => changed.has(file));

  const unchanged = findings.map(({ file }) => file).filter((file) => !changed.has(file));
  const before = unique([...[...earlier.keys()].filter((file) => run.isChecked(file)), ...unchanged]);
  const accepted =
    before.length > 0 ? run.findings(run.load(before, earlier), before, (file) => earlier.has(file)) : [];
  const { fresh, known, unmatched } = compare(findings, accepted, isFile);
  return { fresh, newlyVisible: [], known: known.length, fixed: unmatched.length, against };
}
