// How a file spells the import of its package's copy. The evidence is imports that are loaded and lead to TypeScript
// source: a declaration file, an import of types and an import of real JavaScript work under rules of their own.
import path from "node:path";
import type { Analysis } from "../../analysis/semantics/analysis.js";
import { closureOf, firstOf, groupBy, memoize } from "../../collections.js";
import { ts } from "../../compiler.js";
import * as paths from "../../files/paths.js";
import { isComponentFile, isDeclarationFile, isTypeScript, withoutExtension } from "../../files/source-kinds.js";
import { sveltekit } from "../../frameworks/sveltekit.js";
import { isRelative } from "../../workspace/module-names.js";
import { withOverlay } from "../../workspace/overlay.js";
import { denoConfigAt } from "../../workspace/packages.js";
import type { Project } from "../../workspace/projects.js";
import { followsNode } from "./builds.js";
import type { ModuleGraph, ModuleImport } from "./module-graph.js";

type ImportEnding = "" | "js" | "ts";
type LocalImport = ModuleImport & { readonly source: ts.SourceFile };

export class Specifiers {
  /** The imports of TypeScript source in the file's own package. */
  readonly localImportsOf: (file: ts.SourceFile) => readonly LocalImport[] = memoize((file) => {
    const { homeOf } = this.analysis.workspace;
    const isLocal = (it: ModuleImport): it is LocalImport =>
      it.source !== undefined &&
      isTypeScript(it.source.fileName) &&
      homeOf(it.source.fileName) === homeOf(file.fileName);
    return this.graph.importsOf(file).filter(isLocal);
  });

  /** Tests are left out: their runner accepts spellings that the build may not. */
  private readonly usualImportsIn = memoize(({ fileNames }: Project) => {
    const { program, workspace } = this.analysis;
    const found = fileNames
      .filter((name) => !workspace.isTest(name) && !isDeclarationFile(name))
      .flatMap((name) => program.getSourceFile(name) ?? [])
      .flatMap((file) => this.localImportsOf(file).filter(({ isLoaded }) => isLoaded));
    return { all: found, endings: endingsByUse(found) };
  });

  constructor(
    private readonly analysis: Analysis,
    private readonly graph: ModuleGraph,
  ) {}

  of(file: ts.SourceFile, location: string): string {
    const project = this.analysis.workspace.loader.projectOf(file.fileName);
    const own = this.localImportsOf(file).filter(({ isLoaded }) => isLoaded);
    const usual = (): ImportEnding[] => this.usualImportsIn(project).endings;
    const isAllowed = (ending: ImportEnding): boolean => isAllowedEnding(ending, file, project, location);
    const ending =
      endingsByUse(own, usual).find(isAllowed) ?? usual().find(isAllowed) ?? this.unaided(file, project, location);
    const inner = withEnding(paths.relative(path.dirname(file.fileName), location), ending);
    const relative = inner.startsWith("../") ? inner : `./${inner}`;
    return this.aliased(file, project, location, relative) ?? relative;
  }

  /** An alias that the compiler knows may be unknown to what runs the file, so the file or its importers must use one. */
  private aliased(file: ts.SourceFile, project: Project, location: string, relative: string): string | undefined {
    const aliasesIn = (imports: readonly LocalImport[]): LocalImport[] =>
      imports.filter(({ name }) => !isRelative(name));
    const isRival = ({ name }: LocalImport): boolean => name.startsWith(relative.startsWith("../") ? "../" : "./");
    const own = this.localImportsOf(file);
    if (!this.usesAlias(file) && (own.some(isRival) || !this.isLoadedWithAliases(file))) return undefined;
    const voters = this.usesAlias(file) ? own : this.usualImportsIn(project).all;
    const examples = aliasesIn(voters);
    const rivals = voters.filter(isRival).length;
    // A project that writes `@/lib/a` mostly still writes `./b` for a file in the same folder.
    if (relative.startsWith("./") ? rivals > 0 : rivals > examples.length) return undefined;

    const host = withOverlay(ts.sys, new Map([[location, ""]]));
    const mode = file.impliedNodeFormat === ts.ModuleKind.ESNext ? file.impliedNodeFormat : undefined;
    const names = new Set(
      [...examples, ...aliasesIn(this.usualImportsIn(project).all)].map((example) => byAnalogy(example, location)),
    );
    return firstOf(names, (name) => {
      const found =
        name && ts.resolveModuleName(name, file.fileName, project.options, host, undefined, undefined, mode);
      return found && found.resolvedModule?.resolvedFileName === location ? name : undefined;
    });
  }

  private usesAlias(file: ts.SourceFile): boolean {
    return this.localImportsOf(file).some(({ name, isLoaded }) => isLoaded && !isRelative(name));
  }

  /** Whether every chain of imports that leads to the file passes one that uses an alias, or that a bundler must load. */
  private isLoadedWithAliases(file: ts.SourceFile): boolean {
    const knowsAliases = (at: ts.SourceFile): boolean =>
      this.usesAlias(at) || isComponentFile(at.fileName) || Boolean(sveltekit.entryFilesAnywhere?.test(at.fileName));
    const above = closureOf([file], (at) => (knowsAliases(at) ? [] : this.graph.loadersOf(at)));
    return (
      [...above].some(knowsAliases) && [...above].every((at) => knowsAliases(at) || this.graph.loadersOf(at).length > 0)
    );
  }

  /** The ending that the options point to, where no import shows one. */
  private unaided(file: ts.SourceFile, project: Project, location: string): ImportEnding {
    const { options, folder } = project;
    const { layout, packageOf } = this.analysis.workspace;
    const needsOne = !isAllowedEnding("", file, project, location);
    const isDeno = [folder, layout.root].some((at) => denoConfigAt(at) !== undefined);
    const isRunAsItIs = options.rewriteRelativeImportExtensions || isDeno || (needsOne && options.noEmit);
    if (isRunAsItIs && isAllowedEnding("ts", file, project, location)) return "ts";
    const emits = options.outDir && !options.noEmit && !options.emitDeclarationOnly;
    const emitsModules = emits && packageOf(file.fileName)?.manifest.type === "module";
    return needsOne || emitsModules ? "js" : "";
  }
}

function isAllowedEnding(ending: ImportEnding, file: ts.SourceFile, project: Project, location: string): boolean {
  const { options } = project;
  if (ending === "ts") return Boolean(options.allowImportingTsExtensions || options.rewriteRelativeImportExtensions);
  const isNodeModule = followsNode(project) && file.impliedNodeFormat === ts.ModuleKind.ESNext;
  return ending === "js" || (location.endsWith(".ts") && !isNodeModule);
}

const endingOf = (name: string): ImportEnding =>
  (/\.[cm]?([jt]s)x?$/.exec(name)?.[1] as ImportEnding | undefined) ?? "";

const withEnding = (file: string, ending: ImportEnding): string =>
  file.replace(/\.([cm]?)ts$/, ending && `.$1${ending}`);

/** The commonest first. A `#` name gets its ending from the manifest, and `.mjs` and `.cjs` leave no choice. */
function endingsByUse(imports: readonly LocalImport[], tieBreak = (): ImportEnding[] => []): ImportEnding[] {
  const telling = imports.filter(({ name }) => !name.startsWith("#") && !/\.[cm]js$/.test(name));
  return [...groupBy(telling, ({ name }) => endingOf(name))]
    .sort((a, b) => b[1].length - a[1].length || tieBreak().indexOf(a[0]) - tieBreak().indexOf(b[0]))
    .map(([ending]) => ending);
}

/** If `@/lib/names` is `src/lib/names.ts`, then `src/option-result.ts` may be `@/option-result`. */
function byAnalogy({ name, source }: LocalImport, location: string): string | undefined {
  const spelled = withoutExtension(name).split("/");
  const real = withoutExtension(source.fileName).split("/");
  if (real.at(-1) === "index" && spelled.at(-1) !== "index") real.pop();
  const holdsRuntime = (): boolean => paths.isWithin(real.join("/"), location);
  while (spelled.length > 1 && spelled.at(-1) === real.at(-1) && !holdsRuntime()) {
    spelled.pop();
    real.pop();
  }
  if (!holdsRuntime()) return undefined;
  return `${spelled.join("/")}/${withEnding(paths.relative(real.join("/"), location), endingOf(name))}`;
}
