// Checks with TypeScript 7, which runs in a process of its own.
import { availableParallelism } from "node:os";
import { setImmediate } from "node:timers/promises";
import { type Program, type Snapshot, API } from "typescript/async";
import { createFileSystemLayer } from "typescript/fs";
import { unique } from "../collections.js";
import { ts } from "../compiler.js";
import { type Diagnostic, type Texts, type TypeChecker, type Unit, emitsDeclarations } from "./type-checker.js";

type NativeDiagnostic = Awaited<ReturnType<Program["getSemanticDiagnostics"]>>[number];
type NativeOptions = Parameters<API["createProgram"]>[1];

const MOST_LANES = 4;
const FILES_PER_LANE = 100;

/** TypeScript 7 has dropped these options. */
export function isNativeReady({ options }: Pick<Unit, "options">): boolean {
  const { ModuleKind, ModuleResolutionKind, ScriptTarget } = ts;
  const { baseUrl, outFile, moduleResolution, target = ScriptTarget.ESNext, module = ModuleKind.ESNext } = options;
  const isOldModule = module !== ModuleKind.CommonJS && module < ModuleKind.ES2015;
  const isOldResolution =
    moduleResolution === ModuleResolutionKind.Classic || moduleResolution === ModuleResolutionKind.Node10;
  return (
    !baseUrl &&
    !outFile &&
    !isOldModule &&
    !isOldResolution &&
    target > ScriptTarget.ES5 &&
    options.esModuleInterop !== false
  );
}

/** Starts the compiler's process, which then gets ready while this one parses. */
export async function launchNative(root: string): Promise<API> {
  const api = new API({ cwd: root });
  // A failure shows again in `NativeChecker.start`.
  api.parseCommandLine([]).catch(() => undefined);
  await sendRequests();
  return api;
}

export class NativeChecker implements TypeChecker {
  /** A program checks on one core, so a large unit is listed several times and its files are shared out. */
  private readonly lanes: readonly Unit[];
  private readonly original: (file: string) => string | undefined;
  private readonly base: Promise<Snapshot>;
  private readonly baselines = new Map<Unit, Promise<Diagnostic[]>>();
  private latest: { snapshot: Snapshot; texts: Texts } | undefined;

  /** Starts parsing at once. `overrides` are files that it would read differently from how unnull did. */
  static async start(
    api: API,
    units: readonly Unit[],
    overrides: Texts,
    original: (file: string) => string | undefined,
  ): Promise<NativeChecker> {
    await api.parseCommandLine([]);
    const checker = new NativeChecker(api, units, overrides, original);
    await sendRequests();
    return checker;
  }

  private constructor(
    api: API,
    units: readonly Unit[],
    overrides: Texts,
    original: (file: string) => string | undefined,
  ) {
    const laneCount = ({ roots }: Unit): number =>
      Math.max(1, Math.floor(Math.min(MOST_LANES, availableParallelism(), roots.length / FILES_PER_LANE)));
    this.lanes = units.flatMap((unit) => Array.from({ length: laneCount(unit) }, () => unit));
    this.original = original;
    this.base = api.createSnapshot({
      fileSystem: createFileSystemLayer([...overrides]),
      createPrograms: this.lanes.map(({ roots, options }) => ({
        rootFiles: roots,
        compilerOptions: nativeOptions(options),
      })),
    });
    this.base.catch(() => undefined);
  }

  /** Has the code checked as it is, in the background. One lane each leaves a core to the analysis. */
  async startBaselines(units: readonly Unit[]): Promise<void> {
    const base = await this.base;
    for (const unit of units) {
      const baseline = diagnose((await this.programsOf(base, unit)).slice(0, 1), unit.roots, () => false);
      baseline.catch(() => undefined);
      this.baselines.set(unit, baseline);
    }
    await sendRequests();
  }

  async before(unit: Unit, files: readonly string[]): Promise<Diagnostic[]> {
    const programs = await this.programsOf(await this.base, unit);
    const known = emitsDeclarations(unit.options) ? undefined : await this.baselines.get(unit);
    return (
      known?.filter(({ file }) => files.includes(file)) ??
      diagnose(programs.slice(0, 1), files, () => emitsDeclarations(unit.options))
    );
  }

  async after(unit: Unit, wanted: readonly string[], texts: Texts): Promise<Diagnostic[]> {
    const programs = await this.programsOf(await this.snapshotWith(texts), unit);
    const present = new Set<string>(await programs[0]?.getSourceFileNames());
    return diagnose(
      programs,
      wanted.filter((file) => present.has(file)),
      (file) => emitsDeclarations(unit.options) && texts.has(file),
    );
  }

  private async snapshotWith(texts: Texts): Promise<Snapshot> {
    const previous = this.latest;
    if (previous?.texts === texts) return previous.snapshot;
    const changed = unique([...texts.keys(), ...(previous?.texts.keys() ?? [])]).filter(
      (file) => texts.get(file) !== previous?.texts.get(file),
    );
    const fileSystem = createFileSystemLayer(
      changed.map((file) => [file, texts.get(file) ?? this.original(file) ?? ""]),
    );
    const snapshot = await (previous?.snapshot ?? (await this.base)).update({ fileSystem, ensurePrograms: true });
    this.latest = { snapshot, texts };
    await previous?.snapshot.dispose();
    return snapshot;
  }

  private async programsOf(snapshot: Snapshot, unit: Unit): Promise<Program[]> {
    const created = (await this.base).operation.createdPrograms ?? [];
    const programs = created.flatMap(({ id }, at) => (this.lanes[at] === unit && snapshot.getProgram(id)) || []);
    if (programs.length === 0) throw new Error(`The native compiler has no program for ${unit.folder}`);
    return programs;
  }
}

async function diagnose(
  programs: readonly Program[],
  files: readonly string[],
  needsDeclarations: (file: string) => boolean,
): Promise<Diagnostic[]> {
  const size = Math.ceil(files.length / programs.length);
  const requests = programs.flatMap((program, at) => {
    const share = files.slice(at * size, (at + 1) * size);
    const declared = share.filter(needsDeclarations);
    const declarations = declared.length > 0 ? [program.getDeclarationDiagnostics(declared)] : [];
    return share.length > 0
      ? [program.getSyntacticDiagnostics(share), program.getSemanticDiagnostics(share), ...declarations]
      : [];
  });
  return (await Promise.all(requests))
    .flat()
    .filter(({ category }) => category === (ts.DiagnosticCategory.Error as number))
    .map((found) => ({
      file: found.fileName ?? "",
      start: found.pos,
      end: found.end,
      code: found.code,
      message: messageOf(found),
    }));
}

/** Lets pending requests out before synchronous work holds the event loop. */
async function sendRequests(): Promise<void> {
  for (let turn = 0; turn < 10; turn++) await setImmediate();
}

function messageOf({ text, messageChain = [] }: NativeDiagnostic): string {
  return [text, ...messageChain.map(messageOf)].join(" ");
}

function nativeOptions(options: ts.CompilerOptions): NativeOptions {
  const { configFile: _source, plugins: _editorOnly, newLine: _numberedDifferently, ...shared } = options;
  return shared as NativeOptions;
}
