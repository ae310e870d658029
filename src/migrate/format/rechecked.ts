// A formatter can break code that was verified: it may move an error off the line under `// @ts-expect-error`, and a
// plugin may do anything.
import { groupBy } from "../../collections.js";
import type { Warn } from "../../errors.js";
import type { FileChange } from "../../files/file-change.js";
import type { TypeChecks } from "../../verify/type-checks.js";

/** The formatted files. One that formatting gives a type error keeps the text that it has in `verified`. */
export async function rechecked(
  formatted: readonly FileChange[],
  verified: ReadonlyMap<string, string>,
  checks: () => TypeChecks,
  warn: Warn,
): Promise<FileChange[]> {
  const own = formatted.filter(({ file }) => verified.has(file));
  if (own.every(({ file, after }) => verified.get(file) === after)) return [...formatted];
  // A runtime copy is checked only along with a file that imports it.
  const isRuntimeDue = own.some(({ file, after, isRuntime }) => isRuntime && verified.get(file) !== after);
  const companion = isRuntimeDue ? own.find(({ isRuntime }) => !isRuntime) : undefined;
  const due = own.filter((change) => change === companion || verified.get(change.file) !== change.after);
  const files = new Set(due.map(({ file }) => file));

  const errors = await checks().allErrorsIn(new Map(own.map(({ file, after }) => [file, after])), files);
  const kindOf = ({ file, code }: { file: string; code: number }): string => `${code} ${file}`;
  const old = groupBy(errors.length > 0 ? await checks().allErrorsIn(verified, files) : [], kindOf);
  const broken = new Set<string>();
  for (const [kind, found] of groupBy(errors, kindOf)) {
    const added = found[old.get(kind)?.length ?? 0];
    if (!added || broken.has(added.file)) continue;
    broken.add(added.file);
    warn(`${added.file} is left unformatted, because it would not type-check. TS${added.code}: ${added.message}`);
  }
  return formatted.map((change) =>
    broken.has(change.file) ? { ...change, after: verified.get(change.file) ?? change.after } : change,
  );
}
