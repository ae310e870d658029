// Users undo a migration with git, so unnull writes only over files of which git has a copy.
import { UserError } from "../errors.js";
import { byCheckout, fieldsOf, git, repositoryOf } from "./git.js";
import type { Replacement } from "./file-change.js";
import { absolute, ancestors, realPath, relative } from "./paths.js";

export function refuseUncommitted(root: string, replacements: readonly Replacement[]): void {
  const existing = replacements.filter(({ before }) => before).map(({ file }) => realPath(file));
  const refused = [...byCheckout(existing)].flatMap(([folder = root, files]) => uncommittedAmong(files, folder));
  if (refused.length === 0) return;
  const names = refused.map((file) => `  ${relative(root, file)}`).join("\n");
  throw new UserError(
    `These files have uncommitted changes, so nothing was written:\n${names}\nCommit or stash them, or pass --allow-dirty.`,
  );
}

function uncommittedAmong(files: readonly string[], folder: string): string[] {
  const repository = repositoryOf(folder);
  if (!repository) return [];
  const { top, refusal } = repository;
  if (refusal !== undefined) throw cannotTell(refusal);
  const ask = (...args: string[]): string[] => {
    const outcome = git(top, args);
    if (!outcome.ok) throw cannotTell(outcome.complaint);
    return fieldsOf(outcome);
  };
  const status = ask("status", "--porcelain", "-z", "--no-renames", "--untracked-files=all", "--ignore-submodules");
  const dirty = new Set(status.map((line) => absolute(top, line.slice(3))));

  // The status is silent about a file that is marked assume-unchanged or skip-worktree.
  for (const entry of ask("ls-files", "-z", "-v", "--stage")) {
    const [, blob, name] = /^[a-zS] \d+ (\w+) \d\t([^]*)$/.exec(entry) ?? [];
    if (!name || !files.includes(absolute(top, name))) continue;
    if (ask("hash-object", "--", name)[0]?.trim() !== blob) dirty.add(absolute(top, name));
  }
  return files.filter((file) => ancestors(file).some((at) => dirty.has(at)));
}

function cannotTell(complaint: string): UserError {
  return new UserError(
    `git cannot tell which files have uncommitted changes, so nothing was written:\n${complaint}\nMend that, or pass --allow-dirty to write anyway.`,
  );
}
