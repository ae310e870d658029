// Writes that hold through a power cut.
import fs from "node:fs";
import path from "node:path";
import { isFile } from "./paths.js";

export const temporaryOf = (file: string): string => `${file}.unnull-tmp`;

/**
 * By a rename, so that at every moment the file is wholly old or wholly new. It keeps its owner and mode. `lastCheck`
 * runs just before the rename, and can throw to prevent it.
 */
export function replaceFile(file: string, bytes: Buffer, lastCheck?: () => void): void {
  const existing = fs.statSync(file, { throwIfNoEntry: false });
  const temporary = temporaryOf(file);
  try {
    writeFlushed(temporary, bytes);
    if (existing && process.getuid?.() === 0) fs.chownSync(temporary, existing.uid, existing.gid);
    if (existing) fs.chmodSync(temporary, existing.mode);
    lastCheck?.();
    fs.renameSync(temporary, file);
  } finally {
    fs.rmSync(temporary, { force: true });
  }
}

export function writeFlushed(file: string, bytes: Buffer): void {
  fs.mkdirSync(path.dirname(file), { recursive: true });
  const descriptor = fs.openSync(file, "w");
  try {
    fs.writeFileSync(descriptor, bytes);
    fs.fsyncSync(descriptor);
  } finally {
    fs.closeSync(descriptor);
  }
}

/** A file's name is on disk only once its folder has been flushed too. */
export function flushFolders(folders: Iterable<string>): void {
  for (const folder of new Set(folders)) {
    let descriptor: number | undefined;
    try {
      descriptor = fs.openSync(folder, "r");
      fs.fsyncSync(descriptor);
    } catch {
      // Windows and some network file systems cannot flush a folder.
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

export function namesIn(folder: string): string[] {
  try {
    return fs.readdirSync(folder);
  } catch {
    return [];
  }
}

export function removeIfEmpty(folder: string): void {
  try {
    fs.rmdirSync(folder);
  } catch {
    // It is in use, or gone.
  }
}
