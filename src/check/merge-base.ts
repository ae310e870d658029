// What the working tree has changed since it left a ref.
import { UserError } from "../errors.js";
import { decode } from "../files/encoding.js";
import { fieldsOf, git, repositoryRoot } from "../files/git.js";
import { absolute, isJavaScript, isTypeScript } from "../files/paths.js";

export interface Changes {
  /** Source files that are new or different, untracked ones included. */
  readonly changed: ReadonlySet<string>;
  /** The text that each changed or deleted file had. */
  readonly earlier: ReadonlyMap<string, string>;
}

export function changesSince(ref: string, folder: string): Changes {
  const top = repositoryRoot(folder);
  if (!top) throw new UserError(`--since needs git, and ${folder} is not in a git repository.`);
  const base = mergeBase(ref, top);
  const isSource = (file: string): boolean => isTypeScript(file) || isJavaScript(file);
  const listed = (...args: string[]): string[] => {
    const outcome = git(top, args);
    if (!outcome.ok) throw new UserError(`git ${args[0]} failed: ${outcome.complaint}`);
    return fieldsOf(outcome).filter(isSource);
  };
  const differing = (filter: string): string[] =>
    listed("diff", "--name-only", "-z", "--no-renames", `--diff-filter=${filter}`, base, "--");
  const changed = [...differing("d"), ...listed("ls-files", "-z", "--others", "--exclude-standard")];
  return { changed: new Set(changed.map((file) => absolute(top, file))), earlier: textsAt(base, differing("a"), top) };
}

function mergeBase(ref: string, top: string): string {
  const answer = (...args: string[]): string | undefined => {
    const { ok, output } = git(top, args);
    return ok ? output.toString().trim() : undefined;
  };
  const commit = answer("rev-parse", "--verify", "--quiet", "--end-of-options", `${ref}^{commit}`);
  const base = commit && answer("merge-base", commit, "HEAD");
  if (base) return base;
  const branch = ref.replace(/^origin\//, "");
  const fetch = /^origin\/[\w./-]+$/.test(ref) ? ` origin ${branch}:refs/remotes/origin/${branch}` : "";
  if (answer("rev-parse", "--is-shallow-repository") === "true") {
    throw new UserError(
      `This is a shallow clone, and its history does not reach the merge base with ${ref}. Run: git fetch --unshallow${fetch} (with actions/checkout, set fetch-depth: 0).`,
    );
  }
  throw new UserError(
    commit
      ? `${ref} and HEAD have no commit in common.`
      : `git knows no ref ${ref}. If it is a remote branch, run: git fetch${fetch}`,
  );
}

function textsAt(commit: string, files: readonly string[], top: string): Map<string, string> {
  const { output } = git(top, ["cat-file", "--batch"], files.map((file) => `${commit}:${file}\n`).join(""));
  let offset = 0;
  return new Map(
    files.map((file) => {
      const start = output.indexOf("\n", offset) + 1;
      const size = Number(/ blob (\d+)\n$/.exec(output.toString("utf8", offset, start))?.[1] ?? -1);
      offset = start + size + 1;
      return [absolute(top, file), decode(output.subarray(start, start + Math.max(0, size))).text];
    }),
  );
}
