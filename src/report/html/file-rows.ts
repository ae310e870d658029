// Shows a file's diff, whole or for one change.
import { groupBy } from "../../collections.js";
import type { Hunk } from "../../files/hunks.js";
import type { EditedLines } from "../../migrate/migration.js";
import { type Content, type Markup, markup } from "./markup.js";
import { type DiffRow, rowsOf } from "./rows.js";

const CONTEXT = 2;

export class FileRows {
  readonly all: readonly DiffRow[];
  private readonly byLine: ReadonlyMap<number, number[]>;

  constructor(hunks: readonly Hunk[]) {
    this.all = rowsOf(hunks);
    this.byLine = groupBy(this.all.keys(), (at) => this.all[at]?.line ?? 0);
  }

  /** The rows that these edits change, and the unchanged ones around them. Imports serve every change of a file. */
  of(edits: readonly EditedLines[]): DiffRow[] {
    const shown = new Set<number>();
    const add = (first: number, last: number, isWanted: (row: DiffRow, at: number) => boolean): void => {
      for (let line = first; line <= last; line++)
        for (const at of this.byLine.get(line) ?? []) if (this.all[at] && isWanted(this.all[at], at)) shown.add(at);
    };
    const isImport = (row: DiffRow | undefined): boolean => row?.kind === "added" && row.text.startsWith("import ");
    const isCode = (row: DiffRow, at: number): boolean =>
      !isImport(row) && !(row.text === "" && isImport(this.all[at - 1]));
    // A line that is only inserted belongs to the unchanged line above it, where the edit may not start yet.
    const isInserted = ({ kind, line }: DiffRow): boolean =>
      kind === "added" && this.all[this.byLine.get(line)?.[0] ?? -1]?.kind === "same";
    for (const { firstLine, lastLine } of edits) {
      add(firstLine, lastLine, isCode);
      add(firstLine - 1, firstLine - 1, (row, at) => isInserted(row) && isCode(row, at));
      add(firstLine - CONTEXT, lastLine + CONTEXT, ({ kind }) => kind === "same");
    }
    return withoutLooseContext([...shown].sort((a, b) => a - b).flatMap((at) => this.all[at] ?? []));
  }
}

/** Drops each stretch in which nothing changes, and the empty lines at the ends of the others. */
function withoutLooseContext(rows: readonly DiffRow[]): DiffRow[] {
  let [stretch, last] = [0, 0];
  const stretches = groupBy(rows, ({ line }) => {
    if (line > last + 1) stretch++;
    last = Math.max(last, line);
    return stretch;
  });
  const isWorthShowing = ({ kind, text }: DiffRow): boolean => kind !== "same" || text.trim() !== "";
  return [...stretches.values()]
    .filter((own) => own.some(({ kind }) => kind !== "same"))
    .flatMap((own) => own.slice(own.findIndex(isWorthShowing), own.findLastIndex(isWorthShowing) + 1));
}

/** `bridges` are old lines. A bridge ends its call, so it stands on the last row that the next changed line became. */
export function diffOf(rows: readonly DiffRow[], bridges: readonly number[]): Markup {
  const added = rows.filter(({ kind }) => kind === "added");
  const bridged = new Set(
    bridges.map((line) => {
      const changed = added.find((row) => row.line >= line)?.line;
      return added.findLast((row) => row.line === changed);
    }),
  );
  let last: number | undefined;
  const shown = rows.map((row): Content => {
    const { kind, line, content } = row;
    if (kind === "added") return markup`<ins${bridged.has(row) && markup` class="bridged"`}>${content}</ins>`;
    const gap = last !== undefined && line > last + 1 && markup`<hr>`;
    last = line;
    return kind === "same"
      ? markup`${gap}<span data-line="${line}">${content}</span>`
      : markup`${gap}<del data-line="${line}">${content}</del>`;
  });
  return markup`<div class="diff">${shown}</div>`;
}

export function sizeOf(rows: readonly DiffRow[]): Markup {
  const count = (wanted: DiffRow["kind"]): string =>
    rows.filter(({ kind }) => kind === wanted).length.toLocaleString("en");
  return markup`<span class="size"><span class="plus">+${count("added")}</span> <span class="minus">−${count("removed")}</span></span>`;
}
