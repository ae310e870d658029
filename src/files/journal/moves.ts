import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import type * as Tinyglobby from "tinyglobby";
import { once, unique } from "../../collections.js";
import { isFile } from "../paths.js";
import type { JournalEntry } from "./journal.js";

/** Each file that has been renamed, with its new name: that of the one other file with its old or its written text. */
export function movesOf(root: string, entries: readonly JournalEntry[]): Map<string, string> {
  const missing = entries.filter(({ file, before }) => before && !isFile(file));
  const others = once(() => {
    const { globSync } = createRequire(import.meta.url)("tinyglobby") as typeof Tinyglobby;
    const patterns = unique(missing.map(({ file }) => `**/*${path.extname(file)}`));
    const known = new Set(entries.map(({ file }) => file));
    return globSync(patterns, { cwd: root, absolute: true, followSymbolicLinks: false, ignore: ["**/node_modules"] })
      .filter((file) => !known.has(file))
      .map((file) => ({ file, size: fs.statSync(file, { throwIfNoEntry: false })?.size }));
  });
  return new Map(
    missing.flatMap(({ file, before, after }) => {
      const [only, second] = others().filter((other) =>
        [before, after].some((bytes) => bytes?.length === other.size && bytes?.equals(fs.readFileSync(other.file))),
      );
      return only && !second ? [[file, only.file]] : [];
    }),
  );
}
