import { parentPort, workerData } from "node:worker_threads";
import { UserError } from "../errors.js";
import type { Tester } from "../migrate/testing/trial.js";
import type { Transform } from "../plan/transform.js";
import { Timings } from "../timings.js";
import type { Job, Message } from "./messages.js";
import { perform } from "./perform.js";

/** Runs this thread's job. */
export async function serve(
  loadTransforms: () => Promise<readonly Transform[]>,
  beforeResult: () => void,
): Promise<void> {
  const job = workerData as Job;
  const post = (message: Message): void => parentPort?.postMessage(message, []);
  const warn = (text: string): void => post({ type: "warning", text });
  const timings = new Timings((text) => post({ type: "progress", text }));
  const tester: Tester = (trial) =>
    new Promise((resolve) => {
      parentPort?.once("message", resolve);
      post({ type: "trial", trial });
    });
  try {
    const result = await perform(job, loadTransforms, { warn, timings, tester });
    timings.begin("end");
    beforeResult();
    post({ type: "result", result, phases: timings.phases });
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    post({ type: "refusal", text: error.message });
  }
}
