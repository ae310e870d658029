import { spawnSync } from "node:child_process";
import { absolute, realPath } from "./paths.js";

export interface GitOutcome {
  readonly ok: boolean;
  readonly output: Buffer;
  readonly complaint: string;
}

export function git(cwd: string, args: readonly string[], input?: string): GitOutcome {
  const done = spawnSync("git", ["--no-optional-locks", ...args], { cwd, input, maxBuffer: 2 ** 30 });
  const complaint = done.error?.message ?? done.stderr.toString().trim();
  return { ok: done.status === 0, output: done.stdout ?? Buffer.of(), complaint };
}

/** The fields of output that git wrote with `-z`. */
export function fieldsOf({ output }: GitOutcome): string[] {
  return output.toString().split("\0").filter(Boolean);
}

export function repositoryRoot(folder: string): string | undefined {
  const { ok, output } = git(folder, ["rev-parse", "--show-toplevel"]);
  return ok ? realPath(absolute(output.toString().trim())) : undefined;
}

/** Untracked files and folders that git ignores. A project that is ignored as a whole has none. */
export function ignoredPaths(folder: string): string[] {
  const listed = git(folder, ["ls-files", "-z", "--others", "--ignored", "--exclude-standard", "--directory"]);
  const paths = fieldsOf(listed).map((file) => absolute(folder, file));
  return paths.includes(folder) ? [] : paths;
}
