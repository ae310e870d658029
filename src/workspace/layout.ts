// Finds what there is to read: the workspace's root, its projects, and the files outside them.
import path from "node:path";
import { globSync } from "tinyglobby";
import { firstOf, unique } from "../collections.js";
import { UserError } from "../errors.js";
import { ignoredPaths } from "../files/git.js";
import * as paths from "../files/paths.js";
import { type Package, nearestPackage, workspaceMembers, workspaceRootOf } from "./packages.js";
import { type Project, defaultProject, readProject } from "./projects.js";

export interface Layout {
  readonly root: string;
  readonly members: readonly Package[];
  /** Every project under the root: any of them may hold callers. */
  readonly projects: readonly Project[];
  /** The projects whose declarations are converted when no path is given. */
  readonly chosen: readonly Project[];
  /** TypeScript and JavaScript that no tsconfig lists. */
  readonly looseFiles: readonly string[];
  /** Components and templates, which can call code but which the compiler cannot read. */
  readonly templateFiles: readonly string[];
  isGitIgnored(file: string): boolean;
}

export type Warn = (message: string) => void;

const CODE = "**/*.{ts,tsx,mts,cts,js,jsx,mjs,cjs,vue,svelte,astro,mdx,html}";
const NEVER_SOURCE = "**/{node_modules,.git,.yarn,.next,.nuxt,.svelte-kit,.output,.turbo,.cache,.unnull-write}/**";
const USUAL_OUTPUT = ["dist", "build", "out", "coverage"];

export function discoverLayout(cwd: string, requested: readonly string[], warn: Warn): Layout {
  const named = requested.length > 0 ? requested.map((file) => configNamed(cwd, file)) : nearestConfig(cwd);
  const starts = named.length > 0 ? named.map((file) => paths.absolute(path.dirname(file))) : [cwd];
  const known = new Map<string, Project>();
  for (const file of named) readWithReferences(file, known);
  const folders = [...starts, ...[...known.values()].map(({ folder }) => folder)];
  const root = paths.commonFolder(folders.filter((folder) => !paths.isDependency(folder)).map(rootAbove));

  const ignored = new Set(ignoredPaths(root));
  const isGitIgnored = (file: string): boolean =>
    ignored.size > 0 && paths.ancestors(file).some((at) => ignored.has(at));
  const listed = globSync([CODE, "**/tsconfig.json"], {
    cwd: root,
    dot: true,
    ignore: [NEVER_SOURCE],
    followSymbolicLinks: false,
  })
    .map((file) => paths.absolute(root, file))
    .filter((file) => !isGitIgnored(file))
    .sort();
  const members = workspaceMembers(root);
  const isOurs = (folder: string): boolean => {
    const owner = nearestPackage(folder)?.folder;
    const isMember = !owner || !paths.isWithin(root, owner) || members.some((member) => member.folder === owner);
    return (isMember || named.length === 0) && starts.some((start) => paths.isWithin(start, folder));
  };

  const referenced = [...known.values()];
  for (const file of listed.filter((name) => name.endsWith("/tsconfig.json"))) {
    try {
      readWithReferences(file, known);
    } catch (error) {
      if (!(error instanceof UserError) || isOurs(paths.absolute(path.dirname(file)))) throw error;
      warn(`${error.message} Its files are read with default options.`);
    }
  }
  const projects = [...known.values()];
  // A solution has no files of its own: choosing it means choosing what it refers to.
  const isSolution = named.every((file) => known.get(file)?.fileNames.length === 0);
  const isUnderStart = ({ folder }: Project): boolean => starts.some((start) => paths.isWithin(start, folder));
  const chosen = projects.filter((project) =>
    referenced.includes(project)
      ? isSolution || isUnderStart(project)
      : requested.length === 0 && isOurs(project.folder),
  );

  const unlisted = withoutBuildOutput(listed, projects, members);
  const scripts = unlisted.filter((file) => paths.isTypeScript(file) || paths.isJavaScript(file));
  if (chosen.length === 0) {
    const project = defaultProject(
      cwd,
      scripts.filter((file) => paths.isTypeScript(file) && paths.isWithin(cwd, file)),
    );
    if (project.fileNames.length === 0) {
      throw new UserError(`Found no tsconfig.json and no TypeScript files in ${cwd}. Name a project with --project.`);
    }
    warn("Found no tsconfig.json: using strict checks, the latest syntax and bundler resolution.");
    projects.push(project);
    chosen.push(project);
  }
  const referencedPackages = projects.flatMap(({ references }) =>
    references.flatMap((file) => nearestPackage(paths.absolute(path.dirname(file))) ?? []),
  );
  const inProjects = new Set(projects.flatMap(({ fileNames }) => fileNames));
  return {
    root,
    members: [
      ...members,
      ...referencedPackages.filter(({ folder }) => !members.some((member) => member.folder === folder)),
    ],
    projects,
    chosen,
    looseFiles: scripts.filter((file) => !inProjects.has(file) && !paths.isDeclarationFile(file)),
    templateFiles: unlisted.filter((file) => /\.(vue|svelte|astro|mdx|html)$/.test(file)),
    isGitIgnored,
  };
}

function configNamed(cwd: string, given: string): string {
  const location = paths.absolute(cwd, given);
  const file = paths.isFolder(location) ? `${location}/tsconfig.json` : location;
  if (!paths.isFile(file)) throw new UserError(`The tsconfig ${file} does not exist.`);
  return paths.realPath(file);
}

function nearestConfig(cwd: string): string[] {
  const limit = workspaceRootOf(nearestPackage(cwd)?.folder ?? "/");
  const candidates = paths.ancestors(cwd).filter((folder) => paths.isWithin(limit, folder));
  return candidates
    .map((folder) => paths.absolute(folder, "tsconfig.json"))
    .filter(paths.isFile)
    .slice(0, 1);
}

function readWithReferences(configFile: string, known: Map<string, Project>): void {
  if (known.has(configFile)) return;
  const project = readProject(configFile);
  known.set(configFile, project);
  for (const reference of project.references) {
    if (!paths.isFile(reference)) throw new UserError(`${configFile} refers to ${reference}, which does not exist.`);
    readWithReferences(reference, known);
  }
}

/** The root of the workspace, solution or package that a folder belongs to. */
function rootAbove(folder: string): string {
  const root = workspaceRootOf(nearestPackage(folder)?.folder ?? folder);
  const solution = firstOf(paths.ancestors(root).slice(1).reverse(), (above) => {
    if (!paths.isFile(`${above}/tsconfig.json`)) return undefined;
    try {
      const { references } = readProject(`${above}/tsconfig.json`);
      return references.some((reference) => paths.isWithin(root, reference)) ? above : undefined;
    } catch {
      // A broken tsconfig above the workspace is somebody else's.
      return undefined;
    }
  });
  return solution ?? root;
}

/** Compiled copies name every function, but nobody calls through them. */
function withoutBuildOutput(
  files: readonly string[],
  projects: readonly Project[],
  members: readonly Package[],
): string[] {
  const sources = projects.flatMap(({ fileNames }) => fileNames.filter((file) => !paths.isDeclarationFile(file)));
  const outputs = unique([
    ...projects.flatMap(({ options }) => [options.outDir ?? [], options.declarationDir ?? []].flat()),
    ...[...projects, ...members].flatMap(({ folder }) => USUAL_OUTPUT.map((name) => `${folder}/${name}`)),
  ]).filter((folder) => paths.isFolder(folder) && !sources.some((file) => paths.isWithin(folder, file)));
  const compiled = new Set(sources.filter(paths.isTypeScript).map(paths.withoutExtension));
  const isOutput = (file: string): boolean =>
    outputs.some((folder) => paths.isWithin(folder, file)) ||
    (paths.isJavaScript(file) && compiled.has(paths.withoutExtension(file)));
  return files.filter((file) => !isOutput(file));
}
