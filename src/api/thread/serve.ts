import { parentPort, receiveMessageOnPort } from "node:worker_threads";
import { UserError } from "../../errors.js";
import type { Tester } from "../../migrate/testing/trial.js";
import type { Transform } from "../../plan/transform.js";
import { Timings } from "../../timings.js";
import { type Job, type Message, STOP } from "./messages.js";
import { perform } from "./perform.js";

/** Runs this thread's job. */
export async function serve(
  loadTransforms: () => Promise<readonly Transform[]>,
  beforeResult: () => void,
): Promise<void> {
  const received = async <Value>(): Promise<Value> =>
    unlessStop(await new Promise<Value>((resolve) => parentPort?.once("message", resolve)));
  const job = await received<Job>();
  const post = (message: Message): void => parentPort?.postMessage(message, []);
  const warn = (text: string): void => post({ type: "warning", text });
  const timings = new Timings((text) => {
    unlessStop(parentPort && receiveMessageOnPort(parentPort)?.message);
    post({ type: "progress", text });
  });
  const tester: Tester = (trial) => {
    post({ type: "trial", trial });
    return received();
  };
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

function unlessStop<Value>(message: Value): Value {
  if (message === STOP) throw new UserError("Stopped.");
  return message;
}
