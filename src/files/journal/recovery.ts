// Deals with the journal that a killed run has left.
import fs from "node:fs";
import { messageOf, quietly, UserError, type Warn } from "../../errors.js";
import { isAncestor } from "../../processes.js";
import { type FoundJournal, Journal, journalsOf } from "./journal.js";
import { readReleased, releasedFolderOf, releasedManifestOf } from "./released.js";
import { newFolderFor } from "./stores.js";
import { undo } from "./undo.js";

/** Set for a test command, which may itself run `unnull check` on the files that are written for it. */
export const WRITER_VARIABLE = "UNNULL_WRITER";

/** Returns whether files may have changed. It never changes one without a warning. */
export function undoInterruptedWrite(root: string, warn: Warn): boolean {
  convertReleased(root, warn);
  return journalsOf(root)
    .map((found) => recover(root, found, warn))
    .includes(true);
}

/** `own` is this run's journal. Two runs that start at once each see the other's, so neither writes. */
export function refuseOtherWriters(root: string, own: Journal): void {
  const other = journalsOf(root).find((found) => found.isOpen && !own.isAt(found));
  if (other?.writer !== undefined) throw otherWriter(root, other.writer, other.folder);
  if (other) throw new UserError("Another write has been cut short meanwhile. Run unnull again to undo it.");
}

function recover(root: string, found: FoundJournal, warn: Warn): boolean {
  const { folder, isOpen, writer } = found;
  if (!isOpen && writer === undefined) removeQuietly(folder);
  if (!isOpen || isOwnCaller(writer)) return false;
  if (writer !== undefined) throw otherWriter(root, writer, folder);
  const journal = unlessDamaged(root, folder, warn, () => Journal.read(found));
  if (!journal) return false;
  try {
    journal.takeOver();
    const { stays, account } = undo(journal);
    warn(`An earlier write was cut short${stays ? "" : ", and has been undone"}. ${account}`);
    return true;
  } catch (error) {
    throw new UserError(
      `An earlier write was cut short, and cannot be undone: ${messageOf(error)}. The originals are in ${journal.abandon()}. Mend the cause and run unnull again.`,
    );
  }
}

/** Turns a journal of release 0.1 into one of today's format. */
function convertReleased(root: string, warn: Warn): void {
  const folder = releasedFolderOf(root);
  if (!fs.existsSync(folder)) return;
  const manifest = releasedManifestOf(root);
  if (!manifest) return removeQuietly(folder);
  const contents = unlessDamaged(root, folder, warn, () => readReleased(root, manifest));
  if (!contents || (contents.writer && String(contents.writer) === process.env[WRITER_VARIABLE])) return;
  if (contents.writer !== undefined) throw otherWriter(root, contents.writer, folder);
  Journal.open(root, contents.entries, contents.newFolders).abandon();
  fs.rmSync(manifest);
  removeQuietly(folder);
}

/** A damaged journal is moved among the copies that are kept for the user, so that it is reported once. */
function unlessDamaged<Read>(root: string, folder: string, warn: Warn, read: () => Read): Read | undefined {
  try {
    return read();
  } catch (error) {
    // Another run has taken it over.
    if (!fs.existsSync(folder)) return undefined;
    const kept = newFolderFor(root, "damaged").folder;
    fs.cpSync(folder, kept, { recursive: true });
    fs.rmSync(folder, { recursive: true });
    warn(
      `An earlier write was cut short, and its journal is damaged (${messageOf(error)}), so nothing was undone. Files may still hold its changes: see git status, and restore them with git or from the originals in ${kept}.`,
    );
    return undefined;
  }
}

/** For a journal that stands for no changed file, and so may as well stay. */
const removeQuietly = (folder: string): void => quietly(() => fs.rmSync(folder, { recursive: true }));

/** Whether this run is part of the writer's test command. A task runner in between may have dropped the variable. */
function isOwnCaller(writer: number | undefined): boolean {
  return writer !== undefined && (String(writer) === process.env[WRITER_VARIABLE] || isAncestor(writer));
}

function otherWriter(root: string, pid: number, folder: string): UserError {
  return new UserError(
    `Another unnull (process ${pid}) is writing in ${root}. Try again when it has ended. If that process is no unnull, restore the originals from its journal, ${folder}, and delete that.`,
  );
}
