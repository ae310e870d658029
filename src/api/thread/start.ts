// The work runs in a thread of its own. That gives it a deep stack and a large heap whatever flags Node.js was
// started with, and leaves the main thread free to show progress and to answer Ctrl-C.
import os from "node:os";
import { Worker, type WorkerOptions } from "node:worker_threads";
import { PACKAGE_ROOT } from "../../version.js";
import type { Jobs } from "./messages.js";

const MEGABYTE = 2 ** 20;

export interface Thread {
  readonly worker: Worker;
  /** Settles when the thread is over, with the error that ended it, if any. */
  readonly ended: Promise<unknown>;
}

/** The thread loads the compiler and waits for its request. Until it is given one, it keeps no process alive. */
export function startThread(job: keyof Jobs, options: WorkerOptions = {}): Thread {
  const memory = Math.min(os.totalmem(), process.constrainedMemory() || Number.POSITIVE_INFINITY) / MEGABYTE;
  const worker = new Worker(new URL("dist/bin/worker.cjs", PACKAGE_ROOT), {
    ...options,
    workerData: job,
    resourceLimits: {
      stackSizeMb: 64,
      maxOldGenerationSizeMb: Math.max(2_048, memory * 0.75),
    },
  });
  worker.unref();
  const ended = new Promise((resolve) => worker.on("error", resolve).on("exit", () => resolve(undefined)));
  return { worker, ended };
}
