// Decides which compiler checks which file: TypeScript 7, unless it would judge the file by other rules or has failed.
import { groupBy, once, unique } from "../collections.js";
import type { ts } from "../compiler.js";
import type { Warn } from "../errors.js";
import { readText } from "../files/encoding.js";
import { isDependency, isFile } from "../files/paths.js";
import { compilerAt, isOlderThan } from "../workspace/compiler-version.js";
import type { Workspace } from "../workspace/workspace.js";
import { ClassicChecker } from "./classic.js";
import { callsNamespace, isTranslatable, needsEs5Rules } from "./native-options.js";
import { NativeFailure, type NativeProcess, nativeFolder } from "./native-process.js";
import { type Originals, NativeChecker } from "./native.js";
import type { Texts, TypeChecker, Unit } from "./type-checker.js";

const HOST_LIBRARIES = ["dom", "dom.iterable", "dom.asynciterable", "webworker", "webworker.iterable"];

export class Compilers {
  private readonly classic: TypeChecker;
  private readonly native = new Map<Unit, NativeChecker>();
  private readonly untypedByInterop: () => ReadonlySet<string>;

  constructor(
    { loader }: Workspace,
    program: ts.Program,
    units: readonly Unit[],
    standIns: ReadonlyMap<string, string>,
    compiler: NativeProcess,
    private readonly warn: Warn,
  ) {
    const overrides = new Map(loader.overlay);
    for (const [file, { text, encoding }] of loader.texts) {
      if (loader.oversized.has(file)) overrides.set(file, "export {};");
      else if (encoding.name !== "utf8" || encoding.hasMark) overrides.set(file, text);
    }
    for (const [file, name] of standIns) overrides.set(name, program.getSourceFile(file)?.text ?? "");
    const originals: Originals = {
      textOf: (file) => overrides.get(file) ?? (isFile(file) ? readText(file).text : undefined),
      sizeOf: (file) => program.getSourceFile(file)?.text.length ?? 0,
    };
    this.classic = new ClassicChecker(overrides, loader.parsed);
    this.untypedByInterop = once(() => {
      const callers = program.getSourceFiles().filter((file) => !isDependency(file.fileName) && callsNamespace(file));
      const names = callers.map(({ fileName }) => fileName);
      return loader.dependentsOf(names, program);
    });

    const translatable = units.filter(({ options }) => isTranslatable(options));
    try {
      for (const [installed, group] of groupBy(translatable, olderCompilerOf)) {
        const checker = new NativeChecker(
          compiler,
          group,
          new Map([...overrides, ...hostLibrariesOf(installed)]),
          originals,
        );
        for (const unit of group) this.native.set(unit, checker);
      }
    } catch (error) {
      this.fallBack(error);
    }
  }

  async prepare(texts: Texts): Promise<void> {
    await Promise.all(unique(this.native.values()).map((checker) => checker.prepare(texts)));
  }

  checkerFor(unit: Unit, file: string, texts: Texts): TypeChecker {
    const { options } = unit;
    const isException =
      needsEs5Rules(options, texts.get(file) ?? "") ||
      (options.esModuleInterop === false && this.untypedByInterop().has(file));
    return (!isException && this.native.get(unit)) || this.classic;
  }

  /** Leaves everything to the other compiler from now on. An error that is not the native compiler's is thrown again. */
  fallBack(error: unknown): void {
    if (!(error instanceof NativeFailure)) throw error;
    this.native.clear();
    this.warn(`The native compiler could not be used, so verification is slower: ${error.message}`);
  }
}

function olderCompilerOf({ folder }: Unit): string | undefined {
  const compiler = compilerAt(folder);
  return isOlderThan(compiler, "6.0") ? compiler?.folder : undefined;
}

/** The browser's declarations differ from version to version, so the installed ones stand in for TypeScript 7's. */
function hostLibrariesOf(installed: string | undefined): [string, string][] {
  return HOST_LIBRARIES.map((name) => `lib.${name}.d.ts`)
    .filter((name) => installed && isFile(`${installed}/lib/${name}`))
    .map((name) => [`${nativeFolder()}/${name}`, readText(`${installed}/lib/${name}`).text]);
}
