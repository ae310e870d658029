// Runs a command of the user's in their shell. Whatever it starts ends with it, and its output never reaches stdout.
import { type ChildProcess, spawn, spawnSync } from "node:child_process";
import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { stripVTControlCharacters } from "node:util";
import { messageOf, quietly, UserError } from "../../errors.js";
import { WRITER_VARIABLE } from "../../files/journal/recovery.js";
import type { Verdict } from "../../migrate/testing/trial.js";
import { isIdTaken, processesStartedBy } from "../../processes.js";

export interface Finished extends Verdict {
  readonly hasTimedOut: boolean;
}

const KEPT_CHARACTERS = 1_000_000;
const GRACE_MILLISECONDS = 2_000;
const LONGEST_WAIT_MILLISECONDS = 5_000;
const LONGEST_TIMER = 2 ** 31 - 1;
const IS_WINDOWS = process.platform === "win32";

export async function runContained(
  command: string,
  cwd: string,
  signal: AbortSignal | undefined,
  seconds = Infinity,
): Promise<Finished> {
  signal?.throwIfAborted();
  // A daemon leaves the command's session, but it keeps the environment.
  const mark = randomUUID();
  const child = spawn(command, {
    cwd,
    shell: (!IS_WINDOWS && process.env["SHELL"]) || true,
    detached: !IS_WINDOWS,
    stdio: ["ignore", "pipe", "pipe"],
    env: { ...process.env, [WRITER_VARIABLE]: String(process.pid), UNNULL_COMMAND: mark },
  });
  const watchdog = watchdogOf(child);
  let output = "";
  for (const stream of [child.stdout, child.stderr])
    stream.setEncoding("utf8").on("data", (text: string) => (output = (output + text).slice(-KEPT_CHARACTERS)));
  const closed = new Promise((resolve) => child.on("close", resolve));

  let timer: NodeJS.Timeout | undefined;
  let status: unknown;
  try {
    const timedOut = new Promise<unknown[]>((resolve) => {
      timer = setTimeout(resolve, Math.min(seconds * 1_000, LONGEST_TIMER), ["late"]);
    });
    [status] = await Promise.race([once(child, "exit", { signal }), timedOut]);
  } catch (error) {
    if (!signal?.aborted) throw new UserError(`Cannot run the command: ${messageOf(error)}.`);
  } finally {
    clearTimeout(timer);
    await endAll(child, mark, signal?.aborted ? "SIGINT" : "SIGTERM");
    watchdog?.kill("SIGKILL");
    // A process that could not be found may still hold the pipes open.
    await Promise.race([closed, sleep(GRACE_MILLISECONDS, undefined, { ref: false })]);
    for (const stream of [child.stdout, child.stderr]) stream.destroy();
  }
  signal?.throwIfAborted();
  return { hasPassed: status === 0, hasTimedOut: status === "late", output: stripVTControlCharacters(output) };
}

/** Asks first, and then kills. It waits until all have gone, so that the next run finds their ports and pid files free. */
async function endAll({ pid, exitCode }: ChildProcess, mark: string, request: NodeJS.Signals): Promise<void> {
  if (pid === undefined) return;
  if (IS_WINDOWS) return void (exitCode === null && spawnSync("taskkill", ["/pid", String(pid), "/t", "/f"]));
  const asked = new Set<number>();
  for (const start = performance.now(); performance.now() - start < LONGEST_WAIT_MILLISECONDS; await sleep(50)) {
    const running = processesStartedBy(pid, mark);
    for (const each of running) {
      if (performance.now() - start > GRACE_MILLISECONDS) send(each, "SIGKILL");
      else if (!asked.has(each)) send(each, request);
      asked.add(each);
    }
    // After Ctrl-C no run follows.
    if (running.length === 0 && (request === "SIGINT" || ![...asked].some(isIdTaken))) break;
  }
  // For a system that does not list its processes.
  send(-pid, "SIGKILL");
}

/** If unnull is killed, the watchdog's input ends, and it kills the command's process group. */
function watchdogOf({ pid }: ChildProcess): ChildProcess | undefined {
  if (IS_WINDOWS || pid === undefined) return undefined;
  return spawn("/bin/sh", ["-c", `read line; kill -s KILL -- -${pid}`], {
    detached: true,
    stdio: ["pipe", "ignore", "ignore"],
  }).on("error", () => undefined);
}

/** The process may have ended by itself. */
const send = (pid: number, signal: NodeJS.Signals): unknown => quietly(() => process.kill(pid, signal));
