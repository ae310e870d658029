// The work runs in a thread of its own. That gives it a deep stack and a large heap whatever flags Node.js was
// started with, and leaves this thread free to show progress and to answer Ctrl-C.
import fs from "node:fs";
import os from "node:os";
import v8 from "node:v8";
import { Worker } from "node:worker_threads";
import { UserError, errorCode, messageOf } from "../errors.js";
import { interruptibly } from "../files/signals.js";
import type { Tester } from "../migrate/testing/trial.js";
import type { Jobs, Message } from "./messages.js";
import { Progress } from "./progress.js";
import type { Finished } from "./terminal.js";

const MEGABYTE = 2 ** 20;

export async function runJob<Name extends keyof Jobs>(
  entry: URL,
  name: Name,
  request: Jobs[Name]["request"],
  tester?: Tester,
): Promise<Finished<Jobs[Name]["result"]>> {
  const memory = Math.min(os.totalmem(), process.constrainedMemory() || Number.POSITIVE_INFINITY) / MEGABYTE;
  // The V8 of Node.js 20 optimises too eagerly for so short a run, and its threads compete with the native checker.
  if (process.versions.v8.startsWith("11.")) v8.setFlagsFromString("--interrupt-budget=500000");
  // Nearly all that is allocated lives to the end, so early full collections would free nothing.
  v8.setFlagsFromString("--initial-old-space-size=512");
  const worker = new Worker(entry, {
    workerData: { name, request },
    resourceLimits: {
      stackSizeMb: 64,
      maxOldGenerationSizeMb: Math.max(2_048, memory * 0.75),
      maxYoungGenerationSizeMb: 48,
    },
  });
  const progress = await Progress.start(!tester);
  const warnings: string[] = [];
  let isInTrial = false;
  const finished = (signal?: AbortSignal): Promise<Finished<Jobs[Name]["result"]>> =>
    new Promise((resolve, reject) => {
      // A trial hears the signal too, and ends the job once it has put the files back.
      signal?.addEventListener(
        "abort",
        () => isInTrial || reject(new UserError(`${messageOf(signal.reason)} Every file is as it was.`)),
      );
      worker.on("message", (message: Message) => {
        if (message.type === "result") {
          recordProfile(message.phases);
          resolve({ result: message.result as Jobs[Name]["result"], warnings });
        } else if (message.type === "trial") {
          if (!tester || signal?.aborted) return;
          isInTrial = true;
          progress.during(message.trial.label, tester(message.trial)).then((verdict) => {
            isInTrial = false;
            worker.postMessage(verdict, []);
          }, reject);
        } else if (message.type === "refusal") {
          reject(new UserError(message.text));
        } else if (message.type === "progress") {
          progress.show(message.text);
        } else if (!warnings.includes(message.text)) {
          warnings.push(message.text);
          progress.say(`warning: ${message.text}`);
        }
      });
      worker.on("error", (error) =>
        reject(
          errorCode(error) === "ERR_WORKER_OUT_OF_MEMORY"
            ? new UserError("Ran out of memory on this workspace.")
            : error,
        ),
      );
      worker.on("exit", () => reject(new Error("the worker ended without a result")));
    });
  try {
    return await (tester ? interruptibly(finished) : finished());
  } finally {
    progress.stop();
    worker.unref();
  }
}

/** For the benchmark: milliseconds per phase. */
function recordProfile(phases: Record<string, number>): void {
  const file = process.env["UNNULL_PROFILE"];
  if (file) fs.writeFileSync(file, JSON.stringify(phases));
}
