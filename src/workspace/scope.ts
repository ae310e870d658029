import fs from "node:fs";
import picomatch from "picomatch";
import { closureOf } from "../collections.js";
import { UserError, type Warn } from "../errors.js";
import { absolute, folderOf, isFile, isWithin, realPath, relative, withSlashes } from "../files/paths.js";
import type { Layout } from "./layout.js";
import type { ProgramLoader } from "./program.js";
import type { Project } from "./projects.js";

export interface Selection {
  readonly cwd: string;
  readonly paths: readonly string[];
  readonly projects: readonly string[];
  /** Globs from the config file, relative to `ignoreBase`. */
  readonly ignore: readonly string[];
  readonly ignoreBase: string;
}

/** Whether a file is named by one of the paths, each a file, a folder or a glob. */
export function pathMatcher(base: string, patterns: readonly string[]): (file: string) => boolean {
  const matchers = patterns.map((pattern) => {
    const literal = absolute(base, pattern);
    // Route folders such as `[id]` and `(shop)` look like globs, so a path that exists is taken as written.
    if (fs.existsSync(literal)) {
      const real = realPath(literal);
      return (file: string) => isWithin(real, file);
    }
    const glob = withSlashes(pattern).replace(/^\.\//, "").replace(/\/$/, "");
    const matches = picomatch([glob, `${glob}/**`], { dot: true });
    return (file: string) => matches(relative(base, file)) || matches(file);
  });
  return (file) => matchers.some((matches) => matches(file));
}

/** Whether a file's own declarations are looked at. */
export function scopeOf(selection: Selection, layout: Layout, loader: ProgramLoader): (file: string) => boolean {
  const isSelected = selectedBy(selection, layout, loader);
  const isAllUsable = layout.projects.every(({ problem }) => !problem);
  return (file) => isSelected(file) && layout.seesCallersOf(file) && (isAllUsable || !loader.projectOf(file).problem);
}

function selectedBy(selection: Selection, layout: Layout, loader: ProgramLoader): (file: string) => boolean {
  const { cwd, paths, projects } = selection;
  const known = [...loader.listedFiles, ...layout.looseFiles];
  const unmatched = paths.find((pattern) => !known.some(pathMatcher(cwd, [pattern])));
  if (unmatched !== undefined) throw new UserError(`The path ${unmatched} matches no source file of the project.`);
  if (paths.length > 0) return pathMatcher(cwd, paths);

  const listed = new Set(
    layout.chosen.flatMap(({ fileNames }) => fileNames.map((file) => loader.resolver.canonical(file))),
  );
  if (listed.size === 0) throw new UserError(`${layout.chosen[0]?.configFile} lists no source files.`);
  const homeOf = (file: string): string | undefined => loader.resolver.packageAt(folderOf(file))?.folder;
  // A file that no tsconfig lists belongs to a project that imports it, unless it is a sibling package's that the run
  // is not about. Its importers are known once the program is loaded.
  return (file) => {
    const isBelowStart = projects.length === 0 && isWithin(cwd, file);
    const importersOf = (at: string): string[] =>
      loader.isListed(at) ? [] : (loader.resolver.importers.get(at) ?? []);
    const isOwner = (at: string): boolean => listed.has(at) && (homeOf(at) === homeOf(file) || isBelowStart);
    if ([...closureOf([file], importersOf)].some(isOwner)) return true;
    // A deleted file is in no project, so its folder decides.
    return !isFile(file) && layout.chosen.some(({ folder }) => isWithin(folder, file));
  };
}

/**
 * The layout with only usable projects chosen. A tsconfig that cannot be used ends the run only where the run is about
 * that project, whose files are otherwise still searched for callers.
 */
export function withoutUnusable(layout: Layout, { cwd, paths, projects }: Selection, warn: Warn): Layout {
  if (!layout.projects.some(({ problem }) => problem)) return layout;
  const isNamed = pathMatcher(cwd, paths);
  const filesOf = ({ fileNames, folder }: Project): readonly string[] =>
    fileNames.length > 0 ? fileNames : layout.looseFiles.filter((file) => isWithin(folder, file));
  const isWanted = (project: Project): boolean =>
    paths.length > 0 ? filesOf(project).some(isNamed) : layout.chosen.includes(project);
  const wanted = layout.projects.filter(isWanted);
  const isRequested = pathMatcher(cwd, projects);

  for (const project of layout.projects) {
    const { problem, configFile = "", folder, fileNames } = project;
    if (!problem) continue;
    const isStart = fileNames.length > 0 && (projects.length > 0 ? isRequested(configFile) : isWithin(folder, cwd));
    const hasSibling = wanted.some((other) => !other.problem && other.fileNames.length > 0);
    if (wanted.includes(project) && (isStart || !problem.isPending || !hasSibling))
      throw new UserError(problem.message);
    const consequence = "That project is searched for callers, and is neither converted nor checked.";
    warn(fileNames.length > 0 ? `${problem.message} ${consequence}` : problem.message);
  }
  return { ...layout, chosen: layout.chosen.filter(({ problem }) => !problem) };
}
