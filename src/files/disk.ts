// Writes that hold through a power cut.
import fs from "node:fs";
import path from "node:path";
import { errorCode, quietly } from "../errors.js";
import { isFile } from "./paths.js";

export const temporaryOf = (file: string): string => `${file}.unnull-tmp`;

/** Even after a power cut, the file is wholly old or wholly new. */
export function replaceFile(file: string, bytes: Buffer): void {
  swapFile(file, bytes, () => flush([temporaryOf(file)]));
  flush([path.dirname(file)]);
}

/**
 * Replaces a file by a rename, keeping its owner and mode. `beforeRename` can throw to prevent that. It does not flush,
 * because flushing many files afterwards is several times quicker.
 */
export function swapFile(file: string, bytes: Buffer, beforeRename: () => void): void {
  const existing = fs.statSync(file, { throwIfNoEntry: false });
  const temporary = temporaryOf(file);
  try {
    writeWithFolders(temporary, bytes);
    if (existing && process.getuid?.() === 0) fs.chownSync(temporary, existing.uid, existing.gid);
    if (existing) fs.chmodSync(temporary, existing.mode);
    beforeRename();
    fs.renameSync(temporary, file);
  } catch (error) {
    fs.rmSync(temporary, { force: true });
    throw error;
  }
}

export function writeWithFolders(file: string, bytes: Buffer): void {
  fs.mkdirSync(path.dirname(file), { recursive: true });
  fs.writeFileSync(file, bytes);
}

/** Waits until these files and folders are on disk. A file's name is there only once its folder has been flushed. */
export function flush(paths: Iterable<string>): void {
  for (const each of new Set(paths)) {
    let descriptor: number | undefined;
    try {
      descriptor = fs.openSync(each, process.platform === "win32" ? "r+" : "r");
      fs.fsyncSync(descriptor);
    } catch (error) {
      // Any other error means that it is gone, or that this file system cannot flush it.
      if (["EIO", "ENOSPC", "EDQUOT"].includes(errorCode(error))) throw error;
    } finally {
      if (descriptor !== undefined) fs.closeSync(descriptor);
    }
  }
}

export function bytesOf(file: string): Buffer | undefined {
  return isFile(file) ? fs.readFileSync(file) : undefined;
}

export function areSame(one: Buffer | undefined, other: Buffer | undefined): boolean {
  return one && other ? one.equals(other) : one === other;
}

/** None for a folder that is gone or may not be entered, such as a database's volume. */
export function entriesIn(folder: string): fs.Dirent[] {
  return quietly(() => fs.readdirSync(folder, { withFileTypes: true })) ?? [];
}

export const namesIn = (folder: string): string[] => entriesIn(folder).map(({ name }) => name);

export const removeIfEmpty = (folder: string): void => quietly(() => fs.rmdirSync(folder));
