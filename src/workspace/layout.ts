// Finds what there is to read: the workspace's root, its projects, and the files outside them.
import path from "node:path";
import { memoize, once, unique, uniqueBy } from "../collections.js";
import { UserError, type Warn } from "../errors.js";
import { readText } from "../files/encoding.js";
import { checkoutAround, ignoredPaths } from "../files/git.js";
import * as paths from "../files/paths.js";
import {
  isCodeFile,
  isComponentFile,
  isDeclarationFile,
  isJavaScript,
  isTypeScriptSource,
  kindOf,
  withoutExtension,
} from "../files/source-kinds.js";
import { known } from "../frameworks/index.js";
import { type BuildOutput, buildOutputOf } from "./build-output.js";
import { hasScript } from "./components/template-code.js";
import { isFrameworkOutput } from "./file-kinds.js";
import { isSettingsFile, listDeclarations, listFiles } from "./listing.js";
import { workspaceMembers, workspaceRootOf } from "./members.js";
import { MANIFEST_NAMES, nearestPackage, type Package } from "./packages.js";
import { defaultProject, type Project, readProject, referencesOf } from "./projects.js";

export interface Layout {
  readonly root: string;
  readonly members: readonly Package[];
  /** The folder of every package and Nx project under the root, member or not. */
  readonly packageFolders: readonly string[];
  /** Every project under the root: any of them may hold callers. */
  readonly projects: readonly Project[];
  /** The projects whose declarations are converted when no path is given. */
  readonly chosen: readonly Project[];
  /** TypeScript, JavaScript and components that no tsconfig lists. */
  readonly looseFiles: readonly string[];
  /** Documents and pages, which can call code but are only searched for names. */
  readonly templateFiles: readonly string[];
  /** JSON and rc files. */
  readonly settingsFiles: readonly string[];
  readonly output: BuildOutput;
  /** Declaration files that no tsconfig lists, generated and git-ignored ones too. */
  looseDeclarations(): readonly string[];
  isGitIgnored(file: string): boolean;
  /** Whether a path is in a submodule, or else in a git checkout that the run did not start in. */
  isInOtherRepository(file: string): boolean;
  /** False for a package that is read only because others need it, in a layout that leaves some packages out. */
  seesCallersOf(file: string): boolean;
}

export function discoverLayout(cwd: string, requested: readonly string[], warn: Warn): Layout {
  const named = requested.length > 0 ? requested.map((file) => configNamed(cwd, file)) : nearestConfig(cwd);
  const starts = named.length > 0 ? named.map(paths.folderOf) : [cwd];
  const read = new Map<string, Project>();
  for (const file of named) readWithReferences(file, read);
  const referenced = [...read.values()];
  const root = rootAbove([...starts, ...referenced.map(({ folder }) => folder)]);
  const checkoutOf = memoize(checkoutAround);
  const checkouts = new Set(starts.map((start) => checkoutOf(start)));

  const inner = [...checkouts].flatMap((top) => (top && top !== root && paths.isWithin(root, top) ? top : []));
  const ignored = new Set([root, ...inner].flatMap((folder) => ignoredPaths(folder, warn)));
  const isGitIgnored = (file: string): boolean =>
    ignored.size > 0 && paths.ancestors(file).some((at) => ignored.has(at));
  const listed = listFiles(root, ignored, known("outputFolder"));
  const packageFolders = unique(
    listed.filter((file) => [...MANIFEST_NAMES, "project.json"].includes(path.basename(file))).map(paths.folderOf),
  );
  const members = workspaceMembers(root, packageFolders);
  for (const file of listed) if (file.endsWith("/tsconfig.json")) readWithReferences(file, read);

  const output = buildOutputOf(listed, [...read.values()], members, isGitIgnored);
  const isBuilt = (file: string): boolean =>
    ((isJavaScript(file) || isComponentFile(file)) && output.isBuilt(file)) ||
    (isFrameworkOutput(file) && !isDeclarationFile(file));
  const withoutBuilt = (it: Project): Project => ({ ...it, fileNames: it.fileNames.filter((file) => !isBuilt(file)) });
  const projects = [...read.values()].map(withoutBuilt);
  const isUnderStart = (folder: string): boolean => starts.some((start) => paths.isWithin(start, folder));
  const isMember = (folder: string): boolean => {
    const owner = nearestPackage(folder)?.folder;
    return !owner || !paths.isWithin(root, owner) || members.some((member) => member.folder === owner);
  };
  // A solution has no files of its own: choosing it means choosing what it refers to.
  const isSolution = named.every((file) => read.get(file)?.fileNames.length === 0);
  const chosen = projects.filter(({ configFile, folder }) =>
    referenced.some((project) => project.configFile === configFile)
      ? isSolution || isUnderStart(folder)
      : requested.length === 0 && isUnderStart(folder) && (named.length === 0 || isMember(folder)),
  );

  const compiled = new Set(
    projects.flatMap(({ fileNames }) => fileNames.filter(isTypeScriptSource).map(withoutExtension)),
  );
  const isCopy = (file: string): boolean => isJavaScript(file) && compiled.has(withoutExtension(file));
  const written = listed.filter((file) => !output.isInOutputFolder(file) && !isCopy(file));
  const scripts = written.filter(isCodeFile);
  if (chosen.length === 0) {
    const project = projectWithoutConfig(cwd, scripts, warn);
    projects.push(project);
    chosen.push(project);
  }
  const inProjects = new Set(projects.flatMap(({ fileNames }) => fileNames));
  const related = [...starts, ...projects.flatMap(({ references }) => references.map(paths.folderOf))];
  const packages = [...members, ...unique(related).flatMap((folder) => nearestPackage(folder) ?? [])];
  return {
    root,
    members: uniqueBy(packages, ({ folder }) => folder),
    packageFolders,
    projects,
    chosen,
    looseFiles: scripts.filter((file) => !inProjects.has(file) && !isDeclarationFile(file)),
    templateFiles: written.filter(isSearchedForNames),
    settingsFiles: written.filter(isSettingsFile),
    output,
    looseDeclarations: once(() =>
      listDeclarations(root, ignored, output.isInOutputFolder).filter((file) => !inProjects.has(file)),
    ),
    isGitIgnored,
    seesCallersOf: () => true,
    isInOtherRepository(file) {
      const top = checkoutOf(paths.isFolder(file) ? file : paths.folderOf(file));
      // A plain folder of checkouts, each a package of its own, is a way to migrate them together.
      return !checkouts.has(top) && !(checkouts.has(undefined) && top && packageFolders.includes(top));
    },
  };
}

function isSearchedForNames(file: string): boolean {
  const form = kindOf(file)?.form;
  return form === "document" || (form === "page" && hasScript(file, readText(file).text));
}

function projectWithoutConfig(cwd: string, scripts: readonly string[], warn: Warn): Project {
  const fileNames = scripts.filter((file) => !isJavaScript(file) && paths.isWithin(cwd, file));
  if (fileNames.length === 0)
    throw new UserError(`Found no tsconfig.json and no TypeScript files in ${cwd}. Name a project with --project.`);
  warn("Found no tsconfig.json: using strict checks, the latest syntax and bundler resolution.");
  return defaultProject(cwd, fileNames);
}

function configNamed(cwd: string, given: string): string {
  const location = paths.absolute(cwd, given);
  const file = paths.isFolder(location) ? `${location}/tsconfig.json` : location;
  if (!paths.isFile(file)) throw new UserError(`The tsconfig ${file} does not exist.`);
  return paths.realPath(file);
}

export function nearestConfig(cwd: string): string[] {
  const home = nearestPackage(cwd)?.folder;
  const limit = home && workspaceRootOf(home);
  const folders = paths.ancestors(cwd).filter((folder) => !limit || paths.isWithin(limit, folder));
  const configs = folders.map((folder) => paths.absolute(folder, "tsconfig.json"));
  return configs.filter(paths.isFile).slice(0, 1);
}

function readWithReferences(configFile: string, read: Map<string, Project>): void {
  if (read.has(configFile)) return;
  const project = readProject(configFile);
  read.set(configFile, project);
  for (const reference of project.references) readWithReferences(reference, read);
}

/** The root of the workspaces, solutions or packages that the folders belong to. */
function rootAbove(folders: readonly string[]): string {
  const packages = folders.filter((at) => !paths.isDependency(at)).map((at) => nearestPackage(at)?.folder ?? at);
  const referencesAt = memoize((folder: string) =>
    paths.isFile(`${folder}/tsconfig.json`) ? referencesOf(`${folder}/tsconfig.json`) : [],
  );
  const solutionAbove = (root: string): string | undefined =>
    paths.ancestors(root).findLast((at) => at !== root && referencesAt(at).some((it) => paths.isWithin(root, it)));
  return paths.commonFolder(unique(unique(packages).map(workspaceRootOf)).map((root) => solutionAbove(root) ?? root));
}
