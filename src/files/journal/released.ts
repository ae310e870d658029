// The journal of release 0.1: `.unnull-write/` in the tree, with the originals under their index in the manifest.
import { hash } from "node:crypto";
import fs from "node:fs";
import { runningProcess } from "../../processes.js";
import { bytesOf } from "../disk.js";
import { absolute, isFile, isWithin, realPath } from "../paths.js";
import type { JournalContents } from "./journal.js";

interface ReleasedJournal {
  readonly pid: number;
  readonly entries: readonly { file: string; isNew: boolean; afterHash: string }[];
  readonly newFolders: readonly string[];
}

export const releasedFolderOf = (root: string): string => `${root}/.unnull-write`;

/** The manifest was written last and removed first, so without one no file has changed. */
export function releasedManifestOf(root: string): string | undefined {
  return ["journal.json", "journal"].map((name) => `${releasedFolderOf(root)}/${name}`).find(isFile);
}

/** Throws if it is damaged. `writer` is the process that owns it, if that still runs. */
export function readReleased(root: string, manifest: string): JournalContents & { writer: number | undefined } {
  const { pid, entries, newFolders } = JSON.parse(fs.readFileSync(manifest, "utf8")) as ReleasedJournal;
  const inRoot = (name: string): string => {
    if (!isWithin(root, realPath(absolute(root, name)))) throw new Error(`${name} is outside the project`);
    return absolute(root, name);
  };
  const owner = pid === process.pid ? undefined : runningProcess(pid);
  const mayBeWriting = owner && (owner.command === undefined || /unnull.*--write/s.test(owner.command));
  return {
    root,
    writer: mayBeWriting ? pid : undefined,
    newFolders: newFolders.map(inRoot),
    entries: entries.map(({ file: name, isNew, afterHash }, at) => {
      const before = isNew ? undefined : fs.readFileSync(`${releasedFolderOf(root)}/${at}`);
      // That release did not flush its copies, and it never changed an empty file.
      if (before?.length === 0) throw new Error(`the copy of ${name} is empty`);
      const current = bytesOf(inRoot(name));
      return {
        file: inRoot(name),
        before,
        after: current && hash("sha256", current) === afterHash ? current : undefined,
      };
    }),
  };
}
