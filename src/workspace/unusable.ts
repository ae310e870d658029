// A tsconfig that cannot be used ends the run only where the run is about that project.
import { UserError } from "../errors.js";
import { isWithin } from "../files/paths.js";
import type { Layout, Warn } from "./layout.js";
import type { Project } from "./projects.js";
import { pathMatcher, type Selection } from "./scope.js";

/** The layout with only usable projects chosen. The others are still searched for callers. */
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
