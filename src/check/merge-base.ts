// What the working tree has changed since it left a ref.
import { UserError, type Warn } from "../errors.js";
import { decode } from "../files/encoding.js";
import { answerOfGit, bytesAt, fieldsOf, git, repositoryOf } from "../files/git.js";
import { absolute } from "../files/paths.js";
import { isCodeFile } from "../files/source-kinds.js";

export interface Changes {
  /** Source files that are new or different, untracked ones included. */
  readonly changed: ReadonlySet<string>;
  /** The text that each changed or deleted file had. */
  readonly earlier: ReadonlyMap<string, string>;
}

const SUBMODULE_MODE = "160000";

export function changesSince(ref: string, folder: string, warn: Warn): Changes {
  const repository = repositoryOf(folder);
  if (!repository) throw new UserError(`--since needs git, and ${folder} is not in a git repository.`);
  const { top, refusal } = repository;
  if (refusal !== undefined) throw new UserError(`--since needs git, which cannot read ${top}:\n${refusal}`);
  return changesIn(top, mergeBase(ref, top), warn);
}

/** Without a base, everything is new. */
function changesIn(top: string, base: string | undefined, warn: Warn): Changes {
  const listed = (...args: string[]): string[] => {
    const outcome = git(top, args);
    if (!outcome.ok) throw new UserError(`git ${args[0]} failed in ${top}: ${outcome.complaint}`);
    return fieldsOf(outcome);
  };
  const tree = base ?? answerOfGit(top, "hash-object", "-t", "tree", "--stdin") ?? "";
  const fields = listed("diff", "--raw", "-z", "--no-abbrev", "--no-renames", "--ignore-submodules=none", tree, "--");
  const changed = listed("ls-files", "-z", "--others", "--exclude-standard").filter(isCodeFile);
  const existed: string[] = [];
  const inner: Changes[] = [];
  for (let at = 0; at < fields.length; at += 2) {
    const [record = "", file = ""] = fields.slice(at, at + 2);
    const [oldMode, mode, oldId, , status] = record.slice(1).split(" ");
    if (mode === SUBMODULE_MODE) {
      inner.push(...submoduleChanges(absolute(top, file), oldMode === SUBMODULE_MODE ? oldId : undefined, warn));
    } else if (isCodeFile(file)) {
      if (status !== "D") changed.push(file);
      if (status !== "A") existed.push(absolute(top, file));
    }
  }
  const bytes = bytesAt(tree, existed, top);
  const earlier = existed.map((file) => [file, decode(bytes.get(file) ?? Buffer.of()).text] as const);
  return {
    changed: new Set([...changed.map((file) => absolute(top, file)), ...inner.flatMap((it) => [...it.changed])]),
    earlier: new Map([...earlier, ...inner.flatMap((it) => [...it.earlier])]),
  };
}

function submoduleChanges(folder: string, recorded: string | undefined, warn: Warn): Changes[] {
  // A submodule that is not checked out has no files.
  if (repositoryOf(folder)?.top !== folder) return [];
  if (recorded === undefined || commitNamed(recorded, folder)) return [changesIn(folder, recorded, warn)];
  warn(`The submodule ${folder} lacks its earlier commit ${recorded}, so only its uncommitted changes are checked.`);
  return [changesIn(folder, "HEAD", warn)];
}

function commitNamed(ref: string, top: string): string | undefined {
  return answerOfGit(top, "rev-parse", "--verify", "--quiet", "--end-of-options", `${ref}^{commit}`);
}

/** Undefined in a repository that has no commit yet. */
function mergeBase(ref: string, top: string): string | undefined {
  const commit = commitNamed(ref, top);
  const base = commit && answerOfGit(top, "merge-base", commit, "HEAD");
  if (base) return base;
  const namesOfHead = ["HEAD", "@", answerOfGit(top, "symbolic-ref", "--short", "HEAD")];
  if (!commit && namesOfHead.includes(ref)) return undefined;
  const branch = ref.replace(/^origin\//, "");
  const fetch = /^origin\/[\w./-]+$/.test(ref) ? ` origin ${branch}:refs/remotes/origin/${branch}` : "";
  if (answerOfGit(top, "rev-parse", "--is-shallow-repository") === "true") {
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
