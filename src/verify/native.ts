// Checks with TypeScript 7, which runs in a process of its own.
import { setImmediate } from "node:timers/promises";
import { type Program, type Snapshot, API } from "typescript/async";
import { createFileSystemLayer } from "typescript/fs";
import { ts } from "../compiler.js";
import { type Diagnostic, type Texts, type TypeChecker, type Unit, emitsDeclarations } from "./type-checker.js";

type NativeDiagnostic = Awaited<ReturnType<Program["getSemanticDiagnostics"]>>[number];
type NativeOptions = Parameters<API["createProgram"]>[1];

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

export class NativeChecker implements TypeChecker {
  private readonly units: readonly Unit[];
  private readonly original: (file: string) => string | undefined;
  private readonly base: Promise<Snapshot>;
  private latest: { snapshot: Snapshot; texts: Texts } | undefined;

  /** Starts the compiler's process, which then gets ready while this one parses. */
  static async launch(root: string): Promise<API> {
    const api = new API({ cwd: root });
    // A failure shows again in `start`.
    api.parseCommandLine([]).catch(() => undefined);
    await sendRequests();
    return api;
  }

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
    this.units = units;
    this.original = original;
    this.base = api.createSnapshot({
      fileSystem: createFileSystemLayer([...overrides]),
      createPrograms: units.map(({ roots, options }) => ({
        rootFiles: roots,
        compilerOptions: nativeOptions(options),
      })),
    });
    this.base.catch(() => undefined);
  }

  async before(unit: Unit, files: readonly string[]): Promise<Diagnostic[]> {
    return this.diagnose(await this.base, unit, files, new Map());
  }

  async after(unit: Unit, files: readonly string[], texts: Texts): Promise<Diagnostic[]> {
    if (this.latest?.texts !== texts) {
      const previous = this.latest;
      const changed = [...new Set([...texts.keys(), ...(previous?.texts.keys() ?? [])])].filter(
        (file) => texts.get(file) !== previous?.texts.get(file),
      );
      const layer = createFileSystemLayer(changed.map((file) => [file, texts.get(file) ?? this.original(file) ?? ""]));
      this.latest = {
        snapshot: await (previous?.snapshot ?? (await this.base)).update({ fileSystem: layer, ensurePrograms: true }),
        texts,
      };
      await previous?.snapshot.dispose();
    }
    return this.diagnose(this.latest.snapshot, unit, files, texts);
  }

  private async diagnose(
    snapshot: Snapshot,
    unit: Unit,
    wanted: readonly string[],
    texts: Texts,
  ): Promise<Diagnostic[]> {
    const id = (await this.base).operation.createdPrograms?.[this.units.indexOf(unit)]?.id;
    const program = id === undefined ? undefined : snapshot.getProgram(id);
    if (!program) throw new Error(`The native compiler has no program for ${unit.folder}`);
    const present = new Set<string>(await program.getSourceFileNames());
    const files = wanted.filter((file) => present.has(file));
    if (files.length === 0) return [];
    const edited = texts.size > 0 ? files.filter((file) => texts.has(file)) : files;
    const found = await Promise.all([
      program.getSyntacticDiagnostics(files),
      program.getSemanticDiagnostics(files),
      emitsDeclarations(unit.options) && edited.length > 0 ? program.getDeclarationDiagnostics(edited) : [],
    ]);
    return found
      .flat()
      .filter(({ category }) => category === (ts.DiagnosticCategory.Error as number))
      .map((diagnostic) => ({
        file: diagnostic.fileName ?? "",
        start: diagnostic.pos,
        end: diagnostic.end,
        code: diagnostic.code,
        message: messageOf(diagnostic),
      }));
  }
}

/** Lets pending requests out before synchronous work holds the event loop. */
async function sendRequests(): Promise<void> {
  for (let turn = 0; turn < 5; turn++) await setImmediate();
}

function messageOf({ text, messageChain = [] }: NativeDiagnostic): string {
  return [text, ...messageChain.map(messageOf)].join(" ");
}

function nativeOptions(options: ts.CompilerOptions): NativeOptions {
  const { configFile: _source, plugins: _editorOnly, newLine: _numberedDifferently, ...shared } = options;
  return shared as NativeOptions;
}
