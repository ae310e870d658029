import { firstOf } from "../collections.js";
import { ancestors, nearestFile } from "../files/paths.js";
import { fieldOf, readYaml } from "../files/settings-files.js";
import { declaredRange, installedPackage, readPackageLeniently } from "./packages.js";

/** The TypeScript that a project is built with. */
export interface CompilerVersion {
  readonly major: number;
  readonly minor: number;
  /** The folder of the package. Missing where it is only declared: the version is then the oldest that fits. */
  readonly folder?: string;
}

export function compilerAt(folder: string): CompilerVersion | undefined {
  const installed = installedPackage("typescript", folder);
  if (installed) {
    const version = versionIn(installed.manifest.version);
    return version && { ...version, folder: installed.folder };
  }
  return firstOf(ancestors(folder), (at) => {
    const owner = readPackageLeniently(at);
    const range = String(owner && declaredRange(owner, "typescript"));
    return versionIn(range.startsWith("catalog:") ? rangeInCatalog(range.slice("catalog:".length), at) : range);
  });
}

function rangeInCatalog(name: string, folder: string): string | undefined {
  const file = nearestFile(folder, "pnpm-workspace.yaml");
  const settings = file && readYaml(file);
  const catalog = fieldOf(settings, "catalogs", name || "default") ?? fieldOf(settings, "catalog");
  return String(fieldOf(catalog, "typescript"));
}

function versionIn(range: string | undefined): CompilerVersion | undefined {
  const [, major, minor = "0"] = /^(?:npm:.+@)?[\s^~>=v]*(\d+)(?:\.(\d+))?/.exec(range ?? "") ?? [];
  return major === undefined ? undefined : { major: Number(major), minor: Number(minor) };
}

/** `isOlderThan(project.compiler, "5.4")`. A project that names no compiler counts as up to date. */
export function isOlderThan(compiler: CompilerVersion | undefined, version: `${number}.${number}`): boolean {
  const [major = 0, minor = 0] = version.split(".").map(Number);
  return compiler !== undefined && (compiler.major - major || compiler.minor - minor) < 0;
}
