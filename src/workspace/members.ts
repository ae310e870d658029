// The workspaces of npm, Yarn, pnpm, Bun, Deno, Lerna, Nx and Rush: where one is rooted, and its packages.
import { createRequire } from "node:module";
import path from "node:path";
import picomatch from "picomatch";
import type * as Tinyglobby from "tinyglobby";
import { unique } from "../collections.js";
import { UserError } from "../errors.js";
import { absolute, ancestors, isFile, nearestFile, relative, withSlashes } from "../files/paths.js";
import { fieldOf, readJsonc, readYaml } from "../files/settings-files.js";
import { MANIFEST_NAMES, type Package, denoConfigAt, readPackage, readPackageLeniently } from "./packages.js";

const EVERYTHING = "**";

/** The member patterns of a workspace that is rooted here. */
export function memberPatterns(folder: string): string[] {
  const listIn = (name: string, read: (file: string) => unknown, key: string): string[] =>
    isFile(`${folder}/${name}`) ? patternsIn(fieldOf(read(`${folder}/${name}`), key), key, `${folder}/${name}`) : [];
  const declared = [
    ...patternsIn(readPackage(folder)?.manifest.workspaces, "workspaces", `${folder}/package.json`),
    ...listIn("pnpm-workspace.yaml", readYaml, "packages"),
    ...listIn("lerna.json", readJsonc, "packages"),
    ...patternsIn(fieldOf(denoConfigAt(folder), "workspace"), "workspace", `${folder}/deno.json`),
  ];
  const isManaged = ["lerna.json", "nx.json", "rush.json"].some((marker) => isFile(`${folder}/${marker}`));
  const patterns = declared.length === 0 && isManaged ? [EVERYTHING] : declared;
  return patterns.map((pattern) =>
    withSlashes(pattern.trim())
      .replace(/^(!?)\.\//, "$1")
      .replace(/\/$/, ""),
  );
}

/** A list, or Yarn's `{ packages }`, or Deno's `{ members }`. */
function patternsIn(value: unknown, key: string, file: string): string[] {
  const isGroup = typeof value === "object" && !Array.isArray(value);
  const list = (isGroup ? (fieldOf(value, "packages") ?? fieldOf(value, "members")) : value) ?? [];
  if (Array.isArray(list) && list.every((item) => typeof item === "string")) return list.filter(Boolean);
  throw new UserError(`"${key}" in ${file} must be a list of folders or globs.`);
}

/** Nx takes a folder with a project.json for a project, whatever the package manager's list says. */
function isNxProject(root: string, folder: string): boolean {
  return isFile(`${root}/nx.json`) && isFile(`${folder}/project.json`);
}

/** The outermost workspace that has this package, or a workspace around it, as a member; or else the folder itself. */
export function workspaceRootOf(packageFolder: string): string {
  let root = packageFolder;
  for (const folder of ancestors(packageFolder)) {
    const patterns = memberPatterns(folder).filter((pattern) => pattern && !pattern.startsWith("!"));
    if (folder === packageFolder || patterns.length === 0) continue;
    const matches = picomatch(patterns, { dot: true });
    const isMember = (member: string): boolean => matches(relative(folder, member)) || isNxProject(folder, member);
    if (isMember(packageFolder) || isMember(root)) root = folder;
  }
  return root;
}

/** The root's own package and its members. `packageFolders` are all the folders under it that have a manifest. */
export function workspaceMembers(root: string, packageFolders: readonly string[]): Package[] {
  const membersOf = (home: string): string[] => {
    const patterns = memberPatterns(home);
    if (patterns.length === 0) return [];
    const manifests = patterns.map((pattern) => `${pattern || "."}/{${MANIFEST_NAMES.join()}}`);
    const { globSync } = createRequire(import.meta.url)("tinyglobby") as typeof Tinyglobby;
    const found = globSync(manifests, { cwd: home, ignore: ["**/node_modules/**"] });
    return found.sort().map((file) => absolute(home, path.dirname(file)));
  };
  const listed = unique([root, ...membersOf(root), ...packageFolders.filter((folder) => isNxProject(root, folder))]);
  // A member can be a workspace of its own. One with a broken manifest, such as a template, has no members.
  const nested = listed.slice(1).flatMap((folder) => (readPackageLeniently(folder)?.manifest.workspaces ? folder : []));
  return unique([...listed, ...nested.flatMap(membersOf)]).flatMap((folder) => readPackageLeniently(folder) ?? []);
}

/** Whether there is a Plug'n'Play map, which Yarn and pnpm can keep in place of `node_modules`. */
export const plugAndPlayAround = (folder: string): boolean => nearestFile(folder, ".pnp.cjs", ".pnp.js") !== undefined;

export const PLUG_AND_PLAY_REMEDY =
  "Set `nodeLinker: node-modules` in .yarnrc.yml and run `yarn install` for this run.";
