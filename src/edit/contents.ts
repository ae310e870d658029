// What a rendered file holds, read before it is printed.
import { once, partitionPoint } from "../collections.js";
import type { Change } from "../vocabulary/change.js";
import type { Span } from "../vocabulary/span.js";
import type { Code, LibraryName, Note, Part } from "./code.js";

export interface NeededImport {
  isTypeOnly: boolean;
  readonly owners: Set<Change>;
  /** The edits that use it as a value. */
  readonly valueUses: Set<CodeEdit>;
}

type CodeEdit = NonNullable<Code["edit"]>;

export interface Contents {
  readonly imports: Map<LibraryName, NeededImport>;
  readonly notes: Set<Note>;
  /** The changes that have an edit here. */
  readonly owners: Set<Change>;
  /** Whether the generated text has this word, other than as a member's name. */
  hasWord(word: string): boolean;
  /** Whether a source node, or the character before an offset, is still there. */
  survives(node: { readonly end: number }): boolean;
}

export function contentsOf(root: Code): Contents {
  const imports = new Map<LibraryName, NeededImport>();
  const notes = new Set<Note>();
  const owners = new Set<Change>();
  const generated: string[] = [];
  const kept: Span[] = [];
  const visit = (part: Part, edit?: CodeEdit): void => {
    if (typeof part === "string") {
      generated.push(part);
    } else if (part.type === "code") {
      for (const owner of part.edit?.owners ?? []) owners.add(owner);
      for (const inner of part.parts) visit(inner, part.edit ?? edit);
    } else if (part.type === "source") {
      generated.push(" ");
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

  // Computed on demand, since most plans are discarded before anyone asks.
  const words = once(() => wordsIn(generated));
  const reach = once(() => stretched(kept));
  const survives = ({ end }: { readonly end: number }): boolean =>
    (reach()[partitionPoint(reach(), ({ start }) => start >= end) - 1]?.end ?? 0) >= end;
  return { imports, notes, owners, hasWord: (word) => words().has(word), survives };
}

function wordsIn(parts: readonly string[]): Set<string> {
  const words = new Set<string>();
  // A member's name can be a part of its own, apart from its dot.
  let dot = "";
  for (const part of parts) {
    const text = dot + part;
    dot = /(?<!\.)\.$/.test(text) ? "." : "";
    for (const word of text.match(/(?<![.\w$])[\p{ID_Start}$_][\p{ID_Continue}$]*/gu) ?? []) words.add(word);
  }
  return words;
}

/** Sorts the spans and extends each to the furthest end so far, since they overlap where source text is used twice. */
function stretched(spans: readonly Span[]): Span[] {
  let furthest = 0;
  return spans
    .toSorted((a, b) => a.start - b.start)
    .map(({ start, end }) => ({ start, end: (furthest = Math.max(furthest, end)) }));
}
