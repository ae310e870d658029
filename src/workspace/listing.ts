// One walk over the workspace's folders.
import fs from "node:fs";
import { entriesIn } from "../files/disk.js";
import { isFile } from "../files/paths.js";
import { isDeclarationFile, kindOf } from "../files/source-kinds.js";

const NEVER_SOURCE = /^(node_modules|\.(git|yarn|output|turbo|cache|unnull-write)|\.pnp\..*)$/;

/** JSON and rc files. */
export const isSettingsFile = (file: string): boolean => /\.jsonc?$|\/\.\w+rc$/.test(file);

/** How deep an ignored folder is searched. Generated declarations lie near its top, and it can hold a million files. */
const LEVELS_IN_IGNORED = 2;

/** Code, templates and settings under the root, sorted. What is ignored, or has a `skipped` name, is left out. */
export function listFiles(root: string, ignored: ReadonlySet<string>, skipped?: RegExp): string[] {
  const visit = (folder: string): string[] =>
    entriesIn(folder).flatMap((entry) => {
      const file = fileIn(folder, entry);
      if (ignored.has(file) || NEVER_SOURCE.test(entry.name) || skipped?.test(entry.name)) return [];
      if (entry.isDirectory()) return visit(file);
      return (kindOf(file) || isSettingsFile(file)) && (entry.isFile() || isFile(file)) ? file : [];
    });
  return visit(root).sort();
}

/** The declaration files, ignored ones and those beside a framework's build too, outside the folders that `isSkipped`. */
export function listDeclarations(
  root: string,
  ignored: ReadonlySet<string>,
  isSkipped: (folder: string) => boolean,
): string[] {
  const visit = (folder: string, levelsLeft: number): string[] =>
    entriesIn(folder).flatMap((entry) => {
      const file = fileIn(folder, entry);
      if (!entry.isDirectory()) return isDeclarationFile(entry.name) && isFile(file) ? file : [];
      if (levelsLeft === 0 || NEVER_SOURCE.test(entry.name) || isSkipped(file)) return [];
      return visit(file, Math.min(levelsLeft - 1, ignored.has(file) ? LEVELS_IN_IGNORED : Infinity));
    });
  return visit(root, Infinity).sort();
}

/** Only a root, `/` or `C:/`, ends in a slash. */
const fileIn = (folder: string, { name }: fs.Dirent): string =>
  folder.endsWith("/") ? folder + name : `${folder}/${name}`;
