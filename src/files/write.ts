import fs from "node:fs";
import { setImmediate } from "node:timers/promises";
import { UserError, messageOf } from "../errors.js";
import { encode } from "./encoding.js";
import type { FileChanges } from "./file-change.js";
import { type Replacement, afterRollBack, closeJournal, openJournal, replaceFile, rollBack } from "./journal.js";
import { relative } from "./paths.js";
import { interruptibly } from "./signals.js";
import { refuseUncommitted } from "./uncommitted.js";

export function replacementsOf({ files }: FileChanges): Replacement[] {
  return files.map(({ file, before, after, encoding }) => ({
    file,
    before: before === undefined ? undefined : encode(before, encoding),
    after: encode(after, encoding),
  }));
}

export async function writeChanges(changes: FileChanges, allowDirty: boolean): Promise<void> {
  if (changes.files.length > 0) await journaled(changes, allowDirty, async () => closeJournal(changes.root));
}

/** Writes the changes for as long as the action runs, and then puts the originals back. */
export async function whileWritten<Result>(
  changes: FileChanges,
  allowDirty: boolean,
  action: (signal: AbortSignal) => Promise<Result>,
): Promise<Result> {
  const { result, edited } = await journaled(changes, allowDirty, async (signal) => ({
    result: await action(signal),
    edited: rollBack(changes.root),
  }));
  if (edited.length > 0)
    throw new UserError(`A file changed while the test command ran, so unnull has stopped. ${afterRollBack(edited)}`);
  return result;
}

/** `finish` runs with the files written, and closes the journal. If anything fails, the write is undone. */
async function journaled<Result>(
  changes: FileChanges,
  allowDirty: boolean,
  finish: (signal: AbortSignal) => Promise<Result>,
): Promise<Result> {
  const { root } = changes;
  const replacements = replacementsOf(changes);
  if (!allowDirty) refuseUncommitted(root, replacements);
  for (const replacement of replacements) refuseChanged(root, replacement);
  return interruptibly(async (signal) => {
    try {
      openJournal(root, replacements);
    } catch (error) {
      throw new UserError(`Cannot write in ${root}: ${messageOf(error)}. Nothing was changed.`);
    }
    let written = 0;
    try {
      for (const replacement of replacements) {
        refuseChanged(root, replacement);
        written++;
        replaceFile(replacement.file, replacement.after);
        // A signal is delivered in the event loop's poll phase, which two turns are sure to pass.
        await setImmediate();
        await setImmediate();
        signal.throwIfAborted();
      }
      return await finish(signal);
    } catch (error) {
      throw undone(
        root,
        written,
        error instanceof UserError ? error.message : `The write failed: ${messageOf(error)}.`,
      );
    }
  });
}

function undone(root: string, written: number, cause: string): UserError {
  try {
    return new UserError(`${cause} ${afterRollBack(rollBack(root, written))}`);
  } catch (error) {
    return new UserError(`${cause} Undoing it failed too (${messageOf(error)}); the next run will undo it.`);
  }
}

function refuseChanged(root: string, { file, before }: Replacement): void {
  const current = fs.existsSync(file) ? fs.readFileSync(file) : undefined;
  const isSame = current && before ? current.equals(before) : current === before;
  if (!isSame) throw new UserError(`${relative(root, file)} has changed since it was read. Run unnull again.`);
}
