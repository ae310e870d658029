// What a rendered file holds, read before it is printed.
import { partitionPoint } from "../collections.js";
import type { Change } from "../vocabulary/change.js";
import type { Code, LibraryName, Note, Part, Span } from "./code.js";

export interface NeededImport {
  isTypeOnly: boolean;
  readonly owners: Set<Change>;
  /** The edits that use it as a value. */
  readonly valueUses: Set<Edit>;
}

type Edit = NonNullable<Code["edit"]>;

export interface Contents {
  readonly imports: Map<LibraryName, NeededImport>;
  readonly notes: Set<Note>;
  /** The changes that have an edit here. */
  readonly owners: Set<Change>;
  /** Every word of the generated text that is not a member's name. */
  readonly words: Set<string>;
  /** Whether a source node, or the character before an offset, is still there. */
  survives(node: { readonly end: number }): boolean;
}

export function contentsOf(root: Code): Contents {
  const imports = new Map<LibraryName, NeededImport>();
  const notes = new Set<Note>();
  const owners = new Set<Change>();
  const words = new Set<string>();
  const kept: Span[] = [];
  // A member's name can be a part of its own, apart from its dot.
  let dot = "";
  const visit = (part: Part, edit?: Edit): void => {
    if (typeof part === "string") {
      const text = dot + part;
      dot = /(?<!\.)\.$/.test(text) ? "." : "";
      for (const [word] of text.matchAll(/(?<![.\w$])[\p{ID_Start}$_][\p{ID_Continue}$]*/gu)) words.add(word);
    } else if (part.type === "code") {
      for (const owner of part.edit?.owners ?? []) owners.add(owner);
      for (const inner of part.parts) visit(inner, part.edit ?? edit);
    } else if (part.type === "source") {
      dot = "";
      if (part.end > part.start) kept.push(part);
    } else if (part.type === "import") {
      const needed = imports.get(part.name) ?? { isTypeOnly: true, owners: new Set(), valueUses: new Set() };
      needed.isTypeOnly &&= part.isTypeOnly;
      for (const owner of edit?.owners ?? []) needed.owners.add(owner);
      if (edit && !part.isTypeOnly) needed.valueUses.add(edit);
      imports.set(part.name, needed);
    } else if (part.type !== "newline" && part.type !== "soft") {
      notes.add(part);
    }
  };
  visit(root);

  // Text can be kept twice, so each span is stretched to the furthest end so far.
  let furthest = 0;
  const reach = kept
    .sort((a, b) => a.start - b.start)
    .map(({ start, end }) => ({ start, end: (furthest = Math.max(furthest, end)) }));
  const survives = ({ end }: { readonly end: number }): boolean =>
    (reach[partitionPoint(reach, ({ start }) => start >= end) - 1]?.end ?? 0) >= end;
  return { imports, notes, owners, words, survives };
}
