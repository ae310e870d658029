// `--write`: plan, try the user's commands, see that the plan still holds, and write.
import { UserError, messageOf } from "../../errors.js";
import { decode } from "../../files/encoding.js";
import type { FileChange, Replacement } from "../../files/file-change.js";
import { hunksOf } from "../../files/hunks.js";
import { writeAll } from "../../files/write.js";
import { type Migration, changesOf } from "../../migrate/migration.js";
import type { MigrateRequest } from "../../migrate/request.js";
import type { Tester } from "../../migrate/testing/trial.js";
import type { Following } from "../following.js";
import type { RunJob } from "../thread/messages.js";
import { refuseIfStale } from "./staleness.js";
import { Trials, type WriteOptions } from "./trials.js";

export async function apply(
  request: MigrateRequest,
  options: WriteOptions,
  runJob: RunJob,
  follower: Following,
): Promise<Migration> {
  const start = Date.now();
  const trials = new Trials(options, follower);
  // The first state that is tried is the whole plan.
  let whole: readonly FileChange[] | undefined;
  const tester: Tester = (trial) => {
    if (trial.isLast) whole ??= trial.files;
    return trials.run(trial);
  };
  try {
    const migration = await runJob("migrate", request, { ...follower, tester });
    const changes = changesOf(migration);
    if (changes.files.length === 0) return migration;
    if (options.tidy !== undefined && options.test === undefined) await tester({ ...changes, label: "", isLast: true });

    await refuseIfStale({ request, start, whole: whole ?? changes.files, kept: migration }, runJob, follower);
    const write = trials.finalWrite(changes);
    await writeAll(write);
    trials.setAside.drop(write.replacements);
    return asWritten(migration, write.replacements);
  } catch (error) {
    throw error === follower.signal?.reason ? new UserError(`${messageOf(error)} Every file is as it was.`) : error;
  } finally {
    const warning = trials.setAside.warning();
    if (warning) follower.warn(warning);
  }
}

/** The report shows what is on disk, with the fixes that the commands made. */
function asWritten(migration: Migration, replacements: readonly Replacement[]): Migration {
  const written = new Map(replacements.map(({ file, after }) => [file, decode(after).text]));
  const planned = changesOf(migration).files;
  const texts = planned.map((change) => ({ ...change, after: written.get(change.file) ?? change.after }));
  const fixed = new Map(texts.filter(({ after }, at) => after !== planned[at]?.after).map((text) => [text.file, text]));
  const files = migration.files.map((diff) => {
    const text = fixed.get(diff.file);
    return text ? { ...diff, hunks: hunksOf(text.before ?? "", text.after) } : diff;
  });
  return { ...migration, files, texts, fixedByCommands: fixed.size };
}
