// Where copies of the user's files are kept. No store is in the work tree, so `git clean`, a rename or a formatter
// cannot reach one. The git directory comes first, because it stays with the checkout when that is moved or mounted.
import { hash } from "node:crypto";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { quietly } from "../../errors.js";
import { flush, namesIn, removeIfEmpty, writeWithFolders } from "../disk.js";
import { checkoutAround } from "../git.js";
import { absolute, ancestors, isFile, isWithin, relative } from "../paths.js";

export interface Store {
  readonly folder: string;
  /** The folder of the tree that it serves. Paths in the store are relative to it. */
  readonly base: string;
}

export interface Copy {
  readonly file: string;
  readonly bytes: Buffer;
  /** The copy's ending, which keeps it from a tool that looks for `*.ts`. */
  readonly kind: "original" | "edited";
}

/** Makes a folder in the first store that can be written. */
export function newFolderFor(root: string, prefix: string): { store: Store; folder: string } {
  const elsewhere = sharedFolders().map((shared) => ({ folder: `${shared}/${keysOf(root).join("-")}`, base: root }));
  let failure: unknown;
  for (const store of [...gitStore(root), ...elsewhere]) {
    try {
      fs.mkdirSync(store.folder, { recursive: true, mode: 0o700 });
      if (elsewhere.includes(store) && !isOwn(path.dirname(store.folder))) continue;
      return { store, folder: absolute(fs.mkdtempSync(`${store.folder}/${prefix}-`)) };
    } catch (error) {
      failure ??= error;
    }
  }
  throw failure ?? new Error("no folder for the originals belongs to this user");
}

/** The stores that can hold something of this root. */
export function storesOf(root: string): Store[] {
  const elsewhere = sharedFolders()
    .filter(isOwn)
    .flatMap((shared) =>
      namesIn(shared).flatMap((name) => {
        const base = ancestors(root).find((folder) => keysOf(folder).some((key) => name.includes(key)));
        return base ? { folder: `${shared}/${name}`, base } : [];
      }),
    );
  return [...gitStore(root), ...elsewhere];
}

/** Saves copies for the user, in a folder that unnull does not delete, and returns that folder. */
export function keepCopies(root: string, copies: readonly Copy[]): string {
  const { folder } = newFolderFor(root, `kept-${new Date().toISOString().slice(0, 10)}`);
  const paths = writeCopies(folder, root, copies).flatMap(ancestors);
  flush([...paths.filter((at) => isWithin(folder, at)), ...foldersAbove(folder)]);
  return folder;
}

/** Returns the paths of the copies. */
export function writeCopies(folder: string, root: string, copies: readonly Copy[]): string[] {
  return copies.map((copy) => {
    writeWithFolders(pathOfCopy(folder, root, copy), copy.bytes);
    return pathOfCopy(folder, root, copy);
  });
}

/** The folders that `newFolderFor` may have had to make, or to add a name to. */
export const foldersAbove = (folder: string): string[] => ancestors(folder).slice(1, 4);

export function pathOfCopy(folder: string, root: string, { file, kind }: Omit<Copy, "bytes">): string {
  return `${folder}/${relative(root, file).replace(/(?<=^|\/)\.\.(?=\/)/g, "_up")}.${kind}`;
}

/** Removes a folder of a store, and the store once it is empty. */
export function removeFolder(folder: string): void {
  fs.rmSync(folder, { recursive: true, force: true });
  removeIfEmpty(path.dirname(folder));
}

function gitStore(root: string): Store[] {
  const top = checkoutAround(root);
  if (!top) return [];
  // In a linked work tree or a submodule, `.git` is a file that names the directory.
  const linked = isFile(`${top}/.git`) ? /^gitdir: (.+)/.exec(fs.readFileSync(`${top}/.git`, "utf8"))?.[1] : ".git";
  return linked && isFile(absolute(top, linked, "HEAD"))
    ? [{ folder: absolute(top, linked, "unnull"), base: top }]
    : [];
}

/** For a tree outside git: the user's state folder, or the temporary one for a user without a home. */
function sharedFolders(): string[] {
  const home = quietly(() => os.homedir());
  const states = [process.env["XDG_STATE_HOME"], home && `${home}/.local/state`];
  return [
    ...states.flatMap((folder) => (folder && path.isAbsolute(folder) ? absolute(folder, "unnull") : [])),
    absolute(os.tmpdir(), `unnull-state-${process.getuid?.() ?? ""}`),
  ];
}

/** A folder is known by its path and, in case it is renamed, by its inode. */
function keysOf(folder: string): string[] {
  const stat = fs.statSync(folder, { throwIfNoEntry: false });
  const inode = stat?.birthtimeMs ? [`${stat.ino} ${stat.birthtimeMs}`] : [];
  return [folder, ...inode].map((key) => hash("sha256", key).slice(0, 16));
}

/** Anyone can make a folder in the temporary one, and a journal says what to write over the user's files. */
function isOwn(folder: string): boolean {
  const uid = quietly(() => fs.lstatSync(folder).uid);
  return uid !== undefined && uid === (process.getuid?.() ?? uid);
}
