// Writes many files, all or none.
import { setImmediate } from "node:timers/promises";
import { UserError, messageOf } from "../errors.js";
import { areSame, bytesOf, swapFile } from "./disk.js";
import { encode } from "./encoding.js";
import type { FileChanges, Replacement } from "./file-change.js";
import { Journal } from "./journal/journal.js";
import { refuseOtherWriters } from "./journal/recovery.js";
import { type Undone, undo } from "./journal/undo.js";
import { relative } from "./paths.js";
import { refuseUncommitted } from "./uncommitted.js";

export interface Write {
  readonly root: string;
  readonly replacements: readonly Replacement[];
  readonly allowDirty: boolean;
  readonly signal: AbortSignal | undefined;
}

/** A run stopped with files that are not as they were. The message says which, so it must reach the user. */
export class TreeChanged extends UserError {}

export function replacementsOf({ files }: FileChanges): Replacement[] {
  return files.map(({ file, before, after, encoding }) => ({
    file,
    before: before === undefined ? undefined : encode(before, encoding),
    after: encode(after, encoding),
  }));
}

export async function writeAll(write: Write): Promise<void> {
  await journaled(write, async (journal) => {
    const changed = write.replacements.find(({ file, after }) => !areSame(bytesOf(file), after));
    if (changed) throw new UserError(`${relative(write.root, changed.file)} changed while the files were written.`);
    journal.close();
  });
}

/** Writes the files for as long as the action runs, and then puts the originals back. */
export async function whileWritten<Result>(
  write: Write,
  action: (journal: Journal) => Promise<Result>,
): Promise<Result> {
  const { result, undone } = await journaled(write, async (journal) => ({
    result: await action(journal),
    undone: undo(journal),
  }));
  if (!undone.isAsItWas) throw stopped("The tree changed while a command ran on it, so unnull has stopped.", undone);
  return result;
}

/** `finish` runs with the files written, and closes the journal. If anything fails, the write is undone. */
async function journaled<Result>(
  { root, replacements, allowDirty, signal }: Write,
  finish: (journal: Journal) => Promise<Result>,
): Promise<Result> {
  if (!allowDirty) refuseUncommitted(root, replacements);
  for (const replacement of replacements) refuseChanged(root, replacement);
  const journal = openJournal(root, replacements);
  let reached = 0;
  try {
    refuseOtherWriters(root, journal);
    for (const replacement of replacements) {
      swapFile(replacement.file, replacement.after, () => {
        refuseChanged(root, replacement);
        reached++;
      });
      // A signal is delivered in the event loop's poll phase, which two turns are sure to pass.
      await setImmediate();
      await setImmediate();
      signal?.throwIfAborted();
    }
    return await finish(journal);
  } catch (error) {
    const isWorded = error instanceof UserError || signal?.aborted;
    const cause = isWorded ? messageOf(error) : `The write failed: ${messageOf(error)}.`;
    throw stopped(cause, undoOrAbandon(journal, reached));
  }
}

function openJournal(root: string, replacements: readonly Replacement[]): Journal {
  try {
    return Journal.open(root, replacements);
  } catch (error) {
    throw new UserError(`Cannot save the originals: ${messageOf(error)}. Nothing was changed.`);
  }
}

function undoOrAbandon(journal: Journal, reached: number): Undone {
  try {
    return undo(journal, journal.contents.entries.slice(0, reached));
  } catch (error) {
    const account = `Undoing it failed too (${messageOf(error)}), so some files hold the migration. The next run of unnull undoes it. The originals are in ${journal.abandon()}.`;
    return { isAsItWas: false, stays: true, account };
  }
}

function stopped(cause: string, { isAsItWas, account }: Undone): UserError {
  return new (isAsItWas ? UserError : TreeChanged)(`${cause}${cause.includes("\n") ? "\n" : " "}${account}`);
}

function refuseChanged(root: string, { file, before }: Replacement): void {
  if (!areSame(bytesOf(file), before))
    throw new UserError(`${relative(root, file)} has changed since it was read. Run unnull again.`);
}
