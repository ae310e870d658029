// One program holds every project, so that a symbol is the same symbol in all the packages that use it.
import { closureOf, memoize, remember, unique } from "../collections.js";
import { moduleDetectorFor, ts } from "../compiler.js";
import { type DecodedText, PLAIN_UTF8, readText } from "../files/encoding.js";
import { isDependency, isFile, isWithin } from "../files/paths.js";
import { writtenTextOf } from "../vocabulary/component.js";
import type { Layout } from "./layout.js";
import type { Overlay } from "./overlay.js";
import { baseHost, isReadAlike, markReading, parseWithinLimits, settingsOf } from "./parser.js";
import { defaultProject, type Project } from "./projects.js";
import { Resolver } from "./resolver.js";

export class ProgramLoader {
  readonly resolver: Resolver;
  /** The user's files, as they were read. */
  readonly texts = new Map<string, DecodedText>();
  /** Files past a limit, with the limit. They enter the program empty. */
  readonly oversized = new Map<string, string>();
  /** The trees of the user's files. Another program may take one only if it `isReadAlike`. */
  readonly parsed = new Map<string, ts.SourceFile>();
  private readonly owners = new Map<string, Project>();
  private readonly deepestFirst: readonly Project[];
  private readonly main: Project;
  private readonly detectorOf = memoize(({ options }: Project) => moduleDetectorFor(options));

  constructor(
    private readonly layout: Layout,
    readonly overlay: Overlay = new Map(),
  ) {
    this.resolver = new Resolver(layout, overlay);
    const bySize = layout.chosen.toSorted((a, b) => b.fileNames.length - a.fileNames.length);
    this.main = bySize[0] ?? defaultProject(layout.root, []);
    this.deepestFirst = layout.projects.toSorted((a, b) => b.folder.length - a.folder.length);
    // Where two projects list a file, the one nearest to it owns it.
    for (const project of this.deepestFirst) {
      for (const file of project.fileNames) remember(this.owners, this.resolver.canonical(file), () => project);
    }
  }

  /** A loader that reads the overlay in place of the disk. It shares every other file with this one. */
  withTexts(overlay: Overlay, layout: Layout = this.layout): ProgramLoader {
    const loader = new ProgramLoader(layout, overlay);
    for (const [file, limit] of this.oversized) loader.oversized.set(file, limit);
    for (const [file, read] of this.texts) loader.texts.set(file, read);
    for (const [file, source] of this.parsed)
      if (!overlay.has(file) || overlay.get(file) === writtenTextOf(source)) loader.parsed.set(file, source);
    for (const [file, text] of overlay) loader.texts.set(file, { text, encoding: PLAIN_UTF8 });
    return loader;
  }

  get listedFiles(): string[] {
    return [...this.owners.keys()];
  }

  isListed(file: string): boolean {
    return this.owners.has(file);
  }

  /** The project that lists the file, or else the nearest one. */
  projectOf(file: string): Project {
    const owner = this.owners.get(file);
    if (owner || isDependency(file)) return owner ?? this.main;
    const around = this.deepestFirst.find(({ folder, fileNames }) => fileNames.length > 0 && isWithin(folder, file));
    return around ?? this.main;
  }

  /** `replaced` stands in for what is on disk. Files that were parsed for an earlier program are shared with it. */
  load(roots: readonly string[], replaced: ReadonlyMap<string, string> = new Map()): ts.Program {
    const projects = unique(roots.map((file) => this.projectOf(file)));
    const options = this.mergedOptions(projects);
    const host = baseHost(options, this.main.folder);
    const readDependency = host.getSourceFile;
    host.getCurrentDirectory = () => this.layout.root;
    host.getModuleResolutionCache = () => this.resolver.sharedCache;
    host.getSourceFile = (file, version) => {
      const text = replaced.get(file);
      if (text === undefined && isDependency(file)) return readDependency(file, version);
      const project = this.projectOf(file);
      const settings: ts.CreateSourceFileOptions = {
        ...settingsOf(version),
        impliedNodeFormat: this.resolver.formatOf(file, project),
        setExternalModuleIndicator: this.detectorOf(project),
      };
      const parse = (source: string): ts.SourceFile =>
        markReading(this.parse(file, source, settings), settings, options, project.options);
      if (text !== undefined) return parse(text);
      const known = this.parsed.get(file);
      if (known && isReadAlike(known, settings, options, project.options)) return known;
      if (!this.texts.has(file) && !isFile(file)) return undefined;
      const parsed = parse(remember(this.texts, file, () => readText(file)).text);
      this.parsed.set(file, parsed);
      return parsed;
    };
    host.resolveModuleNameLiterals = (specifiers, _name, _reference, _options, file) => {
      const project = this.projectOf(file.fileName);
      return specifiers.map((specifier) => this.resolver.resolve(specifier, file, project));
    };
    return ts.createProgram({ rootNames: unique([...roots, ...projects.flatMap(globalTypesOf)]), options, host });
  }

  /** The files themselves, and those whose types can depend on them. */
  dependentsOf(files: Iterable<string>, program: ts.Program): Set<string> {
    const found = closureOf(files, (file) => this.resolver.importers.get(file) ?? []);
    const sources = [...found].flatMap((file) => program.getSourceFile(file) ?? []);
    return sources.some(declaresGlobals) ? new Set([...found, ...this.texts.keys()]) : found;
  }

  private parse(file: string, text: string, settings: ts.CreateSourceFileOptions): ts.SourceFile {
    const parsed = parseWithinLimits(file, text, settings);
    if (typeof parsed !== "string") return parsed;
    this.oversized.set(file, parsed);
    return ts.createSourceFile(file, "export {};", settings);
  }

  private mergedOptions(projects: readonly Project[]): ts.CompilerOptions {
    const all = unique([this.main, ...projects]).map(({ options }) => options);
    return {
      ...this.main.options,
      lib: unique(all.flatMap((options) => options.lib ?? [ts.getDefaultLibFileName(options)])),
      jsx: all.find((options) => options.jsx !== undefined)?.jsx ?? ts.JsxEmit.Preserve,
      noUncheckedIndexedAccess: all.every((options) => options.noUncheckedIndexedAccess),
      // The most lenient reading of imports, so that each project's own spelling has a type.
      esModuleInterop: all.every((options) => options.esModuleInterop !== false),
      allowSyntheticDefaultImports: true,
      strictNullChecks: true,
      allowJs: true,
      allowNonTsExtensions: true,
      checkJs: false,
      types: [],
      noEmit: true,
    };
  }
}

function globalTypesOf(project: Project): string[] {
  return filesOfTypes(project, ts.getAutomaticTypeDirectiveNames(project.options, ts.sys));
}

/** The files behind names such as `node` in the `types` option. */
export function filesOfTypes({ options, folder }: Project, names: readonly string[]): string[] {
  const found = names.map((name) => ts.resolveTypeReferenceDirective(name, `${folder}/__types__.ts`, options, ts.sys));
  return found.flatMap((it) => it.resolvedTypeReferenceDirective?.resolvedFileName ?? []);
}

function declaresGlobals(file: ts.SourceFile): boolean {
  const isAugmentation = (node: ts.Node): boolean =>
    ts.isModuleDeclaration(node) &&
    (ts.isStringLiteral(node.name) || (node.flags & ts.NodeFlags.GlobalAugmentation) !== 0);
  return !ts.isExternalModule(file) || file.statements.some(isAugmentation);
}
