import fs from "node:fs";
import { on } from "node:events";
import { UserError, errorCode } from "../../errors.js";
import { type Follower, type Jobs, type Message, type RunJob, STOP } from "./messages.js";
import { type Thread, startThread } from "./start.js";

const PATIENCE_MILLISECONDS = 2_000;

/** For a process that goes on afterwards: the thread prints nothing, and is gone when the job has ended. */
export const runInOwnThread: RunJob = async (name, request, follower) => {
  // The host's own flags, such as --input-type or a loader, are not meant for this thread.
  const thread = startThread(name, { execArgv: [], stdout: true, stderr: true });
  for (const stream of [thread.worker.stdout, thread.worker.stderr]) stream.resume();
  try {
    return await runInThread(thread, name, request, follower);
  } finally {
    // A thread that ends by itself closes its journal and waits for its compiler process. One that is terminated cannot.
    thread.worker.postMessage(STOP, []);
    const impatience = setTimeout(() => void thread.worker.terminate(), PATIENCE_MILLISECONDS);
    await thread.ended;
    clearTimeout(impatience);
    await thread.worker.terminate();
  }
};

/** Gives a thread its job, and follows it to the end. A trial is never left half way: it hears the signal itself. */
export async function runInThread<Name extends keyof Jobs>(
  { worker, ended }: Thread,
  name: Name,
  request: Jobs[Name]["request"],
  { signal, tester, warn, announce }: Follower,
): Promise<Jobs[Name]["result"]> {
  const isOver = new AbortController();
  const stop = (): void => isOver.abort();
  signal?.throwIfAborted();
  signal?.addEventListener("abort", stop);
  void ended.then(stop);
  try {
    // Listen first, because a thread that is ready can answer at once.
    const messages = on(worker, "message", { signal: isOver.signal }) as AsyncIterable<[Message]>;
    worker.postMessage({ name, request }, []);
    worker.ref();
    for await (const [message] of messages) {
      signal?.throwIfAborted();
      if (message.type === "result") {
        recordProfile(message.phases);
        return message.result as Jobs[Name]["result"];
      }
      if (message.type === "refusal") throw new UserError(message.text);
      if (message.type === "trial") worker.postMessage(await tester?.(message.trial), []);
      else (message.type === "warning" ? warn : announce)(message.text);
    }
  } catch (error) {
    if (errorCode(error) !== "ABORT_ERR") throw worded(error);
  } finally {
    signal?.removeEventListener("abort", stop);
    worker.unref();
  }
  signal?.throwIfAborted();
  throw worded((await ended) ?? new Error("the worker ended without a result"));
}

function worded(error: unknown): unknown {
  return errorCode(error) === "ERR_WORKER_OUT_OF_MEMORY"
    ? new UserError("Ran out of memory on this workspace.")
    : error;
}

/** For the benchmark: milliseconds per phase. */
function recordProfile(phases: Record<string, number>): void {
  const file = process.env["UNNULL_PROFILE"];
  if (file) fs.writeFileSync(file, JSON.stringify(phases));
}
