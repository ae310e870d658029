// What the system can tell of other processes. Linux has /proc, macOS and the BSDs have `ps`, and Windows has neither.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import { errorCode, quietly } from "./errors.js";

/** Each field is undefined where the system does not tell. */
export interface RunningProcess {
  /** Differs between two processes that had the same id. */
  readonly start: string | undefined;
  readonly command: string | undefined;
}

interface Status {
  readonly hasEnded: boolean;
  readonly parent: number;
  readonly session: number;
  readonly start: string | undefined;
}

const HAS_PROC = process.platform === "linux";

export function runningProcess(pid: number): RunningProcess | undefined {
  if (!isIdTaken(pid)) return undefined;
  if (!HAS_PROC) return { start: ps("-o", "lstart=", "-p", `${pid}`), command: ps("-o", "command=", "-p", `${pid}`) };
  const status = statusOf(pid);
  if (status?.hasEnded) return undefined;
  return { start: status && `${proc("sys/kernel/random/boot_id")}${status.start}`, command: proc(`${pid}/cmdline`) };
}

/** The processes in the session or group of `leader`, and any that left it but have `mark` in their environment. */
export function processesStartedBy(leader: number, mark: string): number[] {
  if (HAS_PROC)
    return fs
      .readdirSync("/proc")
      .map(Number)
      .filter((pid) => {
        const status = pid > 0 ? statusOf(pid) : undefined;
        return status && !status.hasEnded && (status.session === leader || proc(`${pid}/environ`)?.includes(mark));
      });
  return (ps("axeww", "-o", "pid=,pgid=,state=,command=") ?? "").split("\n").flatMap((line) => {
    const [pid, group, state] = line.trim().split(/\s+/);
    return !state?.startsWith("Z") && (Number(group) === leader || line.includes(mark)) ? Number(pid) : [];
  });
}

/** Whether the process started this one, directly or through others. */
export function isAncestor(pid: number): boolean {
  const parentOf = (child: number): number =>
    Number(HAS_PROC ? statusOf(child)?.parent : ps("-o", "ppid=", "-p", `${child}`));
  let ancestor = process.ppid;
  while (ancestor > 0 && ancestor !== pid) ancestor = parentOf(ancestor);
  return ancestor === pid;
}

/** Also true of a process that has ended, until its parent has noticed. */
export function isIdTaken(pid: number): boolean {
  try {
    return pid > 0 && process.kill(pid, 0);
  } catch (error) {
    return errorCode(error) === "EPERM";
  }
}

function statusOf(pid: number): Status | undefined {
  const line = proc(`${pid}/stat`);
  // The fields follow the program's name, which is in parentheses and may hold spaces. See proc(5).
  const fields = line?.slice(line.lastIndexOf(")") + 2).split(" ");
  return (
    fields && { hasEnded: fields[0] === "Z", parent: Number(fields[1]), session: Number(fields[3]), start: fields[19] }
  );
}

const proc = (name: string): string | undefined => quietly(() => fs.readFileSync(`/proc/${name}`, "latin1"));

function ps(...args: string[]): string | undefined {
  if (process.platform === "win32") return undefined;
  const env = { PATH: process.env["PATH"], LC_ALL: "C", TZ: "UTC" };
  const { status, stdout } = spawnSync("ps", args, { encoding: "utf8", env, maxBuffer: 2 ** 28 });
  return status === 0 ? stdout.trim() : undefined;
}
