// Makes a write of many files all or nothing. The originals are saved before any file is touched, and each file is
// replaced by a rename, so at every moment it is wholly old or wholly new.
import { createHash } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import { UserError, errorCode } from "../errors.js";

export interface Replacement {
  readonly file: string;
  readonly before: Buffer | undefined;
  readonly after: Buffer;
}

interface Entry {
  /** Relative to the root, so that the journal holds if the checkout is moved. */
  readonly file: string;
  readonly isNew: boolean;
  readonly afterHash: string;
}

interface Manifest {
  readonly pid: number;
  readonly entries: readonly Entry[];
  readonly newFolders: readonly string[];
}

const folderOf = (root: string): string => path.join(root, ".unnull-write");
const temporaryOf = (file: string): string => `${file}.unnull-tmp`;
const hashOf = (bytes: Buffer): string => createHash("sha256").update(bytes).digest("hex");

/** Set for a test command, which may itself run `unnull check` on the files that are written for it. */
export const WRITER_VARIABLE = "UNNULL_WRITER";

/** It has no ending, so that a test command's formatter passes it by. Release 0.1 left it as `journal.json`. */
function manifestOf(root: string): string {
  const earlier = path.join(folderOf(root), "journal.json");
  return fs.existsSync(earlier) ? earlier : path.join(folderOf(root), "journal");
}

export function replaceFile(file: string, bytes: Buffer): void {
  const existing = fs.statSync(file, { throwIfNoEntry: false });
  const temporary = temporaryOf(file);
  fs.mkdirSync(path.dirname(file), { recursive: true });
  try {
    fs.writeFileSync(temporary, bytes);
    if (existing && process.getuid?.() === 0) fs.chownSync(temporary, existing.uid, existing.gid);
    if (existing) fs.chmodSync(temporary, existing.mode);
    fs.renameSync(temporary, file);
  } finally {
    fs.rmSync(temporary, { force: true });
  }
}

export function openJournal(root: string, replacements: readonly Replacement[]): void {
  // Not recursive: a second writer fails here.
  fs.mkdirSync(folderOf(root));
  try {
    fs.writeFileSync(path.join(folderOf(root), ".gitignore"), "*\n");
    replacements.forEach(({ before }, at) => before && fs.writeFileSync(path.join(folderOf(root), String(at)), before));
    const entries = replacements.map(({ file, before, after }) => ({
      file: path.relative(root, file),
      isNew: !before,
      afterHash: hashOf(after),
    }));
    const newFolders = replacements
      .flatMap(({ file }) => missingFolders(path.dirname(file)))
      .map((folder) => path.relative(root, folder));
    replaceFile(
      manifestOf(root),
      Buffer.from(JSON.stringify({ pid: process.pid, entries, newFolders } satisfies Manifest)),
    );
  } catch (error) {
    closeJournal(root);
    throw error;
  }
}

function missingFolders(folder: string): string[] {
  return fs.existsSync(folder) ? [] : [folder, ...missingFolders(path.dirname(folder))];
}

export function closeJournal(root: string): void {
  // Without its manifest the journal means nothing, so a kill from here on leaves the write finished.
  fs.rmSync(manifestOf(root), { force: true });
  fs.rmSync(folderOf(root), { recursive: true, force: true });
}

/** Of the first `written` files, puts back each that still has the new content. Returns those that someone has edited since: their originals go beside them. */
export function rollBack(root: string, written = Number.POSITIVE_INFINITY): string[] {
  const { entries, newFolders } = JSON.parse(fs.readFileSync(manifestOf(root), "utf8")) as Manifest;
  const edited = entries.slice(0, written).flatMap(({ file: name, isNew, afterHash }, at) => {
    const file = path.join(root, name);
    const saved = isNew ? undefined : fs.readFileSync(path.join(folderOf(root), String(at)));
    fs.rmSync(temporaryOf(file), { force: true });
    const current = fs.existsSync(file) ? fs.readFileSync(file) : undefined;
    if (!current || saved?.equals(current)) return [];
    if (hashOf(current) !== afterHash) {
      if (saved) fs.writeFileSync(`${file}.unnull-original`, saved);
      return [name];
    }
    if (saved) replaceFile(file, saved);
    else fs.rmSync(file);
    return [];
  });
  for (const folder of newFolders.map((name) => path.join(root, name)))
    if (fs.existsSync(folder) && fs.readdirSync(folder).length === 0) fs.rmdirSync(folder);
  closeJournal(root);
  return edited;
}

export function afterRollBack(edited: readonly string[]): string {
  return edited.length === 0
    ? "Every file is as it was."
    : `Edited since, and left as they are: ${edited.join(", ")}. Each may still hold unnull's changes; what it was before is beside it, as *.unnull-original. Every other file is as it was.`;
}

/** Returns whether there was such a write. */
export function undoInterruptedWrite(root: string, warn: (message: string) => void): boolean {
  if (!fs.existsSync(folderOf(root))) return false;
  if (!fs.existsSync(manifestOf(root))) {
    closeJournal(root);
    return false;
  }
  const { pid } = JSON.parse(fs.readFileSync(manifestOf(root), "utf8")) as Manifest;
  if (String(pid) === process.env[WRITER_VARIABLE]) return false;
  if (pid !== process.pid && isRunning(pid))
    throw new UserError(`Another unnull (process ${pid}) is writing in ${root}. Try again when it has ended.`);
  warn(`An earlier write was cut short, and has been undone. ${afterRollBack(rollBack(root))}`);
  return true;
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return errorCode(error) === "EPERM";
  }
}
