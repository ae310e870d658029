import { spawnSync } from "node:child_process";
import path from "node:path";
import { groupBy, memoize } from "../collections.js";
import { absolute, ancestors, isFile, isFolder, realPath, relative } from "./paths.js";

export interface GitOutcome {
  readonly ok: boolean;
  readonly output: Buffer;
  readonly complaint: string;
}

export interface Repository {
  readonly top: string;
  /** Why git will not work in it: it has another owner, it is damaged, or git is not installed. */
  readonly refusal?: string;
}

const REPOSITORY_VARIABLES = ["GIT_DIR", "GIT_WORK_TREE", "GIT_COMMON_DIR", "GIT_INDEX_FILE", "GIT_OBJECT_DIRECTORY"];

export function git(cwd: string, args: readonly string[], input?: string): GitOutcome {
  const options = { cwd, input, env: environmentIn(cwd), maxBuffer: 2 ** 30 };
  const done = spawnSync("git", ["--no-optional-locks", ...args], options);
  const complaint = done.error ? `git did not run: ${done.error.message}` : done.stderr.toString().trim();
  return { ok: done.status === 0, output: done.stdout ?? Buffer.of(), complaint };
}

/**
 * In a git hook, GIT_DIR and its like are right only for the folder in which git started the hook, so they are dropped.
 * They stay for a work tree without a `.git`, where git could not find the repository otherwise.
 */
function environmentIn(folder: string): NodeJS.ProcessEnv {
  const env = { ...process.env };
  const isNeeded = env["GIT_WORK_TREE"] !== undefined && !checkoutAround(folder);
  for (const name of REPOSITORY_VARIABLES) {
    const value = env[name];
    if (isNeeded && value) env[name] = absolute(value);
    else delete env[name];
  }
  return env;
}

/** A quick test that saves starting git outside a repository. */
function mayBeInRepository(folder: string): boolean {
  return process.env["GIT_WORK_TREE"] !== undefined || checkoutAround(folder) !== undefined;
}

/** The nearest folder with a `.git`, found without asking git. */
export function checkoutAround(folder: string): string | undefined {
  const ceilings = (process.env["GIT_CEILING_DIRECTORIES"] ?? "").split(path.delimiter).filter(Boolean).map(realPath);
  for (const at of ancestors(folder)) {
    if (at !== folder && ceilings.includes(at)) break;
    if (isFile(`${at}/.git`) || isFile(`${at}/.git/HEAD`) || isFolder(`${at}/.git/objects`)) return at;
  }
  return undefined;
}

/** What git prints, if it succeeds. */
export function answerOfGit(cwd: string, ...args: string[]): string | undefined {
  const { ok, output } = git(cwd, args);
  return ok ? output.toString().trim() : undefined;
}

/** The fields of output that git wrote with `-z`. */
export function fieldsOf({ output }: GitOutcome): string[] {
  return output.toString().split("\0").filter(Boolean);
}

export function repositoryOf(folder: string): Repository | undefined {
  if (!mayBeInRepository(folder)) return undefined;
  const { ok, output, complaint } = git(folder, ["rev-parse", "--show-toplevel"]);
  if (ok) return { top: realPath(absolute(output.toString().replace(/\r?\n$/, ""))) };
  const top = checkoutAround(folder);
  return top === undefined ? undefined : { top, refusal: complaint };
}

/** The top of the repository around the folder, or else the `fallback`. */
export const repositoryRoot = (folder: string, fallback = folder): string => repositoryOf(folder)?.top ?? fallback;

/** Untracked files and folders that git ignores. A project that is ignored as a whole has none. */
export function ignoredPaths(folder: string, warn?: (text: string) => void): string[] {
  if (!mayBeInRepository(folder)) return [];
  const listed = git(folder, ["ls-files", "-z", "--others", "--ignored", "--exclude-standard", "--directory"]);
  const refusal = warn && !listed.ok ? repositoryOf(folder)?.refusal : undefined;
  if (refusal) warn?.(`git cannot say which files it ignores, so they count as source. ${refusal}`);
  const paths = fieldsOf(listed).map((file) => absolute(folder, file));
  return paths.includes(folder) ? [] : paths;
}

/** The commit that is checked out. */
export function headOf(folder: string): string | undefined {
  return mayBeInRepository(folder) ? answerOfGit(folder, "rev-parse", "--verify", "-q", "HEAD") : undefined;
}

/** The files by the checkout that holds each. A submodule or a nested clone answers for its own. */
export function byCheckout(files: readonly string[]): Map<string | undefined, string[]> {
  const checkoutOf = memoize(checkoutAround);
  return groupBy(files, (file) => checkoutOf(path.dirname(file)));
}

/** What the index has for each of the files that git tracks: what was last committed or staged. */
export function stagedBytes(files: readonly string[]): Map<string, Buffer> {
  const checkouts = [...byCheckout(files.filter((file) => !file.includes("\n")))];
  return new Map(checkouts.flatMap(([top, own]) => (top === undefined ? [] : [...bytesAt(":0", own, top)])));
}

/** What a commit, or a stage of the index, has for each of the files that it has. */
export function bytesAt(commit: string, files: readonly string[], top: string): Map<string, Buffer> {
  const { output } = git(top, ["cat-file", "--batch"], files.map((it) => `${commit}:${relative(top, it)}\n`).join(""));
  const found = new Map<string, Buffer>();
  // Each answer is `<id> blob <size>\n<bytes>\n`, or one line that says `missing`.
  let at = 0;
  for (const file of files) {
    const start = output.indexOf("\n", at) + 1;
    const size = /^\w+ blob (\d+)\n$/.exec(output.toString("latin1", at, start))?.[1];
    if (size) found.set(file, output.subarray(start, start + Number(size)));
    at = size ? start + Number(size) + 1 : start;
  }
  return found;
}
