// Which parts of a workspace lead to which, told from the text of their files without parsing any. Manifests are not
// trusted to be complete: imports, aliases, globs, paths in settings and shared globals all count, and so does a string that may be one.
import { isBuiltin } from "node:module";
import path from "node:path";
import { groupBy, memoize, remember, unique } from "../../collections.js";
import { ts } from "../../compiler.js";
import { readText } from "../../files/encoding.js";
import * as paths from "../../files/paths.js";
import { withoutExtension } from "../../files/source-kinds.js";
import { isRelative, moduleNamesIn, packageNameOf } from "../module-names.js";
import { declaredRange } from "../packages.js";
import { filesOfTypes, ProgramLoader } from "../program.js";
import type { Project } from "../projects.js";
import type { Workspace } from "../workspace.js";
import { Mentions } from "./mentions.js";
import { type Part, type Parts, TOP } from "./parts.js";

const COMPUTED_IMPORT = /(?<![\w$.#])(?:import|require)\(\s*(?:[\w$]|`\$|\/\*[^]{0,200}?\*\/\s*[\w$])/;
/** What an alias and its definition have in common: `shared` for `@shared/a` and `^@shared/(.*)`, `@` for `@/a`. */
const WORD = /\w+|[@~#$](?!\w)/g;
const MODULE = /^(?:import|export)\b/m;
const AUGMENTATION = /\bdeclare\s+(?:global|module)\b/;
/** JSON that lists paths or packages, or is this large, is data and configures nothing. */
const LISTING = /\/(package-lock|npm-shrinkwrap|unnull-baseline)\.json$/;
const LARGEST_SETTINGS = 500_000;

export class Links {
  /** For each part, the parts that it leads to. */
  readonly from = new Map<Part, Set<Part>>();
  /** Parts that import modules by a computed name, and so may lead anywhere. */
  readonly open = new Set<Part>();
  /** A loader of its own, because a name that only looks like an import must leave no trace in the run's. */
  private readonly loader: ProgramLoader;
  private readonly mentions: Mentions;
  private readonly files: Set<string>;
  private readonly stems: ReadonlySet<string>;
  private readonly withGlobals = new Set<string>();
  private readonly followed = new Map<Project, Set<string>>();
  /** Module names that nothing resolves, by their first word. A bundler or a test runner may have them as aliases. */
  private readonly unknown = new Map<Part, Set<string>>();
  /** Settings such as `paths`, which point at other parts. They link only a part that imports one of their aliases. */
  private readonly aliasing: { part: Part; words: ReadonlySet<string>; targets: readonly Part[] }[] = [];

  constructor(
    private readonly parts: Parts,
    private readonly workspace: Workspace,
  ) {
    const { layout } = workspace;
    this.loader = new ProgramLoader(layout);
    this.mentions = new Mentions(parts, layout);
    this.files = new Set([
      ...this.loader.listedFiles.filter((file) => !paths.isDependency(file)),
      ...layout.looseFiles,
      ...layout.templateFiles,
      ...layout.looseDeclarations(),
    ]);
    this.stems = new Set([...this.files].map(withoutExtension));

    for (const file of this.files) this.scanCode(file);
    for (const file of layout.settingsFiles) {
      const text = LISTING.test(file) ? undefined : ts.sys.readFile(file);
      if (text && text.length < LARGEST_SETTINGS) this.noteMentions(file, text);
    }
    for (const project of layout.projects) this.linkThrough(project);
    for (const [part, aliases] of this.unknown) {
      for (const { part: home, words, targets } of this.aliasing)
        if ((home === TOP || home === part) && [...aliases].some((alias) => words.has(alias))) this.link(part, targets);
    }
  }

  private link(part: Part, targets: Iterable<Part>): void {
    const known = remember(this.from, part, () => new Set<Part>());
    for (const target of targets) known.add(target);
  }

  private scanCode(file: string): void {
    if (!paths.isFile(file)) return;
    const { text } = readText(file);
    const part = this.parts.of(file);
    if (COMPUTED_IMPORT.test(text)) this.open.add(part);
    if (!MODULE.test(text) || AUGMENTATION.test(text)) this.withGlobals.add(file);
    for (const name of moduleNamesIn(text)) this.follow(name, file, part);
    this.noteMentions(file, text);
  }

  private noteMentions(file: string, text: string): void {
    const part = this.parts.of(file);
    const targets = this.mentions.in(file, text);
    if (part === TOP || /\/tsconfig[^/]*\.json$/.test(file))
      this.aliasing.push({ part, words: new Set(text.match(WORD)), targets });
    else this.link(part, targets);
    // A file in the root that is no config may be a script, which really uses what it names.
    if (part === TOP && this.files.has(file) && !/\/\.[^/]*$|[.-](config|workspace)\.[^/]*$/.test(file))
      this.link(part, targets);
  }

  private follow(name: string, file: string, part: Part): void {
    if (isBuiltin(name)) return;
    const project = this.loader.projectOf(file);
    const location = isRelative(name) ? paths.absolute(path.dirname(file), name) : undefined;
    const followed = remember(this.followed, project, () => new Set<string>());
    const key = `${part} ${location ?? name}`;
    if (followed.has(key)) return;
    followed.add(key);

    const stem = location && [withoutExtension(location), `${location}/index`].find((at) => this.stems.has(at));
    const resolved = stem ?? this.loader.resolver.resolveLoosely(name, file, project);
    this.link(part, this.mentions.of(name, file));
    if (resolved && !paths.isDependency(resolved)) {
      this.link(part, [this.parts.of(resolved)]);
      // The import may lead to a file that no list has, such as a generated one, whose own imports count too.
      if (!stem && !this.workspace.layout.output.isInOutputFolder(resolved)) this.files.add(resolved);
    } else if (!resolved && !location && !this.isDeclared(packageNameOf(name), file)) {
      remember(this.unknown, part, () => new Set<string>()).add(name.match(WORD)?.[0] ?? name);
    }
  }

  private isDeclared(name: string, file: string): boolean {
    const { layout, packageOf } = this.workspace;
    const owners = [packageOf(file), packageOf(`${layout.root}/package.json`)];
    return (
      layout.members.some(({ manifest }) => manifest.name === name) ||
      owners.some((owner) => owner && declaredRange(owner, name))
    );
  }

  /** The files of a project see each other's globals, and whatever its options bring in, with no import. */
  private linkThrough(project: Project): void {
    const { fileNames, options, references } = project;
    const real = memoize((file: string) => this.loader.resolver.canonical(file));
    const byPart = groupBy(fileNames, (file) => this.parts.of(file));
    const shared = [
      ...fileNames.filter((file) => real(file) !== file || this.withGlobals.has(file)).map(real),
      ...[options.rootDirs ?? [], options.typeRoots ?? []].flat().map((at) => `${at}/_`),
      ...filesOfTypes(project, options.types ?? []),
      ...references,
    ].filter((file) => !paths.isDependency(file));
    const targets = unique(shared.map(this.parts.of));
    for (const part of byPart.keys()) this.link(part, targets);
  }
}
