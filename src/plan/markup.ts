// A component is edited as plain source. This puts its markup back, and keeps every edit out of it.
import type { ts } from "../compiler.js";
import type { Code, Note, Part } from "../edit/code.js";
import type { Printed } from "../edit/printer.js";
import { blocked, placeAt } from "../vocabulary/blocker.js";
import { type Component, componentOf } from "../vocabulary/component.js";
import type { Span } from "../vocabulary/span.js";

type Edit = NonNullable<Code["edit"]> & { needsImport: boolean };

export function editsIn(root: Code): Edit[] {
  const edits: Edit[] = [];
  const visit = (part: Part, outer: Edit | undefined): void => {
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
export function conflictsWithMarkup(file: ts.SourceFile, root: Code): Note[] {
  const scripts = componentOf(file)?.scripts;
  if (!scripts) return [];
  return editsIn(root)
    .filter((edit) => !scripts.some(({ start, end }) => start <= edit.start && edit.end <= end))
    .flatMap(({ start, owners }) =>
      owners.map((change) => ({
        type: "conflict",
        change,
        blocker: blocked("template-reference", placeAt(file, start)),
      })),
    );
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
