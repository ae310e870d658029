import fs from "node:fs";
import { setImmediate } from "node:timers/promises";
import { UserError, messageOf } from "../errors.js";
import { encode } from "./encoding.js";
import type { FileChanges } from "./file-change.js";
import { type Replacement, closeJournal, openJournal, replaceFile, rollBack } from "./journal.js";
import { relative } from "./paths.js";
import { refuseUncommitted } from "./uncommitted.js";

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

export function replacementsOf({ files }: FileChanges): Replacement[] {
  return files.map(({ file, before, after, encoding }) => ({
    file,
    before: before === undefined ? undefined : encode(before, encoding),
    after: encode(after, encoding),
  }));
}

export async function writeChanges(changes: FileChanges, allowDirty: boolean): Promise<void> {
  const { root } = changes;
  const replacements = replacementsOf(changes);
  if (replacements.length === 0) return;
  if (!allowDirty) refuseUncommitted(root, replacements);
  for (const replacement of replacements) refuseChanged(root, replacement);

  let signal: string | undefined;
  const interrupt = (received: string): void => void (signal = received);
  for (const name of SIGNALS) process.on(name, interrupt);
  try {
    await journaled(
      root,
      async () => {
        for (const replacement of replacements) {
          refuseChanged(root, replacement);
          replaceFile(replacement.file, replacement.after);
          // A signal is delivered in the event loop's poll phase, which two turns are sure to pass.
          await setImmediate();
          await setImmediate();
          if (signal) throw new UserError(`Interrupted by ${signal}.`);
        }
      },
      replacements,
    );
  } finally {
    for (const name of SIGNALS) process.off(name, interrupt);
  }
}

async function journaled(
  root: string,
  write: () => Promise<void>,
  replacements: readonly Replacement[],
): Promise<void> {
  try {
    openJournal(root, replacements);
  } catch (error) {
    throw new UserError(`Cannot write in ${root}: ${messageOf(error)}. Nothing was changed.`);
  }
  try {
    await write();
  } catch (error) {
    const cause = error instanceof UserError ? error.message : `The write failed: ${messageOf(error)}.`;
    try {
      rollBack(root);
    } catch (second) {
      throw new UserError(`${cause} Undoing it failed too (${messageOf(second)}); the next run will undo it.`);
    }
    throw new UserError(`${cause} Every file is as it was.`);
  }
  closeJournal(root);
}

function refuseChanged(root: string, { file, before }: Replacement): void {
  const current = fs.existsSync(file) ? fs.readFileSync(file) : undefined;
  const isSame = current && before ? current.equals(before) : current === before;
  if (!isSame) throw new UserError(`${relative(root, file)} has changed since it was read. Run unnull again.`);
}
