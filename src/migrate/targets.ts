import type { TargetName } from "../choices.js";
import { memoize } from "../collections.js";
import type { Warn } from "../errors.js";
import { requireResolvable, targetFor } from "../targets/choose.js";
import type { Target } from "../targets/target.js";
import type { Project } from "../workspace/projects.js";
import type { Workspace } from "../workspace/workspace.js";

/** The folders of the projects whose declarations are converted. */
export function homesOf(workspace: Workspace): string[] {
  return projectsInScope(workspace).map(({ folder }) => folder);
}

function projectsInScope({ layout, loader, isInScope }: Workspace): Project[] {
  return layout.chosen.filter(({ fileNames }) => fileNames.some((file) => isInScope(loader.resolver.canonical(file))));
}

/** Each file's target. A library that a chosen project lacks is refused at once. */
export function targetsOf(workspace: Workspace, name: TargetName, warn: Warn): (file: string) => Target {
  const targetAt = memoize((folder: string) => {
    const target = targetFor(name, folder);
    const isCommonJs = workspace.packageOf(`${folder}/index.ts`)?.manifest.type !== "module";
    if (target.isEsmOnly && isCommonJs)
      warn(
        `${name} is an ES module only, and ${folder} is not "type": "module". It needs a bundler, or a Node.js that can require ES modules.`,
      );
    return target;
  });
  const homes = homesOf(workspace);
  homes.forEach(targetAt);
  for (const project of projectsInScope(workspace)) requireResolvable(name, project, warn);
  return (file) =>
    targetAt(workspace.isInScope(file) ? workspace.loader.projectOf(file).folder : (homes[0] ?? workspace.layout.root));
}
