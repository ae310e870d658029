import type { CheckOutcome } from "../../check/outcome.js";
import { repositoryRoot } from "../../files/git.js";
import { relative } from "../../files/paths.js";
import type { Invocation } from "../../shell.js";
import { printable, shownPlace } from "../report.js";
import { notices, verdictLines, withAdvice } from "./wording.js";

const asData = (text: string): string => text.replace(/[%\r\n]/g, encodeURIComponent);
const asProperty = (text: string): string => text.replace(/[%\r\n:,]/g, encodeURIComponent);

/** Workflow commands. GitHub reads their paths from the top of the repository. */
export function githubReport(outcome: CheckOutcome, cwd: string, invocation: Invocation): string {
  const top = repositoryRoot(outcome.root, cwd);
  const annotations = outcome.fresh.map((finding) => {
    const { file, line, column, endLine, endColumn, rule } = finding;
    const properties = { file: relative(top, file), line, col: column, endLine, endColumn, title: `unnull ${rule}` };
    return `::error ${Object.entries(properties)
      .map(([key, value]) => `${key}=${asProperty(String(value))}`)
      .join(",")}::${asData(withAdvice(finding, cwd, invocation))}`;
  });
  // GitHub shows only the first few annotations of a step, and its log has their messages without their places.
  // The rule comes first, so that no file name can make a command of the line.
  const list = [...outcome.fresh, ...outcome.newlyVisible].map((finding) =>
    printable(`${finding.rule} ${shownPlace(top, finding)} ${finding.message}`).replaceAll("\n", " "),
  );
  const noted = notices(outcome, invocation).map((notice) => `::notice title=unnull::${asData(notice)}`);
  return `${[...annotations, ...list, ...noted, ...verdictLines(outcome, cwd, invocation)].join("\n")}\n`;
}
