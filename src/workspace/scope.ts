import fs from "node:fs";
import picomatch from "picomatch";
import { UserError } from "../errors.js";
import { absolute, folderOf, isFile, isWithin, realPath, relative, withSlashes } from "../files/paths.js";
import type { Layout } from "./layout.js";
import type { ProgramLoader } from "./program.js";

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

function selectedBy(
  { cwd, paths, projects }: Selection,
  layout: Layout,
  loader: ProgramLoader,
): (file: string) => boolean {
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
    const reached = new Set([file]);
    for (const name of reached) {
      if (listed.has(name) && (homeOf(name) === homeOf(file) || isBelowStart)) return true;
      for (const importer of loader.isListed(name) ? [] : (loader.resolver.importers.get(name) ?? []))
        reached.add(importer);
    }
    // A deleted file is in no project, so its folder decides.
    return !isFile(file) && layout.chosen.some(({ folder }) => isWithin(folder, file));
  };
}
