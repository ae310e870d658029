// Where the copy that a file imports is, or goes.
import path from "node:path";
import type { Analysis } from "../../analysis/semantics/analysis.js";
import { firstOf, groupBy, memoize, once } from "../../collections.js";
import type { ts } from "../../compiler.js";
import * as paths from "../../files/paths.js";
import { fieldOf, readJsonc } from "../../files/settings-files.js";
import type { Framework } from "../../frameworks/framework.js";
import { FRAMEWORKS } from "../../frameworks/index.js";
import { declaredRange, readPackageLeniently } from "../../workspace/packages.js";
import type { Project } from "../../workspace/projects.js";
import { isIncluded, sourceRootOf } from "./builds.js";
import { sharedNameOf } from "./sharing.js";
import { DEFAULT_NAME, PLAIN_NAME } from "./text.js";

/** Folders in which tools take each file for a route, a function or a plugin. */
const SCANNED = /^(pages|routes|api|(edge-)?functions|middlewares?|plugins|layouts|commands|migrations|seed(er)?s)$/;

export interface RuntimePlace {
  readonly location: string;
  /** The module name, where the copy is another package's. */
  readonly sharedAs?: string;
}

export class Places {
  private readonly homeOf = (file: string): string => this.analysis.workspace.homeOf(file);
  private readonly sourcesByHome = once(() =>
    groupBy(
      this.analysis.index.files.filter((file) => !this.analysis.workspace.freezeOf(file)),
      ({ fileName }) => this.homeOf(fileName),
    ),
  );

  /** A relative import across packages would not survive their builds, so each has its own copy unless it can share. */
  private readonly placeIn = memoize((home: string): RuntimePlace => {
    const { requested } = this;
    if (requested && this.homeOf(requested) === home) return { location: requested };
    const own = this.usableCopies().find((file) => this.homeOf(file) === home);
    const offered = [requested, ...(own ? [] : this.usableCopies().filter((file) => this.isImportedIn(home, file)))];
    const shared = firstOf(offered, (location) => {
      const sharedAs = location && sharedNameOf(this.analysis.workspace, location, home);
      return sharedAs ? { location, sharedAs } : undefined;
    });
    return shared ?? { location: own ?? this.sameAsRequested(home) ?? this.newCopyIn(this.folderIn(home)) };
  });

  readonly of: (file: string) => RuntimePlace = memoize((file) => {
    const { loader } = this.analysis.workspace;
    const place = this.placeIn(this.homeOf(file));
    if (place.sharedAs || place.location === this.requested || !loader.isListed(file)) return place;
    return { location: this.withinBuild(loader.projectOf(file))(place.location) };
  });

  /** A project that emits cannot import from outside its root, unless it refers to a project that builds that place. */
  private readonly withinBuild = memoize((project: Project) =>
    memoize((location: string): string => {
      const root = sourceRootOf(project);
      if (!root || paths.isWithin(root, location)) return location;
      const isReferenced = this.analysis.workspace.layout.projects.some(
        (other) => project.references.includes(other.configFile ?? "") && isIncluded(other, location),
      );
      if (isReferenced) return location;
      // Tools that take each file in `api/` for a route pass over one whose name starts with an underscore.
      const mark = SCANNED.test(path.basename(root)) && root !== project.folder ? "_" : "";
      return this.usableCopies().find((file) => paths.isWithin(root, file)) ?? this.newCopyIn(root, mark);
    }),
  );

  constructor(
    private readonly analysis: Analysis,
    private readonly copies: () => readonly ts.SourceFile[],
    private readonly requested: string | undefined,
  ) {}

  /** The files that may be edited in the package of this one. */
  sourcesBeside(file: string): readonly ts.SourceFile[] {
    return this.sourcesByHome().get(this.homeOf(file)) ?? [];
  }

  private newCopyIn(folder: string, mark = ""): string {
    return `${folder}/${mark}${refusesHyphens(folder) ? PLAIN_NAME : DEFAULT_NAME}`;
  }

  private usableCopies(): string[] {
    const { layout } = this.analysis.workspace;
    const names = this.copies().map(({ fileName }) => fileName);
    return names.filter((file) => !layout.isInOtherRepository(file) && !layout.isGitIgnored(file));
  }

  private isImportedIn(home: string, file: string): boolean {
    const importers = this.analysis.workspace.loader.resolver.importers.get(file) ?? [];
    return importers.some((importer) => this.homeOf(importer) === home);
  }

  private sameAsRequested(home: string): string | undefined {
    if (!this.requested) return undefined;
    const location = paths.absolute(home, paths.relative(this.homeOf(this.requested), this.requested));
    const folder = paths.folderOf(location);
    const isFit = this.aboveScanned(home, folder) === folder && this.homeOf(location) === home && !isRefused(location);
    return isFit && !this.analysis.workspace.layout.isInOtherRepository(location) ? location : undefined;
  }

  private folderIn(home: string): string {
    const { loader, isTest } = this.analysis.workspace;
    const names = (this.sourcesByHome().get(home) ?? []).map(({ fileName }) => fileName);
    const listed = names.filter((file) => loader.isListed(file) && !isTest(file) && !/\.config\.\w+$/.test(file));
    const folders = (listed.length > 0 ? listed : names).map(paths.folderOf);
    const shared = this.frameworksOf(home).flatMap(({ sharedFolder }) =>
      sharedFolder ? `${home}/${sharedFolder}` : [],
    );
    if (folders.some((folder) => paths.isWithin(`${home}/src`, folder))) return shared[0] ?? `${home}/src`;
    return folders.length > 0 ? this.aboveScanned(home, paths.commonFolder(folders)) : home;
  }

  private frameworksOf(home: string): Framework[] {
    const owner = this.analysis.workspace.packageOf(`${home}/${DEFAULT_NAME}`);
    return FRAMEWORKS.filter(({ dependency }) => owner && dependency && declaredRange(owner, dependency) !== undefined);
  }

  /** The folder itself, or the parent of the outermost scanned folder around it. */
  private aboveScanned(home: string, folder: string): string {
    const patterns = this.frameworksOf(home).flatMap(({ scannedFolders }) => scannedFolders ?? []);
    const scanned = paths
      .ancestors(folder)
      .filter((at) => at !== home && paths.isWithin(home, at))
      .findLast((at) => [SCANNED, ...patterns].some((names) => names.test(path.basename(at))));
    return scanned ? paths.folderOf(scanned) : folder;
  }
}

/** Whether a framework owns this folder and takes only plain names in it, as Convex does with `convex/`. */
function refusesHyphens(folder: string): boolean {
  const isOwnedAt = (above: string, { dependency, plainNamesIn: owned }: Framework): boolean => {
    if (!owned) return false;
    const [settings, owner] = [`${above}/${owned.settings}`, readPackageLeniently(above)];
    if (!paths.isFile(settings) && !(owner && dependency && declaredRange(owner, dependency))) return false;
    const moved = paths.isFile(settings) ? fieldOf(readJsonc(settings), owned.key) : undefined;
    return paths.isWithin(paths.absolute(above, typeof moved === "string" ? moved : owned.folder), folder);
  };
  return FRAMEWORKS.some((framework) => paths.ancestors(folder).some((above) => isOwnedAt(above, framework)));
}

export const isRefused = (location: string): boolean =>
  /[^\w.]/.test(path.basename(location)) && refusesHyphens(paths.folderOf(location));

/** Beside the package's own copy of the runtime. Where that is another package's, beside the file. */
export function unwrapFileFor({ location, sharedAs }: RuntimePlace, file: ts.SourceFile): string {
  return `${path.posix.dirname(sharedAs ? file.fileName : location)}/unwrap.ts`;
}
