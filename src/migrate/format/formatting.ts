// Formats in threads, which start on the first plan and work beside the type checks.
import { availableParallelism } from "node:os";
import { Worker } from "node:worker_threads";
import { groupBy, memoize, remember } from "../../collections.js";
import { messageOf, type Warn } from "../../errors.js";
import type { FileChange } from "../../files/file-change.js";
import { folderOf } from "../../files/paths.js";
import { PACKAGE_ROOT } from "../../version.js";
import { someOf } from "../../wording.js";
import { formattersAt } from "./formatters.js";
import type { Done, Task } from "./thread.js";

const MOST_THREADS = 4;
/** Each thread loads and warms up the formatter anew, which takes as long as formatting this many characters. */
const CHARACTERS_PER_THREAD = 500_000;

type FileTexts = Pick<Task, "file" | "before" | "after">;

class FormatterThread {
  characters = 0;
  private readonly waiting = new Map<number, (done: Done) => void>();
  private readonly worker = new Worker(new URL("dist/src/migrate/format/thread.js", PACKAGE_ROOT), {
    // What a plugin prints must not end up in a patch.
    stdout: true,
    resourceLimits: { stackSizeMb: 64, maxYoungGenerationSizeMb: 48 },
  });
  private problem: string | undefined;
  private lastId = 0;

  constructor() {
    this.worker.stdout.resume();
    this.worker.on("message", (done: Done) => this.waiting.get(done.id)?.(done));
    this.worker.on("error", (error) => (this.problem ??= messageOf(error)));
    this.worker.on("exit", () => {
      this.problem ??= "the formatter stopped";
      for (const [id, settle] of this.waiting) settle({ id, problem: this.problem });
    });
  }

  run(task: Omit<Task, "id">): Promise<Done> {
    const id = ++this.lastId;
    if (this.problem !== undefined) return Promise.resolve({ id, problem: this.problem });
    this.worker.postMessage({ ...task, id }, []);
    return new Promise((resolve) => this.waiting.set(id, resolve));
  }

  close(): void {
    void this.worker.terminate();
  }
}

export class Formatting {
  private readonly threads: FormatterThread[] = [];
  private readonly threadOf = new Map<string, FormatterThread>();
  private readonly last = new Map<string, { readonly after: string; readonly done: Promise<Done> | undefined }>();
  private readonly formattersAt = memoize(formattersAt);

  /** Starts on a text that the file will probably end with. */
  prepare(texts: FileTexts): void {
    void this.edited(texts);
  }

  async formatted(changes: readonly FileChange[], warn: Warn): Promise<FileChange[]> {
    const results = new Map<string, Done | undefined>();
    const own = changes.filter(({ before }) => before !== undefined);
    await Promise.all(own.map(async (change) => results.set(change.file, await this.edited(change))));
    // A runtime that was not formatted, or not there, is formatted if the code around it is.
    const usual = new Set([...results.values()].flatMap((done) => done?.by ?? []));
    const runtimes = changes.filter(({ isRuntime, file }) => usual.size > 0 && isRuntime && !results.get(file)?.by);
    for (const { file, after } of runtimes)
      results.set(file, await this.run({ file, before: undefined, after }, usual));

    for (const [problem, files] of groupBy([...results.keys()].sort(), (file) => results.get(file)?.problem))
      if (problem) warn(`Could not format ${someOf(files, 1)}. ${problem}`);
    return changes.map((change) => ({ ...change, after: results.get(change.file)?.text ?? change.after }));
  }

  close(): void {
    for (const thread of this.threads) thread.close();
  }

  private edited(texts: FileTexts): Promise<Done> | undefined {
    const known = this.last.get(texts.file);
    const done = known?.after === texts.after ? known.done : this.run(texts);
    this.last.set(texts.file, { after: texts.after, done });
    return done;
  }

  private run({ file, before, after }: FileTexts, only?: Set<string>): Promise<Done> | undefined {
    const formatters = this.formattersAt(folderOf(file)).filter(({ name }) => only?.has(name) ?? true);
    if (formatters.length === 0) return undefined;
    const thread = remember(this.threadOf, file, () => this.threadFor(after.length));
    return thread.run({ file, formatters, before, after });
  }

  private threadFor(characters: number): FormatterThread {
    let [thread] = this.threads.toSorted((a, b) => a.characters - b.characters);
    // One core stays with the type checks.
    const mayAdd = this.threads.length < Math.min(MOST_THREADS, availableParallelism() - 1);
    if (!thread || (mayAdd && thread.characters > CHARACTERS_PER_THREAD))
      this.threads.push((thread = new FormatterThread()));
    thread.characters += characters;
    return thread;
  }
}
