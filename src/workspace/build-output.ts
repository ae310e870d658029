// Compiled copies and bundles name every function, but they are no callers and no second implementations.
import { isBuiltin } from "node:module";
import path from "node:path";
import { memoize, unique } from "../collections.js";
import { readText } from "../files/encoding.js";
import * as paths from "../files/paths.js";
import {
  isDeclarationFile,
  isJavaScript,
  isModuleFile,
  isTypeScriptSource,
  withoutExtension,
} from "../files/source-kinds.js";
import { isRelative, moduleNamesIn, packageNameOf } from "./module-names.js";
import { type Package, installedPackage } from "./packages.js";
import type { Project } from "./projects.js";

const USUAL_OUTPUT = ["dist", "build", "out", "coverage"];
/** Folders of these names often hold source, so they count as output only where git ignores them. */
const OUTPUT_IF_IGNORED = ["lib", "esm", "cjs", "es", "umd"];

export interface BuildOutput {
  /** Whether a file or folder is in a folder that a build writes. */
  isInOutputFolder(file: string): boolean;
  isBuilt(file: string): boolean;
}

export function buildOutputOf(
  files: readonly string[],
  projects: readonly Project[],
  members: readonly Package[],
  isGitIgnored: (file: string) => boolean,
): BuildOutput {
  const listed = projects.flatMap(({ fileNames }) => fileNames);
  const sources = listed.filter(isTypeScriptSource);
  const stems = new Set(sources.map(withoutExtension));
  const homes = unique([...projects, ...members].map(({ folder }) => folder));
  const within = (names: string[]): string[] => homes.flatMap((home) => names.map((name) => `${home}/${name}`));

  const callsSource = (file: string): boolean =>
    relativeImportsOf(file).some((at) => stems.has(withoutExtension(at)) || stems.has(`${at}/index`));
  // `build` is also where people keep the scripts that do the building.
  const holdsScripts = (folder: string): boolean =>
    folder.endsWith("/build") &&
    files.some((file) => paths.isWithin(folder, file) && isScript(file) && callsSource(file));
  const listedByHand = listed.filter((file) => isJavaScript(file) && !isGitIgnored(file));
  const holdsSource = (folder: string): boolean =>
    [sources, listedByHand].some((group) => group.some((file) => paths.isWithin(folder, file))) || holdsScripts(folder);
  const named = projects.flatMap(({ options }) => [options.outDir ?? [], options.declarationDir ?? []].flat());
  const candidates = unique([...named, ...within(USUAL_OUTPUT), ...within(OUTPUT_IF_IGNORED).filter(isGitIgnored)]);
  const folders = new Set(candidates.filter((folder) => paths.isFolder(folder) && !holdsSource(folder)));

  const isInOutputFolder = (file: string): boolean =>
    folders.size > 0 && paths.ancestors(file).some((at) => folders.has(at));
  const isBundle = (file: string): boolean => isJavaScript(file) && isGitIgnored(file) && isSelfContained(file);
  return { isInOutputFolder, isBuilt: memoize((file) => isInOutputFolder(file) || isBundle(file)) };
}

const isScript = (file: string): boolean => isModuleFile(file) && !isDeclarationFile(file);

function relativeImportsOf(file: string): string[] {
  const names = moduleNamesIn(readText(file).text).filter(isRelative);
  return names.map((name) => paths.absolute(path.dirname(file), name));
}

/** A file that imports nothing but third parties cannot call the project's code by name. */
function isSelfContained(file: string): boolean {
  const isThirdParty = (name: string): boolean => {
    const installed = isRelative(name) ? undefined : installedPackage(packageNameOf(name), path.dirname(file));
    return installed !== undefined && paths.isDependency(paths.realPath(installed.folder));
  };
  return (
    paths.isFile(file) && moduleNamesIn(readText(file).text).every((name) => isBuiltin(name) || isThirdParty(name))
  );
}
