// A trial writes a state of the migration, runs the user's commands on it, and puts the originals back.
import { USUAL_TEST_TIMEOUT } from "../../choices.js";
import { UserError } from "../../errors.js";
import type { FileChanges, Replacement } from "../../files/file-change.js";
import { headOf } from "../../files/git.js";
import { type FileState, inspect } from "../../files/journal/file-states.js";
import type { Journal } from "../../files/journal/journal.js";
import { relative } from "../../files/paths.js";
import { replacementsOf, whileWritten, type Write } from "../../files/write.js";
import { digestOf, endOf, type Trial, type Verdict } from "../../migrate/testing/trial.js";
import { withArguments } from "../../shell.js";
import { counted } from "../../wording.js";
import type { Following } from "../following.js";
import type { MigrateOptions } from "../options.js";
import { runContained } from "./command.js";
import { SetAside } from "./set-aside.js";

export interface WriteOptions extends Pick<MigrateOptions, "tidy" | "test" | "testTimeout"> {
  readonly cwd: string;
  readonly allowDirty: boolean;
}

/** What a file may have become for the run to go on. Edits to the state that is kept are kept with it. */
const ORDINARY = {
  inAnyTrial: ["written", "formatted"],
  inKeptTrial: ["written", "formatted", "edited"],
  afterTidy: ["written", "formatted", "edited", "built-on"],
} as const satisfies Record<string, readonly FileState[]>;

export class Trials {
  readonly setAside = new SetAside();
  /** For each state that passed, by its digest: the files that the commands left with another text. */
  private readonly fixes = new Map<string, { texts: ReadonlyMap<string, Buffer>; changedByTests: string[] }>();
  private start: { readonly head: string | undefined } | undefined;
  private seconds: number | undefined;

  constructor(
    private readonly options: WriteOptions,
    private readonly follower: Following,
  ) {
    this.seconds = options.testTimeout;
  }

  async run(trial: Trial): Promise<Verdict> {
    const { root, files, label, isLast } = trial;
    this.start ??= { head: headOf(root) };
    this.refuseMovedHead(root, " Nothing was written.");
    if (files.length === 0) return this.test(label);
    const replacements = replacementsOf(trial);
    return whileWritten(this.writeOf(root, replacements), async (journal) => {
      await this.tidy(journal);
      const verdict = await this.test(label);
      this.refuseMovedHead(root);
      const ordinary = isLast && verdict.hasPassed ? ORDINARY.inKeptTrial : ORDINARY.inAnyTrial;
      const changedByTests = this.adoptFixes(journal, ordinary, "test");
      const texts = journal.contents.entries.flatMap(({ file, after }, at) =>
        after && after !== replacements[at]?.after ? [[file, after] as const] : [],
      );
      if (verdict.hasPassed) this.fixes.set(digestOf(files), { texts: new Map(texts), changedByTests });
      return verdict;
    });
  }

  /** The write that makes these changes, with the files as the commands left them when they passed. */
  finalWrite(changes: FileChanges): Write {
    const { texts, changedByTests = [] } = this.fixes.get(digestOf(changes.files)) ?? {};
    this.refuseMovedHead(changes.root, " Nothing was written.");
    if (changedByTests.length > 0)
      this.follower.warn(`Changed while the test command ran, and kept so: ${this.names(changedByTests)}.`);
    const fixed = replacementsOf(changes).map((it) => ({ ...it, after: texts?.get(it.file) ?? it.after }));
    return this.writeOf(changes.root, fixed);
  }

  private async tidy(journal: Journal): Promise<void> {
    const { tidy, cwd } = this.options;
    if (tidy === undefined) return;
    const files = journal.contents.entries.map(({ file }) => relative(cwd, file));
    this.follower.announceCommand(`Tidying ${counted(files.length, "file")}`);
    for (const command of withArguments(tidy, files)) {
      const { hasPassed, output } = await runContained(command, cwd, this.follower.signal);
      this.adoptFixes(journal, ORDINARY.afterTidy, "tidy");
      if (!hasPassed) throw new UserError(`The tidy command failed. Its output ends:\n${endOf(output)}`);
    }
  }

  private async test(label: string): Promise<Verdict> {
    const { test, testTimeout, cwd } = this.options;
    if (test === undefined) return { hasPassed: true, output: "" };
    const { seconds } = this;
    const { times, seconds: least } = USUAL_TEST_TIMEOUT;
    this.follower.announceCommand(seconds === undefined ? label : `${label}, ${seconds} s allowed`);
    const start = performance.now();
    const { hasPassed, hasTimedOut, output } = await runContained(test, cwd, this.follower.signal, seconds);
    this.seconds ??= Math.max(least, Math.ceil((times * (performance.now() - start)) / 1_000));
    if (!hasTimedOut) return { hasPassed, output };
    const limit = testTimeout
      ? "as --test-timeout says"
      : `${times} times the first run and at least ${least} s; --test-timeout changes that`;
    const note = `The test command was stopped after ${seconds} s (${limit}), which counts as a failure.`;
    this.follower.warn(note);
    return { hasPassed, output: `${output}\n${note}` };
  }

  /** Makes the files' present texts the written ones, so that undoing takes them away too. Returns the changed files. */
  private adoptFixes(journal: Journal, ordinary: readonly FileState[], command: "test" | "tidy"): string[] {
    const { root, entries } = journal.contents;
    const files = inspect(entries);
    const odd = files.filter(({ state }) => !ordinary.includes(state));
    if (odd.length > 0) {
      const mayBeFixes = odd.every(({ state }) => state === "edited" || state === "built-on");
      throw new UserError(
        `${this.names(odd.map(({ file }) => file))} changed while the ${command} command ran, so unnull has stopped.${mayBeFixes ? " If a fixer did that, give it to --tidy." : ""}`,
      );
    }
    const fixed = files.flatMap(({ file, current, state }) =>
      current && state !== "written" ? { file, after: current } : [],
    );
    if (fixed.length === 0) return [];
    this.setAside.add(root, fixed);
    journal.update(files.map((it) => (it.state === "written" ? it : { ...it, after: it.current })));
    return fixed.map(({ file }) => file);
  }

  /** During a trial, undoing it adds the `state` of the files to the message. */
  private refuseMovedHead(root: string, state = ""): void {
    if (this.start && headOf(root) !== this.start.head)
      throw new UserError(`HEAD has moved since the migration was planned, so unnull has stopped.${state}`);
  }

  private writeOf(root: string, replacements: readonly Replacement[]): Write {
    return { root, replacements, allowDirty: this.options.allowDirty, signal: this.follower.signal };
  }

  private names(files: readonly string[]): string {
    return files.map((file) => relative(this.options.cwd, file)).join(", ");
  }
}
