import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { HOME, here } from "./setup.js";

export const UNNULL = here("../bin/unnull.js");

export interface Command {
  readonly label: string;
  /** Arguments for `node`. */
  readonly args: readonly string[];
  /** The statuses that mean it did its job. */
  readonly statuses: readonly number[];
  /** The work is done by a native program, so the memory of the Node process says nothing. */
  readonly isNative?: boolean;
}

export function migrate(...flags: string[]): Command {
  return { label: "`unnull migrate`", args: [UNNULL, "migrate", "--format", "json", ...flags], statuses: [0] };
}

export interface Measurement extends Command {
  readonly seconds: number;
  readonly megabytes: number;
  readonly phases: Record<string, number>;
  readonly output: string;
}

const [MEMORY_FILE, PROFILE_FILE, MEMORY_PROBE] = ["memory", "profile", "probe.cjs"].map((name) =>
  path.join(HOME, name),
) as [string, string, string];

function runOnce(command: Command, cwd: string): Measurement {
  for (const file of [MEMORY_FILE, PROFILE_FILE]) fs.writeFileSync(file, "0");
  const start = performance.now();
  const { status, stdout, stderr } = spawnSync(process.execPath, ["--require", MEMORY_PROBE, ...command.args], {
    cwd,
    encoding: "utf8",
    maxBuffer: 2 ** 30,
    env: { ...process.env, UNNULL_PROFILE: PROFILE_FILE },
  });
  const seconds = (performance.now() - start) / 1000;
  if (status === null || !command.statuses.includes(status))
    throw new Error(`${command.label} ended with ${status}: ${stderr}`);
  const phases = { ...(JSON.parse(fs.readFileSync(PROFILE_FILE, "utf8")) as Record<string, number>) };
  return {
    ...command,
    seconds,
    megabytes: Number(fs.readFileSync(MEMORY_FILE, "utf8")) / 1024,
    phases,
    output: stdout,
  };
}

/** The median run of each. The commands take turns, so that a slow spell of the machine hits them alike. */
export function measure(commands: readonly Command[], cwd: string, runs: number): Measurement[] {
  fs.writeFileSync(
    MEMORY_PROBE,
    `process.on("exit", () => require("fs").writeFileSync(${JSON.stringify(MEMORY_FILE)}, String(process.resourceUsage().maxRSS)));`,
  );
  const rounds = Array.from({ length: runs }, () => commands.map((command) => runOnce(command, cwd)));
  return commands.flatMap(
    (_, at) => rounds.flatMap((round) => round[at] ?? []).sort((a, b) => a.seconds - b.seconds)[runs >> 1] ?? [],
  );
}
