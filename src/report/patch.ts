import { repositoryRoot } from "../files/git.js";
import { hunksOf, unifiedLines } from "../files/hunks.js";
import { isWithin, relative } from "../files/paths.js";
import { replacementsOf } from "../files/write.js";
import { changesOf } from "../migrate/migration.js";
import { pathWord } from "../shell.js";
import type { Report } from "./report.js";

/** Compares bytes, not text, so that `git apply` restores any encoding and line ending. */
export function patchReport(report: Report): Buffer {
  // git reads a patch's paths from the top of the repository, wherever it is applied.
  const base = repositoryRoot(report.root);
  const sections = replacementsOf(changesOf(report)).flatMap(({ file, before, after }) => {
    const [oldName, newName] = ["a", "b"].map((side) => quoted(`${side}/${relative(base, file)}`));
    const end = file.includes(" ") ? "\t\n" : "\n";
    return [
      `diff --git ${oldName} ${newName}\n`,
      before ? `--- ${oldName}${end}` : "new file mode 100644\n--- /dev/null\n",
      `+++ ${newName}${end}`,
      unifiedLines(hunksOf(before?.toString("latin1") ?? "", after.toString("latin1"))).join(""),
    ];
  });
  return Buffer.from(sections.join(""), "latin1");
}

/** `git apply` in a subfolder leaves out the files outside it, and still succeeds. */
export function patchWarning({ root, cwd, files }: Pick<Report, "root" | "cwd" | "files">): string | undefined {
  if (files.length === 0) return undefined;
  const base = repositoryRoot(root);
  const outside = files.find(({ file }) => !isWithin(cwd, file));
  if (!outside && repositoryRoot(cwd) === base) return undefined;
  const cause = outside
    ? `The patch changes ${relative(cwd, outside.file)}, and git apply leaves out what is outside its working directory.`
    : "The patch's paths do not start at the working directory.";
  return `${cause} Apply it in ${base}: git -C ${pathWord(relative(cwd, base) || ".")} apply < FILE`;
}

function quoted(name: string): string {
  const bytes = Buffer.from(name).toString("latin1");
  const escaped = bytes.replace(/[^ -~]|["\\]/g, (byte) => `\\${byte.charCodeAt(0).toString(8).padStart(3, "0")}`);
  return escaped === bytes ? bytes : `"${escaped}"`;
}
