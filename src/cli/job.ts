import fs from "node:fs";
import { UserError, errorCode, messageOf } from "../errors.js";
import { interruptibly } from "../files/signals.js";
import type { Tester } from "../migrate/testing/trial.js";
import type { Jobs, Message } from "./messages.js";
import { Progress } from "./progress.js";
import type { Finished } from "./terminal.js";
import type { Thread } from "./thread.js";

/** Gives a thread its job, and follows it to the end. */
export async function runJob<Name extends keyof Jobs>(
  { worker, ended }: Thread,
  name: Name,
  request: Jobs[Name]["request"],
  tester?: Tester,
): Promise<Finished<Jobs[Name]["result"]>> {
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
      // Only now, because a thread that is ready can answer at once.
      worker.postMessage({ name, request }, []);
      worker.ref();
      void ended.then((error) =>
        reject(
          errorCode(error) === "ERR_WORKER_OUT_OF_MEMORY"
            ? new UserError("Ran out of memory on this workspace.")
            : (error ?? new Error("the worker ended without a result")),
        ),
      );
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
