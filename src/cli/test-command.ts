// Runs the user's test command in their shell. Its output is kept for the search and never reaches stdout.
import { type ChildProcess, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { setTimeout } from "node:timers/promises";
import { stripVTControlCharacters } from "node:util";
import { UserError, messageOf } from "../errors.js";
import { WRITER_VARIABLE } from "../files/journal.js";
import { whileWritten } from "../files/write.js";
import type { Tester, Verdict } from "../migrate/testing/trial.js";

const KEPT_CHARACTERS = 1_000_000;
const GRACE_MILLISECONDS = 2_000;
const IS_WINDOWS = process.platform === "win32";

export function testerFor(command: string, cwd: string, allowDirty: boolean): Tester {
  return (trial) => whileWritten(trial, allowDirty, (signal) => verdictOf(command, cwd, signal));
}

async function verdictOf(command: string, cwd: string, signal: AbortSignal): Promise<Verdict> {
  // In a process group of its own, all that the command starts can be stopped with it.
  const child = spawn(command, {
    cwd,
    shell: (!IS_WINDOWS && process.env["SHELL"]) || true,
    detached: !IS_WINDOWS,
    stdio: ["ignore", "pipe", "pipe"],
    env: { ...process.env, [WRITER_VARIABLE]: String(process.pid) },
  });
  let output = "";
  for (const stream of [child.stdout, child.stderr])
    stream.setEncoding("utf8").on("data", (text: string) => (output = (output + text).slice(-KEPT_CHARACTERS)));
  const closed = new Promise((resolve) => child.on("close", resolve));
  const closedOrLate = (): Promise<unknown> =>
    Promise.race([closed, setTimeout(GRACE_MILLISECONDS, undefined, { ref: false })]);

  try {
    const [status] = (await once(child, "exit", { signal })) as [number | null];
    // A server that it left running may hold the pipes open.
    await closedOrLate();
    signal.throwIfAborted();
    return { hasPassed: status === 0, output: stripVTControlCharacters(output) };
  } catch (error) {
    if (!signal.aborted) throw new UserError(`Cannot run the test command: ${messageOf(error)}.`);
    stop(child, "SIGINT");
    await closedOrLate();
    stop(child, "SIGKILL");
    throw signal.reason;
  } finally {
    for (const stream of [child.stdout, child.stderr]) stream.destroy();
  }
}

function stop({ pid }: ChildProcess, signal: NodeJS.Signals): void {
  if (pid === undefined) return;
  if (IS_WINDOWS) return void spawnSync("taskkill", ["/pid", String(pid), "/t", "/f"]);
  try {
    process.kill(-pid, signal);
  } catch {
    // It has ended by itself.
  }
}
