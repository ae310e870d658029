// A thread that formats. A file that a formatter accepted before is one that it accepts afterwards.
import { setImmediate } from "node:timers/promises";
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
  /** Missing where it is not known yet, and the thread may only get ahead. */
  readonly after: string | undefined;
}

export interface Done {
  readonly id: number;
  readonly text?: string;
  readonly by?: FormatterName;
  /** Why the file may not be formatted although it was. */
  readonly problem?: string;
}

const [urgent, early]: [Task[], Task[]] = [[], []];
const verdicts = new Map<string, Promise<boolean>>();
let isWorking = false;

function wasFormatted(formatter: Formatter, { file, before }: Task): Promise<boolean> {
  const ask = async (): Promise<boolean> => before === undefined || (await format(formatter, file, before)) === before;
  return remember(verdicts, `${formatter.name} ${before?.length} ${file}`, ask);
}

async function perform(task: Task): Promise<Done> {
  const { id, file, after } = task;
  let problem: string | undefined;
  for (const formatter of task.formatters) {
    try {
      if (!(await wasFormatted(formatter, task))) continue;
      return { id, by: formatter.name, text: after && (await format(formatter, file, after)) };
    } catch (error) {
      problem ??= `${formatter.name}: ${messageOf(error).split("\n", 1).join()}`;
    }
  }
  return { id, problem };
}

async function work(): Promise<void> {
  isWorking = true;
  for (let task; (task = urgent.shift() ?? early.shift()); await setImmediate())
    parentPort?.postMessage(await perform(task), []);
  isWorking = false;
}

parentPort?.on("message", (task: Task) => {
  // The first text of a file means that the plan is made, so what has not come by now may never be needed.
  if (task.after !== undefined) early.length = 0;
  (task.after === undefined ? early : urgent).push(task);
  if (!isWorking) void work();
});
