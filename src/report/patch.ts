import { repositoryRoot } from "../files/git.js";
import { hunksOf, unifiedLines } from "../files/hunks.js";
import { relative } from "../files/paths.js";
import { replacementsOf } from "../files/write.js";
import type { Report } from "./report.js";

/** Compares bytes, not text, so that `git apply` restores any encoding and line ending. */
export function patchReport(report: Report): Buffer {
  // git reads a patch's paths from the top of the repository, wherever it is applied.
  const base = repositoryRoot(report.root) ?? report.root;
  const sections = replacementsOf(report).flatMap(({ file, before, after }) => {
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

function quoted(name: string): string {
  const bytes = Buffer.from(name).toString("latin1");
  const escaped = bytes.replace(/[^ -~]|["\\]/g, (byte) => `\\${byte.charCodeAt(0).toString(8).padStart(3, "0")}`);
  return escaped === bytes ? bytes : `"${escaped}"`;
}
