// A component is edited as plain source. This puts its markup back, and keeps every edit out of it.
import { groupBy } from "../collections.js";
import type { ts } from "../compiler.js";
import type { Code, Note, Part } from "../edit/code.js";
import type { Contents } from "../edit/contents.js";
import type { Printed } from "../edit/printer.js";
import { blocked, placeAt } from "../vocabulary/blocker.js";
import { type Component, componentOf } from "../vocabulary/component.js";
import type { Reason } from "../vocabulary/reasons/index.js";
import type { Span } from "../vocabulary/span.js";
import { type NameUse, isReactive, namesUsedIn, reactiveAssignmentIn } from "../workspace/components/bindings.js";

type ScriptEdit = NonNullable<Code["edit"]> & { needsImport: boolean };

export function editsIn(root: Code): ScriptEdit[] {
  const edits: ScriptEdit[] = [];
  const visit = (part: Part, outer: ScriptEdit | undefined): void => {
    if (typeof part === "string") return;
    if (part.type === "import" && outer) outer.needsImport = true;
    if (part.type !== "code") return;
    const own = part.edit && { ...part.edit, needsImport: false };
    if (own) edits.push(own);
    for (const inner of part.parts) visit(inner, own ?? outer);
  };
  visit(root, undefined);
  return edits;
}

/** A change that would have to edit markup, such as one that gives a variable another type, is withdrawn. */
export function conflictsWithMarkup(file: ts.SourceFile, root: Code, contents: Contents): Note[] {
  const scripts = componentOf(file)?.scripts;
  if (!scripts) return [];
  const edits = editsIn(root);
  const against = (reason: Reason, found: readonly ScriptEdit[]): Note[] =>
    found.flatMap(({ start, owners }) =>
      owners.map((change) => ({ type: "conflict", change, blocker: blocked(reason, placeAt(file, start)) })),
    );
  const outside = edits.filter((edit) => !scripts.some(({ start, end }) => start <= edit.start && edit.end <= end));
  const upsetting = file.statements
    .filter(isReactive)
    .flatMap((statement) => editsUpsetting(statement, edits, contents));
  return [...against("template-reference", outside), ...against("reactive-statement", upsetting)];
}

/** `$: [a, b] = f(c)` declares `a` and `b` only in that form, and runs again only for the names that stand in it. */
function editsUpsetting(
  statement: ts.LabeledStatement,
  edits: readonly ScriptEdit[],
  contents: Contents,
): ScriptEdit[] {
  const within = edits.filter(({ start, end }) => statement.pos < end && start < statement.end);
  if (within.length === 0) return [];
  const isDropped = (uses: readonly NameUse[]): boolean =>
    !uses.some(({ name }) => contents.survives(name) || contents.hasWord(name.text));
  if (
    [...groupBy(namesUsedIn(statement.statement), ({ name }) => name.text)].some(
      ([name, uses]) => name !== "undefined" && isDropped(uses),
    )
  )
    return within;
  const value = reactiveAssignmentIn(statement)?.right;
  return value ? within.filter(({ start }) => start < value.pos) : [];
}

/** The text to write. Offsets stay those of the printed text, since markup is as long as what blanked it. */
export function withMarkup(file: ts.SourceFile, { text, kept }: Printed): string {
  const component = componentOf(file);
  if (!component) return text;
  const offsetOf = (origin: number): number | undefined => {
    const span = kept.find(({ start, end, origin: from }) => from <= origin && origin < from + end - start);
    return span && span.start + origin - span.origin;
  };
  let [written, position] = ["", 0];
  for (const { start, end } of gapsOf(component)) {
    const at = offsetOf(start);
    if (at === undefined || at < position || !text.startsWith(file.text.slice(start, end), at))
      throw new Error(`An edit would change the markup of ${file.fileName} at offset ${start}`);
    written += text.slice(position, at) + component.text.slice(start, end);
    position = at + end - start;
  }
  return written;
}

/** All that is no script. A closing tag ends each script, so the last of these ends the file. */
function gapsOf({ scripts, text }: Component): Span[] {
  const gaps = [...scripts, undefined].map((script, at) => ({
    start: scripts[at - 1]?.end ?? 0,
    end: script?.start ?? text.length,
  }));
  return gaps.filter(({ start, end }) => start < end);
}
