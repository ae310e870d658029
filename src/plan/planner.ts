// The plan is a pure function of the proposals and the set of withdrawn changes.
import type { Analysis } from "../analysis/semantics/analysis.js";
import { append, unique } from "../collections.js";
import { ts } from "../compiler.js";
import { type Note, RUNTIME, code, sequence } from "../edit/code.js";
import { contentsOf } from "../edit/contents.js";
import { removeDeadTypes } from "../edit/dead-types.js";
import { owned } from "../edit/editor.js";
import { addImports } from "../edit/imports.js";
import { type Printed, print } from "../edit/printer.js";
import { isJavaScript } from "../files/paths.js";
import type { Target } from "../targets/target.js";
import { type Blocker, blocked } from "../vocabulary/blocker.js";
import type { Change } from "../vocabulary/change.js";
import { type Refinements, FilePlan } from "./file-plan.js";
import type { RuntimeFiles } from "./runtime-files.js";
import type { Preferences, Proposal } from "./transform.js";

export interface PlannedFile extends Printed {
  readonly source: ts.SourceFile;
  readonly notes: readonly Note[];
  /** The names that it takes from the runtime file. */
  readonly runtimeNames: readonly string[];
  /** The changes that need an import here. */
  readonly importers: readonly Change[];
  readonly answers: ReadonlyMap<Change, boolean>;
}

export interface Plan {
  readonly files: readonly PlannedFile[];
  /** Changes that cannot be written exactly, given what else is withdrawn. */
  readonly conflicts: ReadonlyMap<Change, Blocker>;
  /** The new text of every file that changes, runtime files included. */
  readonly texts: ReadonlyMap<string, string>;
}

export interface Planning {
  readonly analysis: Analysis;
  readonly proposals: readonly Proposal[];
  readonly preferences: Preferences;
  readonly runtimes: RuntimeFiles;
  targetFor(file: string): Target;
}

export class Planner {
  readonly changes: readonly Change[];
  private readonly planning: Planning;
  private readonly touched: readonly ts.SourceFile[];
  private readonly refinements: Refinements = new Map();
  private readonly earlier = new Map<ts.SourceFile, PlannedFile[]>();

  constructor(planning: Planning) {
    this.planning = planning;
    this.changes = planning.proposals.flatMap(({ changes }) => changes);
    this.touched = unique([
      ...this.changes.flatMap(({ files }) => [...files]),
      ...planning.proposals.flatMap(({ extraFiles = [] }) => extraFiles),
    ]);
  }

  plan(withdrawn: ReadonlySet<Change>): Plan {
    const conflicts = new Map<Change, Blocker>();
    const isAccepted = (change: Change): boolean => !withdrawn.has(change) && !conflicts.has(change);
    for (;;) {
      const files = this.touched.map((file) => this.planned(file, isAccepted));
      const found = files
        .flatMap(({ notes }) => notes.filter((note) => note.type === "conflict"))
        .filter(({ change }) => isAccepted(change));
      if (found.length === 0)
        return this.assembled(
          files.filter(({ text, source }) => text !== source.text),
          conflicts,
        );
      for (const { change, blocker } of found.toReversed()) conflicts.set(change, blocker);
    }
  }

  private assembled(files: readonly PlannedFile[], conflicts: Plan["conflicts"]): Plan {
    const { runtimes, targetFor } = this.planning;
    const texts = new Map(files.map(({ source, text }) => [source.fileName, text]));
    const users = new Map<string, PlannedFile[]>();
    for (const file of files)
      if (file.runtimeNames.length > 0) append(users, runtimes.locationFor(file.source.fileName), file);
    for (const [location, importers] of users) {
      const text = runtimes.textFor(
        location,
        targetFor(location).runtime,
        unique(importers.flatMap(({ runtimeNames }) => runtimeNames)),
      );
      if (text !== undefined) texts.set(location, text);
    }
    return { files, conflicts, texts };
  }

  private planned(file: ts.SourceFile, isAccepted: (change: Change) => boolean): PlannedFile {
    const stillHolds = ({ answers }: PlannedFile): boolean =>
      [...answers].every(([change, answer]) => isAccepted(change) === answer);
    const known = this.earlier.get(file)?.find(stillHolds);
    if (known) return known;
    const fresh = this.render(file, isAccepted);
    append(this.earlier, file, fresh);
    return fresh;
  }

  private render(file: ts.SourceFile, isAccepted: (change: Change) => boolean): PlannedFile {
    const { analysis, proposals, runtimes, targetFor } = this.planning;
    const plan = new FilePlan(file, analysis, targetFor(file.fileName), isAccepted, this.refinements);
    const { editor } = plan;
    for (const proposal of proposals) proposal.plan(plan);
    for (const step of plan.lastSteps) step();

    const modules = runtimes.modulesFor(file);
    let contents = contentsOf(editor.range(0, file.end));
    while (removeDeadTypes(file, analysis.index, editor, contents, modules))
      contents = contentsOf(editor.range(0, file.end));
    const importers = unique([...contents.imports.values()].flatMap(({ owners }) => [...owners]));
    const { header, offset: wanted, localNames } = addImports(file, analysis.index, editor, contents, modules);
    const offset = editor.boundaryAt(wanted);
    const root = sequence([
      editor.range(0, offset),
      owned(code`${header}`, { start: offset, end: offset }, importers),
      editor.range(offset, file.end),
    ]);

    const unimportable = importBlocker(
      file,
      contents.imports.size > 0 && [...contents.imports.keys()].some(({ module }) => module === RUNTIME),
    );
    return {
      ...print(root, file, (name) => localNames.get(name) ?? name.name),
      source: file,
      notes: [
        ...contents.notes,
        ...(unimportable ? importers.map((change): Note => ({ type: "conflict", change, blocker: unimportable })) : []),
      ],
      runtimeNames: [...contents.imports.keys()].filter(({ module }) => module === RUNTIME).map(({ name }) => name),
      importers,
      answers: plan.answers,
    };
  }
}

/** An import would turn a script into a module, and JavaScript cannot count on importing a TypeScript file. */
function importBlocker(file: ts.SourceFile, needsRuntime: boolean): Blocker | undefined {
  const hasImports = file.statements.some(ts.isImportDeclaration);
  if (!ts.isExternalModule(file) || (isJavaScript(file.fileName) && !hasImports)) return blocked("global-script", file);
  return isJavaScript(file.fileName) && needsRuntime ? blocked("opaque-implementation", file) : undefined;
}
