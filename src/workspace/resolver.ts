import path from "node:path";
import { append, memoize, remember } from "../collections.js";
import { ts } from "../compiler.js";
import { absolute, folderOf, isDependency, isFile, isFolder, isWithin, realPath } from "../files/paths.js";
import { isComponentFile, isDeclarationFile, isJavaScript } from "../files/source-kinds.js";
import type { Layout } from "./layout.js";
import { isRelative, withoutRegistry } from "./module-names.js";
import { type Overlay, withOverlay } from "./overlay.js";
import { entryPoints, importMapAt, nearestPackage, type Package, packageNamedBy } from "./packages.js";
import type { Project } from "./projects.js";
import { sourceOfBuilt, sourceOfEntry } from "./sources-of-builds.js";

/** Resolves each import under its own project's options, and follows a sibling package to its source. */
export class Resolver {
  /** The imports that were followed to a source file, by importing file and then by module name. */
  readonly redirects = new Map<string, Map<string, string>>();
  /** Folders of sibling packages that are imported through a build with no known source. */
  readonly unmappedPackages = new Set<string>();
  /** Linked files: each path that the compiler reaches, with the real file behind it. */
  readonly links = new Map<string, string>();
  /** For each file of the user's, the files that import it. */
  readonly importers = new Map<string, string[]>();
  /** Module names that will lead to a file that this run may create. */
  readonly expected = new Map<string, string>();
  readonly packageAt: (folder: string) => Package | undefined = memoize(nearestPackage);

  /** Every project's cache, and the program, take their package.json files from this one. */
  readonly sharedCache: ts.ModuleResolutionCache = ts.createModuleResolutionCache("/", (file) => file);
  private readonly host: ts.ModuleResolutionHost;
  private readonly cacheOf = memoize(({ folder, options }: Project) =>
    ts.createModuleResolutionCache(folder, (file) => file, options, this.sharedCache.getPackageJsonInfoCache()),
  );
  private readonly optionsOf = memoize(({ options }: Project) => ({ ...options, allowJs: true }));
  private readonly loosened = memoize((project: Project): Project => ({
    ...project,
    options: { ...project.options, module: ts.ModuleKind.Preserve, moduleResolution: ts.ModuleResolutionKind.Bundler },
  }));
  private readonly importMapOf = memoize(importMapAt);
  private readonly realPathOf = memoize(realPath);

  constructor(
    private readonly layout: Layout,
    overlay: Overlay,
  ) {
    // Most lookups fail, and the same ones fail again for each folder and each project.
    const memoized = { fileExists: memoize(isFile), directoryExists: memoize(isFolder), realpath: this.realPathOf };
    this.host = withOverlay({ ...ts.sys, ...memoized }, overlay);
  }

  /** One name for each file, so that a file that is reached through a link is edited once. */
  canonical(file: string): string {
    const real = this.realPathOf(file);
    if (real !== file) this.links.set(file, real);
    return real;
  }

  formatOf(file: string, project: Project): ts.ResolutionMode {
    return ts.getImpliedNodeFormatForFile(file, this.sharedCache.getPackageJsonInfoCache(), this.host, project.options);
  }

  resolve(
    specifier: ts.StringLiteralLike,
    file: ts.SourceFile,
    project: Project,
  ): ts.ResolvedModuleWithFailedLookupLocations {
    const options = this.optionsOf(project);
    const mode = ts.getModeForUsageLocation(file, specifier, options);
    const [name, importer] = [specifier.text, file.fileName];
    const found = ts.resolveModuleName(name, importer, options, this.host, this.cacheOf(project), undefined, mode);
    if (isDependency(importer)) return found;

    const component = this.componentNamed(name, importer, project);
    if (component) {
      append(this.importers, component, importer);
      return { resolvedModule: { resolvedFileName: component, extension: ts.Extension.Ts } };
    }
    const resolved = found.resolvedModule?.resolvedFileName;
    const source = this.sourceBehind(name, resolved, importer);
    // A bundle is left unresolved: the names imported from it are then blocked, and its own code is not read.
    if (!source && resolved && this.isBundle(resolved)) return { resolvedModule: undefined };
    if (source) remember(this.redirects, importer, () => new Map<string, string>()).set(name, source);
    const own = source ?? (resolved && !isDependency(resolved) ? this.canonical(resolved) : undefined);
    if (!own) return found;
    append(this.importers, own, importer);
    const extension = source ? path.extname(source) : (found.resolvedModule?.extension ?? "");
    return { resolvedModule: { resolvedFileName: own, extension, isExternalLibraryImport: false } };
  }

  /** Resolves as a bundler or a test runner would, where an extension is optional. */
  resolveLoosely(name: string, importer: string, project: Project): string | undefined {
    const component = this.componentNamed(name, importer, project);
    if (component) return component;
    const loose = this.loosened(project);
    const found = ts.resolveModuleName(name, importer, loose.options, this.host, this.cacheOf(loose));
    const resolved = found.resolvedModule?.resolvedFileName;
    return this.sourceBehind(name, resolved, importer) ?? (resolved && this.canonical(resolved));
  }

  /** The compiler looks for `Card.d.vue.ts` where `./Card.vue` is imported, and is told that it is there if `Card.vue` is. */
  private componentNamed(name: string, importer: string, project: Project): string | undefined {
    if (!isComponentFile(name)) return undefined;
    const behind = (file: string): string => file.replace(/\.d\.(\w+)\.ts$/, ".$1");
    const fileExists = (file: string): boolean => this.host.fileExists(behind(file));
    const host = { ...this.host, fileExists, realpath: undefined };
    const found = ts.resolveModuleName(name, importer, this.loosened(project).options, host).resolvedModule;
    const file = found && this.canonical(behind(found.resolvedFileName));
    return file && isComponentFile(file) && !isDependency(file) ? file : undefined;
  }

  /** A build of the user's own code. A `.d.ts` counts only in the folder of an entry point: elsewhere it may be hand-written. */
  private isBundle(file: string): boolean {
    if (isDependency(file) || !this.layout.output.isBuilt(file)) return false;
    const folder = folderOf(file);
    const owner = this.packageAt(folder);
    if (!isDeclarationFile(file) || !owner) return isJavaScript(file);
    const offered = [...entryPoints(owner.manifest).values()].flat();
    return offered.some((entry) => absolute(owner.folder, path.dirname(entry)) === folder);
  }

  private sourceBehind(name: string, resolved: string | undefined, importer: string): string | undefined {
    const mapped = resolved || isRelative(name) ? undefined : this.importMapOf(path.dirname(importer))(name);
    if (mapped && path.isAbsolute(mapped)) return isFile(mapped) ? this.canonical(mapped) : undefined;
    return this.sourceOfModule(withoutRegistry(mapped ?? name), resolved, importer);
  }

  private sourceOfModule(name: string, resolved: string | undefined, importer: string): string | undefined {
    const expected = this.expected.get(name);
    if (expected && this.host.fileExists(expected)) return expected;
    if (resolved && !isDeclarationFile(resolved) && !isJavaScript(resolved)) return undefined;
    const sibling = packageNamedBy(name, this.layout.members);
    // pnpm copies an injected workspace package into a `file+...` folder.
    const isSiblings = sibling && (!resolved || resolved.includes("/.pnpm/file+") || !isDependency(resolved));
    if (isSiblings) {
      const subpath = `.${name.slice(sibling.manifest.name?.length)}`;
      const source =
        (resolved && sourceOfBuilt(resolved, sibling, this.layout)) ?? sourceOfEntry(sibling, subpath, this.layout);
      if (!source && !/\.(json|css|scss)$/.test(name)) this.unmappedPackages.add(sibling.folder);
      return source;
    }
    const built = resolved ?? (name.startsWith(".") ? absolute(path.dirname(importer), name) : undefined);
    if (!built || isDependency(built) || !isWithin(this.layout.root, built)) return undefined;
    const isInOutput = /\/(dist|lib|build|out)\//.test(built.slice(this.layout.root.length));
    const owner = isInOutput ? this.packageAt(folderOf(built)) : undefined;
    // A relative import that fails only for its missing extension stays the error it is.
    return resolved || isInOutput ? sourceOfBuilt(built, owner, this.layout) : undefined;
  }
}
