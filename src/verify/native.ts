// Checks with TypeScript 7, which runs in a process of its own.
import { availableParallelism } from "node:os";
import type { DiagnosticResponse, ProjectResponse, RequestFileSystem } from "typescript/proto";
import { groupBy, unique } from "../collections.js";
import { ts } from "../compiler.js";
import { nativeOptions } from "./native-options.js";
import { NativeFailure, type NativeProcess } from "./native-process.js";
import { type Diagnostic, type Texts, type TypeChecker, type Unit, emitsDeclarations } from "./type-checker.js";

const MOST_LANES = 4;
const FILES_PER_LANE = 100;
/** A lane is one of several programs that share out a unit's files. Each works out the common types again, so it needs many. */
const CHECKED_PER_LANE = 8;

interface Snapshot {
  readonly snapshot: number;
  readonly texts: Texts;
  /** One for each lane. */
  readonly programs: readonly ProjectResponse[];
}

interface Program {
  readonly snapshot: number;
  readonly project: number;
}

/** The files as they were before this pass. */
export interface Originals {
  textOf(file: string): string | undefined;
  sizeOf(file: string): number;
}

const layerOf = (files: Iterable<readonly [string, string]>): RequestFileSystem => ({
  kind: "layer",
  files: Object.fromEntries(files),
});

export class NativeChecker implements TypeChecker {
  /** A program checks on one core, so a large unit is listed several times and its files are shared out. */
  private readonly lanes: readonly Unit[];
  private readonly base: Promise<Snapshot>;
  private latest: { readonly texts?: Texts; readonly snapshot: Promise<Snapshot> };

  /** Starts parsing at once. `overrides` replace what is on disk, such as a file in UTF-16 or a component. */
  constructor(
    private readonly compiler: NativeProcess,
    units: readonly Unit[],
    overrides: Texts,
    private readonly originals: Originals,
  ) {
    const total = units.reduce((sum, { checked }) => sum + checked.length, 0);
    const cores = Math.min(MOST_LANES, availableParallelism());
    const laneCount = ({ checked: { length } }: Unit): number =>
      Math.max(1, Math.min(Math.round((cores * length) / total), Math.floor(length / FILES_PER_LANE)));
    this.lanes = units.flatMap((unit) => Array.from({ length: laneCount(unit) }, () => unit));
    this.base = this.create(overrides);
    this.latest = { snapshot: this.base };
    this.base.catch(() => undefined);
  }

  /** Sends the texts to be parsed, without waiting for that. A failure shows when they are checked. */
  async prepare(texts: Texts): Promise<void> {
    const previous = this.latest.snapshot;
    this.snapshotOf(texts).catch(() => undefined);
    await previous.catch(() => undefined);
    await this.compiler.flush();
  }

  async before(unit: Unit, files: readonly string[]): Promise<Diagnostic[]> {
    return this.diagnose(this.programsOf(await this.base, unit), files, () => emitsDeclarations(unit.options));
  }

  async after(unit: Unit, files: readonly string[], texts: Texts): Promise<Diagnostic[]> {
    const programs = this.programsOf(await this.snapshotOf(texts), unit);
    const present = new Set<string>(await this.compiler.request("getSourceFileNames", programs[0]));
    return this.diagnose(
      programs,
      files.filter((file) => present.has(file)),
      (file) => emitsDeclarations(unit.options) && texts.has(file),
    );
  }

  private async create(overrides: Texts): Promise<Snapshot> {
    const { snapshot, projects, operation } = await this.compiler.request("createSnapshot", {
      fileSystem: layerOf(overrides),
      createPrograms: this.lanes.map(({ roots, options }) => ({
        rootFiles: roots,
        compilerOptions: nativeOptions(options),
      })),
    });
    const programs = (operation.createdPrograms ?? []).flatMap((id) => projects.filter((known) => known.id === id));
    return { snapshot, programs, texts: new Map() };
  }

  private snapshotOf(texts: Texts): Promise<Snapshot> {
    if (this.latest.texts !== texts)
      this.latest = { texts, snapshot: this.latest.snapshot.then((previous) => this.update(previous, texts)) };
    return this.latest.snapshot;
  }

  private async update(previous: Snapshot, texts: Texts): Promise<Snapshot> {
    const changed = unique([...texts.keys(), ...previous.texts.keys()]).filter(
      (file) => texts.get(file) !== previous.texts.get(file),
    );
    const fileSystem = layerOf(changed.map((file) => [file, texts.get(file) ?? this.originals.textOf(file) ?? ""]));
    const { snapshot, projects } = await this.compiler.request("updateSnapshot", {
      snapshot: previous.snapshot,
      changes: { fileSystem, ensurePrograms: true },
    });
    const programs = previous.programs.map((program) => projects.find(({ id }) => id === program.id) ?? program);
    if (previous !== (await this.base)) await this.compiler.request("release", { snapshot: previous.snapshot });
    return { snapshot, texts, programs };
  }

  private programsOf({ snapshot, programs }: Snapshot, unit: Unit): [Program, ...Program[]] {
    const [first, ...others] = programs
      .filter((_, at) => this.lanes[at] === unit)
      .map(({ handle }) => ({ snapshot, project: handle }));
    if (!first) throw new NativeFailure(`it has no program for ${unit.folder}`);
    return [first, ...others];
  }

  private async diagnose(
    programs: readonly Program[],
    files: readonly string[],
    needsDeclarations: (file: string) => boolean,
  ): Promise<Diagnostic[]> {
    const lanes = Math.min(programs.length, Math.ceil(files.length / CHECKED_PER_LANE));
    const shares = evenRuns(files, lanes, this.originals.sizeOf);
    const answers = programs.map(async (program, at) => {
      const share = shares.get(at) ?? [];
      const ask = async (
        kind: "Syntactic" | "Semantic" | "Declaration",
        some: string[],
      ): Promise<DiagnosticResponse[]> =>
        (some.length > 0 && (await this.compiler.request(`get${kind}Diagnostics`, { ...program, files: some }))) || [];
      const found = await Promise.all([ask("Syntactic", share), ask("Semantic", share)]);
      return [...found.flat(), ...(await ask("Declaration", share.filter(needsDeclarations)))];
    });
    return (await Promise.all(answers))
      .flat()
      .filter(({ category }) => category === (ts.DiagnosticCategory.Error as number))
      .map((found) => ({
        file: found.fileName ?? "",
        start: found.pos,
        end: found.end,
        code: found.code,
        message: wholeText(found),
      }));
  }
}

/** Cuts the list into runs of about equal size. Neighbours stay together, because they use the same types. */
function evenRuns(files: readonly string[], count: number, sizeOf: (file: string) => number): Map<number, string[]> {
  const total = files.reduce((sum, file) => sum + sizeOf(file), 1);
  let passed = 0;
  return groupBy(files, (file) => {
    passed += sizeOf(file);
    return Math.floor((count * (passed - sizeOf(file) / 2)) / total);
  });
}

function wholeText({ text, messageChain = [] }: DiagnosticResponse): string {
  return [text, ...messageChain.map(wholeText)].join(" ");
}
