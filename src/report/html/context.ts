// What the parts of the page share: the changes in order, each file's rows, links, and the values of the filters.
import { hash } from "node:crypto";
import path from "node:path";
import { compareText, memoize, unique } from "../../collections.js";
import { relative } from "../../files/paths.js";
import type { ChangeDetails } from "../../migrate/migration.js";
import type { Place } from "../../vocabulary/blocker.js";
import type { Report } from "../report.js";
import { FileRows } from "./file-rows.js";
import { type Markup, markup } from "./markup.js";

/** An element's id. It is the same in the next preview, so that a link lasts. */
export function idOf(kind: "change" | "file" | "failure", name: string): string {
  return `${kind}-${hash("sha256", name).slice(0, 12)}`;
}

export const nameOf = ({ sites }: ChangeDetails): string => sites[0]?.name ?? "";

export class Context {
  /** Most gain first. A statement counts as one handled use. */
  readonly changes: readonly ChangeDetails[];
  readonly rows: ReadonlyMap<string, FileRows>;
  /** Every folder that has a site or a changed file, and those above it. */
  readonly folders: readonly string[];
  readonly shown: (file: string) => string = memoize((file) => relative(this.report.cwd, file));
  private readonly bySelector: ReadonlyMap<string, ChangeDetails>;
  private readonly folderNumbers: ReadonlyMap<string, number>;

  constructor(readonly report: Report) {
    const { transforms, files } = report;
    this.changes = transforms.flatMap(({ details }) => details).sort((a, b) => (b.gain ?? 1) - (a.gain ?? 1));
    this.bySelector = new Map(this.changes.map((change) => [change.selector, change]));
    this.rows = new Map(files.filter(({ runtime }) => !runtime).map(({ file, hunks }) => [file, new FileRows(hunks)]));
    const places = [...files, ...transforms.flatMap(({ converted, skipped }) => [...converted, ...skipped])];
    this.folders = unique(places.flatMap(({ file }) => this.foldersOf(file))).sort(compareText);
    this.folderNumbers = new Map(this.folders.map((folder, at) => [folder, at]));
  }

  place({ file, line }: Place): Markup {
    return markup`<span class="place">${this.shown(file)}:${line}</span>`;
  }

  linkTo(selector: string): Markup {
    const change = this.bySelector.get(selector);
    const kind = change && !change.signature && `${change.transform} in `;
    return markup`<a href="#${idOf("change", selector)}">${kind}<code>${change ? nameOf(change) : selector}</code></a>`;
  }

  /** The attributes by which the script filters an item. A folder goes by its number, since its name may hold anything. */
  facets(transforms: readonly string[], files: readonly string[], reason = ""): Markup {
    const folders = unique(files.flatMap(this.foldersOf)).map((folder) => this.folderNumbers.get(folder));
    return markup`data-transform="${unique(transforms).join(" ")}" data-folder="${folders.join(" ")}" data-reason="${reason}"`;
  }

  private readonly foldersOf: (file: string) => string[] = memoize((file) => {
    const names = path.posix.dirname(this.shown(file)).split("/");
    return names.map((_, at) => names.slice(0, at + 1).join("/"));
  });
}
