// A thread that formats. A file that a formatter accepted before is one that it accepts afterwards.
import { parentPort } from "node:worker_threads";
import { remember } from "../../collections.js";
import { messageOf } from "../../errors.js";
import { type Abridged, restored } from "./abridged.js";
import { type Formatter, type FormatterName, format, takesAbridged } from "./formatters.js";

export interface Task {
  readonly id: number;
  readonly file: string;
  readonly formatters: readonly Formatter[];
  /** Missing where the file is to be formatted whatever it was like. */
  readonly before: string | undefined;
  readonly after: string;
  readonly abridged?: Abridged;
}

export interface Done {
  readonly id: number;
  readonly text?: string;
  readonly by?: FormatterName;
  /** Why the file may not be formatted although it was. */
  readonly problem?: string;
}

const verdicts = new Map<string, Promise<boolean>>();

function wasFormatted(formatter: Formatter, { file, before }: Task): Promise<boolean> {
  const ask = async (): Promise<boolean> => before === undefined || (await format(formatter, file, before)) === before;
  return remember(verdicts, `${formatter.name} ${before?.length} ${file}`, ask);
}

/** Undefined where it takes the whole file to tell. If what is omitted has a say in the layout of the rest, `before` shows it. */
async function formattedInPart(formatter: Formatter, { file, abridged }: Task): Promise<string | undefined> {
  if (!abridged || !(await takesAbridged(formatter, file))) return undefined;
  const attempt = (text: string): Promise<string | undefined> => format(formatter, file, text).catch(() => undefined);
  const after = (await attempt(abridged.before)) === abridged.before && (await attempt(abridged.after));
  return after ? restored(after, abridged) : undefined;
}

async function perform(task: Task): Promise<Done> {
  const { id, file, after } = task;
  let problem: string | undefined;
  for (const formatter of task.formatters) {
    try {
      const text = await formattedInPart(formatter, task);
      if (text !== undefined || (await wasFormatted(formatter, task)))
        return { id, by: formatter.name, text: text ?? (await format(formatter, file, after)) };
    } catch (error) {
      problem ??= `${formatter.name}: ${messageOf(error).split("\n", 1).join()}`;
    }
  }
  return { id, problem };
}

let queue = Promise.resolve();

parentPort?.on("message", (task: Task) => {
  queue = queue.then(async () => parentPort?.postMessage(await perform(task), []));
});
