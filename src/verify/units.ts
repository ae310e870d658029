// Analysis reads all projects as one. Verification takes them apart again, each under its own options.
import { groupBy, unique } from "../collections.js";
import type { ts } from "../compiler.js";
import { absolute, isTypeScript } from "../files/paths.js";
import type { Project } from "../workspace/projects.js";
import { type Workspace, isOwnCode } from "../workspace/workspace.js";
import type { Unit } from "./type-checker.js";

export function unitsOf({ layout, loader }: Workspace, program: ts.Program): Unit[] {
  const linked = new Set(loader.resolver.links.values());
  const unlisted = program
    .getSourceFiles()
    .filter((file) => isOwnCode(file) && isTypeScript(file.fileName) && !loader.isListed(file.fileName))
    .map(({ fileName }) => fileName);
  const isLoose = new Set(layout.looseFiles);
  const extras = groupBy(unlisted, (file) => loader.projectOf(file));
  // A sibling package is checked through its source, because its build does not have the edits.
  const siblings = Object.fromEntries(
    [...loader.resolver.redirects.values()]
      .flatMap((names) => [...names])
      .filter(([name]) => !name.startsWith("."))
      .map(([name, source]) => [name, [source]]),
  );

  return layout.projects.flatMap((project) => {
    const options = optionsOf(project, siblings);
    const extra = extras.get(project) ?? [];
    const outside = extra.filter((file) => isLoose.has(file) && !linked.has(file));
    const declarations = project.fileNames.filter((file) => /\.d\.[cm]?ts$/.test(file));
    return [
      {
        folder: project.folder,
        options,
        roots: unique([...project.fileNames, ...extra.filter((file) => !outside.includes(file))]),
      },
      {
        folder: project.folder,
        options: { ...options, types: ["*"] },
        roots: outside.length > 0 ? [...outside, ...declarations] : [],
      },
    ].filter(({ roots }) => roots.length > 0);
  });
}

function optionsOf({ options, folder }: Project, siblings: Record<string, string[]>): ts.CompilerOptions {
  const base = options.baseUrl ?? (typeof options["pathsBasePath"] === "string" ? options["pathsBasePath"] : folder);
  const own = Object.entries(options.paths ?? {}).map(([name, targets]) => [
    name,
    targets.map((target) => absolute(base, target)),
  ]);
  const paths = { ...Object.fromEntries(own), ...siblings };
  return {
    ...options,
    paths: Object.keys(paths).length > 0 ? paths : undefined,
    declaration: options.declaration || options.composite,
    composite: undefined,
    incremental: undefined,
    tsBuildInfoFile: undefined,
    rootDir: undefined,
    outDir: undefined,
    declarationDir: undefined,
  };
}
