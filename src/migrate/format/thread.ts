// A thread that formats. A file that a formatter accepted before is one that it accepts afterwards.
import { hash } from "node:crypto";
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

/** Each draft of a file asks again about its old text, whole or abridged. */
function isFormatted(formatter: Formatter, file: string, text: string): Promise<boolean> {
  const ask = async (): Promise<boolean> => (await format(formatter, file, text)) === text;
  return remember(verdicts, `${formatter.name} ${file} ${hash("sha256", text)}`, ask);
}

/** Undefined where it takes the whole file to tell. If what is omitted has a say in the layout of the rest, `before` shows it. */
async function formattedInPart(formatter: Formatter, { file, abridged }: Task): Promise<string | undefined> {
  if (!abridged || !(await takesAbridged(formatter, file))) return undefined;
  try {
    const after =
      (await isFormatted(formatter, file, abridged.before)) && (await format(formatter, file, abridged.after));
    return after ? restored(after, abridged) : undefined;
  } catch {
    return undefined;
  }
}

async function perform(task: Task): Promise<Done> {
  const { id, file, before, after } = task;
  let problem: string | undefined;
  for (const formatter of task.formatters) {
    try {
      const text = await formattedInPart(formatter, task);
      if (text !== undefined || before === undefined || (await isFormatted(formatter, file, before)))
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
