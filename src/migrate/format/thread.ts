// A thread that formats. The new text of a file goes to the first formatter that leaves its old text as it is.
import { hash } from "node:crypto";
import { parentPort } from "node:worker_threads";
import { remember } from "../../collections.js";
import { messageOf } from "../../errors.js";
import { type Formatter, type FormatterName, format } from "./formatters.js";

export interface Task {
  readonly id: number;
  readonly file: string;
  readonly formatters: readonly Formatter[];
  /** Missing where the file is to be formatted whatever it was like. */
  readonly before: string | undefined;
  readonly after: string;
}

export interface Done {
  readonly id: number;
  readonly text?: string;
  readonly by?: FormatterName;
  /** What a formatter complained of, where none took the file. */
  readonly problem?: string;
}

const verdicts = new Map<string, Promise<boolean>>();

/** Each draft of a file asks again about its old text. */
function isFormatted(formatter: Formatter, file: string, text: string): Promise<boolean> {
  const ask = async (): Promise<boolean> => (await format(formatter, file, text)) === text;
  return remember(verdicts, `${formatter.name} ${file} ${hash("sha256", text)}`, ask);
}

/** Formatters keep an object open once it has a line break after its `{`, so opening one can change the next result. */
async function settled(formatter: Formatter, file: string, text: string): Promise<string | undefined> {
  const openBraces = (code: string): number => code.split(/\{\r?\n/).length;
  const formatted = await format(formatter, file, text);
  return formatted && openBraces(formatted) > openBraces(text) ? format(formatter, file, formatted) : formatted;
}

async function perform(task: Task): Promise<Done> {
  const { id, file, before, after } = task;
  let problem: string | undefined;
  for (const formatter of task.formatters) {
    try {
      if (before === undefined || (await isFormatted(formatter, file, before)))
        return { id, by: formatter.name, text: await settled(formatter, file, after) };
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
