// What a run could not read, or read only in part. Both commands say so.
import { groupBy } from "../collections.js";
import { syntaxErrorsOf, ts } from "../compiler.js";
import type { Warn } from "../errors.js";
import { relative } from "../files/paths.js";
import { kindOf } from "../files/source-kinds.js";
import { placeAt } from "../vocabulary/blocker.js";
import { componentOf } from "../vocabulary/component.js";
import { someOf } from "../wording.js";
import type { Workspace } from "./workspace.js";

/** Returns the files that have a syntax error or are past a limit. `consequence` completes "It ...". */
export function warnAboutUnreadable(
  { loader, cwd }: Workspace,
  files: readonly ts.SourceFile[],
  consequence: string,
  warn: Warn,
): string[] {
  const unreadable = files.flatMap((file) => {
    const problem = loader.oversized.get(file.fileName) ?? problemOf(file);
    if (problem) warn(`${relative(cwd, file.fileName)} ${problem}. It ${consequence}.`);
    return problem ? file.fileName : [];
  });
  const readable = files.filter(({ fileName }) => !unreadable.includes(fileName));
  for (const [why, group] of groupBy(readable, (file) => componentOf(file)?.unparsed?.why)) {
    const names = group.map(({ fileName }) => relative(cwd, fileName));
    if (why)
      warn(
        `The markup of ${someOf(names, 1)} is not parsed: ${why}. What it may call stays as it is, and it is not checked.`,
      );
  }
  return unreadable;
}

function problemOf(file: ts.SourceFile): string | undefined {
  const [error] = syntaxErrorsOf(file);
  const problem =
    componentOf(file)?.problem ??
    (error && { isSyntax: true, start: error.start, message: ts.flattenDiagnosticMessageText(error.messageText, " ") });
  if (!problem) return undefined;
  const { line, column } = placeAt(file, problem.start);
  return `${problem.isSyntax ? "has a syntax error" : "cannot be read"} at ${line}:${column} (${problem.message})`;
}

export interface UnreadKind {
  /** Such as `Astro` or `MDX`. */
  readonly kind: string;
  readonly count: number;
}

/** The files of the run that hold code which is neither converted nor checked. */
export function unreadKindsOf({ layout, isAskedFor, isIgnored }: Workspace): UnreadKind[] {
  const documents = layout.templateFiles.filter((file) => isAskedFor(file) && !isIgnored(file));
  return [...groupBy(documents, (file) => kindOf(file)?.name ?? "")]
    .map(([kind, { length }]) => ({ kind, count: length }))
    .sort((a, b) => b.count - a.count);
}
