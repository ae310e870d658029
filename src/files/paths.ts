import fs from "node:fs";
import path from "node:path";
import { firstOf } from "../collections.js";
import { quietly } from "../errors.js";

/** Paths are absolute and have forward slashes everywhere inside unnull, as in the compiler. */
export function absolute(...segments: string[]): string {
  return withSlashes(path.resolve(...segments));
}

export function relative(from: string, to: string): string {
  return withSlashes(path.relative(from, to));
}

export const folderOf = (file: string): string => absolute(path.dirname(file));

export function withSlashes(file: string): string {
  return path.sep === "/" ? file : file.replaceAll(path.sep, "/");
}

export function isWithin(folder: string, file: string): boolean {
  return file === folder || file.startsWith(folder.endsWith("/") ? folder : `${folder}/`);
}

/** The folder itself, then each folder above it. */
export function ancestors(folder: string): string[] {
  const parent = withSlashes(path.dirname(folder));
  return parent === folder ? [folder] : [folder, ...ancestors(parent)];
}

export function commonFolder(folders: readonly string[]): string {
  const candidates = ancestors(folders[0] ?? absolute("."));
  return candidates.find((candidate) => folders.every((folder) => isWithin(candidate, folder))) ?? "/";
}

/** Resolves links. The part of the path that does not exist yet is kept as written. */
export function realPath(file: string): string {
  try {
    return withSlashes(fs.realpathSync.native(file));
  } catch {
    const parent = path.dirname(file);
    return parent === file ? file : absolute(realPath(parent), path.basename(file));
  }
}

/** Undefined too where a part of the path is a file, or may not be entered. */
const statOf = (file: string): fs.Stats | undefined => quietly(() => fs.statSync(file, { throwIfNoEntry: false }));

export function isFile(file: string): boolean {
  return statOf(file)?.isFile() ?? false;
}

export function isFolder(file: string): boolean {
  return statOf(file)?.isDirectory() ?? false;
}

/** The first file of one of these names, in the folder or else above it. */
export function nearestFile(folder: string, ...names: string[]): string | undefined {
  return firstOf(ancestors(folder), (at) => names.map((name) => `${at}/${name}`).find(isFile));
}

export const isDependency = (file: string): boolean => file.includes("/node_modules/");
