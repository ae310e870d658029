import { createRequire } from "node:module";
import { memoize } from "../../collections.js";
import { quietly } from "../../errors.js";
import { folderOf, realPath } from "../../files/paths.js";
import { installedPackage, majorOf } from "../packages.js";

export interface Installed<Module> {
  readonly major: number;
  readonly module: Module;
}

/** The project's own copy of a framework's parser, as `file` would import it. Undefined if there is none that loads. */
export function installedParser<Module>(name: string, entry: string, file: string): Installed<Module> | undefined {
  const found = installedPackage(name, folderOf(file));
  const module = found && loadedFrom(realPath(found.folder))(entry);
  return module ? { major: majorOf(found.manifest.version), module: module as Module } : undefined;
}

/** An old release has no such entry, or a new one needs a newer Node.js. The markup is then read by its words. */
const loadedFrom = memoize((folder: string) =>
  memoize((entry: string): unknown => quietly(() => createRequire(`${folder}/package.json`)(entry))),
);
