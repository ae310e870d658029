import path from "node:path";
import picomatch from "picomatch";
import { globSync } from "tinyglobby";
import { firstOf } from "../collections.js";
import { UserError, messageOf } from "../errors.js";
import { readText } from "../files/encoding.js";
import { absolute, ancestors, isFile, relative } from "../files/paths.js";

export interface Manifest {
  readonly name?: string;
  readonly version?: string;
  readonly private?: boolean;
  readonly type?: string;
  readonly main?: string;
  readonly module?: string;
  readonly types?: string;
  readonly typings?: string;
  readonly exports?: unknown;
  readonly workspaces?: string[] | { packages?: string[] };
  readonly dependencies?: Record<string, string>;
  readonly devDependencies?: Record<string, string>;
  readonly peerDependencies?: Record<string, string>;
}

export interface Package {
  readonly folder: string;
  readonly manifest: Manifest;
}

export function readPackage(folder: string): Package | undefined {
  const file = `${folder}/package.json`;
  if (!isFile(file)) return undefined;
  try {
    return { folder, manifest: { ...(JSON.parse(readText(file).text) as Manifest) } };
  } catch (error) {
    throw new UserError(`${file} is not valid JSON: ${messageOf(error)}`);
  }
}

export function nearestPackage(folder: string): Package | undefined {
  return firstOf(ancestors(folder), readPackage);
}

export function installedPackage(name: string, from: string): Package | undefined {
  return firstOf(ancestors(from), (folder) => readPackage(absolute(folder, "node_modules", name)));
}

export function declaredRange({ manifest }: Package, name: string): string | undefined {
  return manifest.dependencies?.[name] ?? manifest.devDependencies?.[name] ?? manifest.peerDependencies?.[name];
}

export function majorOf(version: string | undefined): number {
  return Number(/\d+/.exec(version ?? "")?.[0] ?? Number.NaN);
}

/** The member patterns of an npm, yarn, pnpm, Lerna or Nx workspace that is rooted here. */
function memberPatterns(folder: string): string[] {
  const { workspaces } = readPackage(folder)?.manifest ?? {};
  const declared = [
    ...(Array.isArray(workspaces) ? workspaces : (workspaces?.packages ?? [])),
    ...pnpmPatterns(folder),
  ];
  const isManaged = ["lerna.json", "nx.json", "rush.json"].some((marker) => isFile(`${folder}/${marker}`));
  const patterns = declared.length === 0 && isManaged ? ["**"] : declared;
  return patterns.map((pattern) => pattern.replace(/^(!?)\.\//, "$1").replace(/\/$/, ""));
}

function pnpmPatterns(folder: string): string[] {
  const file = `${folder}/pnpm-workspace.yaml`;
  if (!isFile(file)) return [];
  const text = readText(file).text.replace(/(^|\s)#.*/g, "");
  const list = /^packages\s*:\s*(\[[^\]]*\]|(?:\s*-\s.*)+)/m.exec(text)?.[1] ?? "";
  const items = list.startsWith("[") ? list.slice(1, -1).split(",") : list.split(/^\s*-\s/m);
  return items.map((item) => item.trim().replace(/^["']|["']$/g, "")).filter(Boolean);
}

/** The outermost folder whose workspace has this package as a member, or else the folder itself. */
export function workspaceRootOf(packageFolder: string): string {
  const owners = ancestors(packageFolder).filter((folder) => {
    const patterns = memberPatterns(folder).filter((pattern) => !pattern.startsWith("!"));
    return folder !== packageFolder && patterns.length > 0 && picomatch(patterns)(relative(folder, packageFolder));
  });
  return owners.at(-1) ?? packageFolder;
}

export function workspaceMembers(root: string): Package[] {
  const manifests = memberPatterns(root).map((pattern) => `${pattern}/package.json`);
  const found = manifests.length > 0 ? globSync(manifests, { cwd: root, ignore: ["**/node_modules/**"] }) : [];
  return [root, ...found.sort().map((file) => absolute(root, path.dirname(file)))].flatMap(
    (folder) => readPackage(folder) ?? [],
  );
}

/** The files that a manifest offers under each subpath, such as `.` or `./utils/*`. */
export function entryPoints({ exports, types, typings, module, main }: Manifest): Map<string, string[]> {
  const legacy = [types, typings, module, main].filter((file) => typeof file === "string");
  const hasSubpaths = typeof exports === "object" && Object.keys(exports ?? {}).some((key) => key.startsWith("."));
  const subpaths = hasSubpaths ? Object.entries(exports as object) : [[".", exports] as const];
  const entries = new Map(subpaths.map(([subpath, conditions]) => [subpath, filesUnder(conditions)]));
  entries.set(".", [...(entries.get(".") ?? []), ...legacy]);
  return new Map([...entries].filter(([, files]) => files.length > 0));
}

function filesUnder(conditions: unknown): string[] {
  if (typeof conditions === "string") return [conditions];
  return typeof conditions === "object" && conditions ? Object.values(conditions).flatMap(filesUnder) : [];
}
