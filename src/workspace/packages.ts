import { firstOf } from "../collections.js";
import { UserError, messageOf } from "../errors.js";
import { readText } from "../files/encoding.js";
import { absolute, ancestors, isFile, isWithin } from "../files/paths.js";
import { fieldOf, readJsonc } from "../files/settings-files.js";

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
  readonly imports?: unknown;
  readonly bin?: unknown;
  readonly browser?: unknown;
  readonly files?: unknown;
  readonly publishConfig?: Manifest;
  readonly scripts?: Record<string, string>;
  readonly jest?: unknown;
  readonly workspaces?: unknown;
  readonly dependencies?: Record<string, string>;
  readonly devDependencies?: Record<string, string>;
  readonly peerDependencies?: Record<string, string>;
  readonly optionalDependencies?: Record<string, string>;
}

export interface Package {
  readonly folder: string;
  readonly manifest: Manifest;
}

export const MANIFEST_NAMES = ["package.json", "deno.json", "deno.jsonc"];

export function readPackage(folder: string): Package | undefined {
  const [npm, deno] = [npmManifestAt(folder), denoConfigAt(folder)];
  if (deno === undefined) return npm && { folder, manifest: npm };
  const { name, version, exports, publish } = { ...(deno as Manifest & { publish?: unknown }) };
  const own = npm ?? { type: "module", private: name === undefined || publish === false };
  return { folder, manifest: { name, version, exports, ...own } };
}

function npmManifestAt(folder: string): Manifest | undefined {
  const file = `${folder}/package.json`;
  if (!isFile(file)) return undefined;
  try {
    return { ...(JSON.parse(readText(file).text) as Manifest) };
  } catch (error) {
    throw new UserError(`${file} is not valid JSON: ${messageOf(error).replace(/\s+/g, " ")}`);
  }
}

export function denoConfigAt(folder: string): unknown {
  const file = [`${folder}/deno.json`, `${folder}/deno.jsonc`].find(isFile);
  return file && readJsonc(file);
}

/** What the import map of a Deno package, or of the workspace above it, makes of a module name. */
export function importMapAt(folder: string): (name: string) => string | undefined {
  const entries = ancestors(folder).flatMap((at) =>
    Object.entries(fieldOf(denoConfigAt(at), "imports") ?? {})
      .sort(([a], [b]) => b.length - a.length)
      .map(([key, target]) => ({ at, key, target: String(target) })),
  );
  return (name) => {
    const entry = entries.find(({ key }) => key === name || (key.endsWith("/") && name.startsWith(key)));
    const mapped = entry && entry.target + name.slice(entry.key.length);
    return entry && mapped?.startsWith(".") ? absolute(entry.at, mapped) : mapped;
  };
}

/** A template or a test's input may have a broken manifest. Nothing is known of that package, so all of it is public. */
export function readPackageLeniently(folder: string): Package | undefined {
  try {
    return readPackage(folder);
  } catch (error) {
    if (error instanceof UserError) return { folder, manifest: {} };
    throw error;
  }
}

export function nearestPackage(folder: string): Package | undefined {
  return firstOf(ancestors(folder), readPackageLeniently);
}

export function installedPackage(name: string, from: string): Package | undefined {
  return firstOf(ancestors(from), (folder) => readPackageLeniently(absolute(folder, "node_modules", name)));
}

export function declaredRange({ manifest }: Package, name: string): string | undefined {
  const { dependencies, devDependencies, peerDependencies, optionalDependencies } = manifest;
  return firstOf([dependencies, devDependencies, peerDependencies, optionalDependencies], (ranges) => ranges?.[name]);
}

/** The package among these that a module name such as `@shop/core/money` leads into. */
export function packageNamedBy(name: string, packages: readonly Package[]): Package | undefined {
  return packages.find(({ manifest }) => manifest.name && isWithin(manifest.name, name));
}

/** What the `*` of a pattern in `exports` stands for in the text. Empty for an exact match. */
export function starIn(pattern: string, text: string): string | undefined {
  const [prefix = "", suffix] = pattern.split("*");
  if (suffix === undefined) return pattern === text ? "" : undefined;
  const isMatch = text.startsWith(prefix) && text.slice(prefix.length).endsWith(suffix);
  return isMatch ? text.slice(prefix.length, text.length - suffix.length) : undefined;
}

export function majorOf(version: string | undefined): number {
  return Number(/\d+/.exec(version ?? "")?.[0] ?? Number.NaN);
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
