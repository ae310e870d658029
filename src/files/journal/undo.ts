// Ends a write that is not to be kept. The tree ends whole: as it was, unless someone has committed the migration or
// built on it. No text is ever lost: whatever is not in the tree afterwards is in a folder of copies.
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import type * as Tinyglobby from "tinyglobby";
import { groupBy, once, unique } from "../../collections.js";
import { areSame, bytesOf, flush, removeIfEmpty, swapFile, temporaryOf } from "../disk.js";
import { stagedBytes } from "../git.js";
import { isFile, relative } from "../paths.js";
import { type FileState, type Inspected, editsOnOriginal, holdsMigration, inspect } from "./file-states.js";
import { type Journal, type JournalEntry, originalsOf } from "./journal.js";
import { type Copy, keepCopies } from "./stores.js";

export interface Undone {
  readonly isAsItWas: boolean;
  /** Whether the migration is still in the tree. */
  readonly stays: boolean;
  /** Which files are in which state, and where the copies are. */
  readonly account: string;
}

const UNMIGRATED: readonly FileState[] = ["original", "reverted"];

const WHEN_LEFT: Record<FileState, string> = {
  original: "Not migrated",
  reverted: "Not migrated, and changed since",
  written: "Migrated",
  formatted: "Migrated, and changed since",
  edited: "Migrated, and changed since",
  "built-on": "Migrated, and changed since",
  emptied: "Empty",
  missing: "Moved or deleted",
};

/** `entries` are those that the write has reached. If this throws, the journal is still open. */
export function undo(journal: Journal, entries: readonly JournalEntry[] = journal.contents.entries): Undone {
  const { root, newFolders } = journal.contents;
  for (const { file } of entries) fs.rmSync(temporaryOf(file), { force: true });
  const moves = movesOf(root, entries);
  const files = inspect(entries.map((entry) => ({ ...entry, file: moves.get(entry.file) ?? entry.file })));
  const reason = reasonToStay(files, journal.contents.entries.length);
  const undone = reason ? leave(root, files, reason) : restore(root, files);
  if (!undone.stays) for (const folder of newFolders) removeIfEmpty(folder);
  flush(moves.values());
  journal.close();
  const moved = [...moves].map(([from, to]) => `\n${relative(root, from)} is now ${relative(root, to)}.`);
  return { ...undone, account: undone.account + moved.join("") };
}

function reasonToStay(files: readonly Inspected[], total: number): string | undefined {
  const migrated = files.filter(({ state }) => !UNMIGRATED.includes(state));
  const staged = stagedBytes(migrated.flatMap(({ file, current }) => (current ? file : [])));
  const isInGit = (file: Inspected): boolean => {
    const bytes = staged.get(file.file);
    return bytes !== undefined && bytes.length > 0 && holdsMigration(file, bytes) === true;
  };
  if (migrated.some(isInGit)) return "it has been committed or staged";
  const dependsOnIt = (file: Inspected): boolean =>
    file.state === "built-on" || file.state === "missing" || (file.state === "edited" && !editsOnOriginal(file));
  const isWhole = migrated.length === total && !files.some(({ state }) => state === "emptied");
  return isWhole && migrated.some(dependsOnIt) ? "later work depends on it" : undefined;
}

function leave(root: string, files: readonly Inspected[], reason: string): Undone {
  const folder = keepCopies(root, originalsOf(files));
  const lines = [
    `The migration stays in the tree, because ${reason}. Test it before you rely on it.`,
    ...byLabel(root, files, ({ state }) => WHEN_LEFT[state]),
    `The originals are in ${folder}, as *.original.`,
  ];
  return { isAsItWas: false, stays: true, account: lines.join("\n") };
}

function restore(root: string, files: readonly Inspected[]): Undone {
  const steps = files.map((file) => ({ ...file, ...restoring(file) }));
  const touched = steps.filter(({ label }) => label);
  const edits = touched.flatMap(({ file, current, wanted }): Copy[] =>
    current && current !== wanted ? [{ file, bytes: current, kind: "edited" }] : [],
  );
  const folder = touched.length > 0 ? keepCopies(root, [...originalsOf(touched), ...edits]) : undefined;
  for (const { file, current, wanted } of steps) {
    if (areSame(current, wanted)) continue;
    const refuseEdited = (): void => {
      if (!areSame(bytesOf(file), current)) throw new Error(`${relative(root, file)} is being edited`);
    };
    if (wanted) swapFile(file, wanted, refuseEdited);
    else {
      refuseEdited();
      fs.rmSync(file);
    }
  }
  if (!folder) return { isAsItWas: true, stays: false, account: "Every file is as it was." };
  const lines = [
    "Every file is as it was, except:",
    ...byLabel(root, touched, ({ label }) => label ?? ""),
    `Their originals, and any text that was replaced, are in ${folder}, as *.original and *.edited.`,
  ];
  return { isAsItWas: false, stays: false, account: lines.join("\n") };
}

/** What the file is to hold, with a label where the user has to be told. */
function restoring(file: Inspected): { wanted: Buffer | undefined; label?: string } {
  const { state, before, current } = file;
  if (state === "original" || state === "written") return { wanted: before };
  if (state === "reverted" || state === "missing") return { wanted: current, label: WHEN_LEFT[state] };
  const carriedOver = state === "edited" ? editsOnOriginal(file) : undefined;
  return carriedOver
    ? { wanted: carriedOver, label: "Put back, with the later edits kept" }
    : { wanted: before, label: "Put back, with the later edits set aside" };
}

function byLabel<File extends JournalEntry>(
  root: string,
  files: readonly File[],
  labelOf: (file: File) => string,
): string[] {
  return [...groupBy(files, labelOf)].map(
    ([label, group]) => `  ${label}: ${group.map(({ file }) => relative(root, file)).join(", ")}`,
  );
}

/** Each file that has been renamed, with its new name: that of the one other file with its old or its written text. */
function movesOf(root: string, entries: readonly JournalEntry[]): Map<string, string> {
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
