// The record of one write: a folder with a manifest that holds each file's text before and after, and plain copies of
// the originals for a person to read. Its name, such as `open-4711-9f86d081-Xb3kQz`, says what stage it is at and which
// process owns it. A rename is atomic, so those two facts are never half written.
import { hash } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import { once, unique } from "../../collections.js";
import { quietly } from "../../errors.js";
import { runningProcess } from "../../processes.js";
import { flush, namesIn, replaceFile } from "../disk.js";
import { absolute, ancestors, isWithin, relative } from "../paths.js";
import { type Copy, foldersAbove, newFolderFor, removeFolder, type Store, storesOf, writeCopies } from "./stores.js";

export interface JournalEntry {
  readonly file: string;
  /** Undefined for a new file. */
  readonly before: Buffer | undefined;
  /** Undefined where a journal of release 0.1 has only its hash, and the file no longer matches that. */
  readonly after: Buffer | undefined;
}

export interface JournalContents {
  readonly root: string;
  readonly entries: readonly JournalEntry[];
  /** The folders that the write makes, the deepest first. */
  readonly newFolders: readonly string[];
}

/** Its paths are relative, so that it holds when the checkout is moved. The texts are base64. */
interface StoredJournal {
  readonly root: string;
  readonly entries: readonly { file: string; before?: string; after?: string }[];
  readonly newFolders: readonly string[];
}

/** A journal as it is found in a store. */
export interface FoundJournal {
  readonly store: Store;
  readonly folder: string;
  /** Only an open journal stands for files that may have changed. Any other is being made or removed. */
  readonly isOpen: boolean;
  /** The process that owns it, if that still runs. */
  readonly writer: number | undefined;
}

const UNKNOWN_START = "0";
const NOBODY = `0-${UNKNOWN_START}`;
const thisProcess = once(() => `${process.pid}-${startOf(process.pid)}`);

export class Journal {
  /** When this returns, the originals are on disk. */
  static open(root: string, entries: readonly JournalEntry[], newFolders = missingFolders(entries)): Journal {
    const { store, folder } = newFolderFor(root, `new-${thisProcess()}`);
    const journal = new Journal(store, folder, { root, entries, newFolders });
    try {
      writeCopies(folder, root, originalsOf(entries));
      journal.update(entries);
      journal.takeOver();
      return journal;
    } catch (error) {
      removeFolder(journal.folder);
      throw error;
    }
  }

  /** Throws if it is damaged. */
  static read({ store, folder }: FoundJournal): Journal {
    const manifest = manifestIn(folder);
    const root = absolute(store.base, manifest.root);
    const bytes = (text: string | undefined): Buffer | undefined =>
      text === undefined ? undefined : Buffer.from(text, "base64");
    const entries = manifest.entries.map(({ file, before, after }) => ({
      file: absolute(root, file),
      before: bytes(before),
      after: bytes(after),
    }));
    const newFolders = manifest.newFolders.map((name) => absolute(root, name));
    return new Journal(store, folder, { root, entries, newFolders });
  }

  private constructor(
    private readonly store: Store,
    private folder: string,
    public contents: JournalContents,
  ) {}

  /** Of two runs that try this at once, one fails. */
  takeOver(): void {
    this.rename("open", thisProcess());
  }

  isAt({ folder }: FoundJournal): boolean {
    return folder === this.folder;
  }

  /** Records new `after` texts for the same files. */
  update(entries: readonly JournalEntry[]): void {
    const { root, newFolders } = this.contents;
    const manifest: StoredJournal = {
      root: relative(this.store.base, root),
      entries: entries.map(({ file, before, after }) => ({
        file: relative(root, file),
        before: before?.toString("base64"),
        after: after?.toString("base64"),
      })),
      newFolders: newFolders.map((folder) => relative(root, folder)),
    };
    replaceFile(`${this.folder}/journal`, Buffer.from(JSON.stringify(manifest)));
    this.contents = { root, entries, newFolders };
  }

  /** Ends the write: the files stay as they are now. */
  close(): void {
    const { entries, newFolders } = this.contents;
    flush([...entries.map(({ file }) => file), ...newFolders].flatMap((file) => [file, path.dirname(file)]));
    if (fs.existsSync(this.folder)) this.rename("closed", NOBODY);
    // If this fails, the next run removes it.
    quietly(() => removeFolder(this.folder));
  }

  /** Leaves the write for the next run to undo, even one in this process. Returns the folder of the originals. */
  abandon(): string {
    // If this fails, it is free once this process has ended.
    quietly(() => this.rename("open", NOBODY));
    return this.folder;
  }

  private rename(stage: "open" | "closed", owner: string): void {
    const renamed = `${this.store.folder}/${stage}-${owner}-${this.folder.split("-").at(-1)}`;
    fs.renameSync(this.folder, renamed);
    this.folder = renamed;
    flush(foldersAbove(this.folder));
  }
}

/** The journals that may concern files under this root. */
export function journalsOf(root: string): FoundJournal[] {
  return storesOf(root).flatMap((store) =>
    namesIn(store.folder).flatMap((name) => {
      const [, stage, pid, start] = /^(new|open|closed)-(\d+)-(\w+)-\w+$/.exec(name) ?? [];
      const folder = `${store.folder}/${name}`;
      if (!stage || isElsewhere(store, folder, root)) return [];
      const actual = startOf(Number(pid));
      const isRunning = actual !== undefined && (actual === start || [actual, start].includes(UNKNOWN_START));
      return { store, folder, isOpen: stage === "open", writer: isRunning ? Number(pid) : undefined };
    }),
  );
}

export function originalsOf(entries: readonly JournalEntry[]): Copy[] {
  return entries.flatMap(({ file, before }) => (before ? { file, bytes: before, kind: "original" } : []));
}

/** Whether the journal is that of another project in the same checkout. */
function isElsewhere({ base }: Store, folder: string, root: string): boolean {
  const other = quietly(() => absolute(base, manifestIn(folder).root));
  return other !== undefined && !isWithin(root, other) && !isWithin(other, root);
}

function manifestIn(folder: string): StoredJournal {
  return JSON.parse(fs.readFileSync(`${folder}/journal`, "utf8")) as StoredJournal;
}

/** Tells a process from a later one with its id. Undefined if none has that id. */
function startOf(pid: number): string | undefined {
  const running = runningProcess(pid);
  return running && (running.start === undefined ? UNKNOWN_START : hash("sha256", running.start).slice(0, 8));
}

function missingFolders(entries: readonly JournalEntry[]): readonly string[] {
  const folders = unique(entries.flatMap(({ file, before }) => (before ? [] : ancestors(file).slice(1))));
  return folders.filter((folder) => !fs.existsSync(folder)).sort((a, b) => b.length - a.length);
}
