// Between two trials the originals go back, over whatever a fixer has made of the written files. A person may have saved
// one of those texts, though, so each is copied first, and the copy stays until it is known to be needless.
import { hash } from "node:crypto";
import fs from "node:fs";
import type { Replacement } from "../../files/file-change.js";
import { type Copy, keepCopies, pathOfCopy, removeFolder } from "../../files/journal/stores.js";
import { relative } from "../../files/paths.js";

type Text = Pick<Replacement, "file" | "after">;

const keyOf = ({ file, after }: Text): string => `${file}\0${hash("sha256", after)}`;

export class SetAside {
  private readonly seen = new Set<string>();
  private readonly copies = new Map<string, { name: string; folder: string; path: string }>();

  add(root: string, texts: readonly Text[]): void {
    // A text that turns up a second time was made by the command and not by a person, so its copy can go.
    const fresh = texts.filter((text) => !this.seen.has(keyOf(text)));
    this.drop(texts);
    if (fresh.length === 0) return;
    const copies = fresh.map(({ file, after }): Copy => ({ file, bytes: after, kind: "edited" }));
    const folder = keepCopies(root, copies);
    for (const text of fresh) {
      const path = pathOfCopy(folder, root, { file: text.file, kind: "edited" });
      this.seen.add(keyOf(text));
      this.copies.set(keyOf(text), { name: relative(root, text.file), folder, path });
    }
  }

  /** Deletes the copies of these texts. */
  drop(texts: readonly Text[]): void {
    const folders = this.folders();
    for (const key of texts.map(keyOf)) {
      const copy = this.copies.get(key);
      if (copy) fs.rmSync(copy.path, { force: true });
      this.copies.delete(key);
    }
    const needed = this.folders();
    for (const folder of folders) if (!needed.has(folder)) removeFolder(folder);
  }

  warning(): string | undefined {
    if (this.copies.size === 0) return undefined;
    const lines = [...this.copies.values()].map(({ name, path }) => `\n  ${name}: ${path}`);
    return `These files were changed during a trial, and then put back. If that was you and not the command, your text is in the copy:${lines.join("")}`;
  }

  private folders(): Set<string> {
    return new Set([...this.copies.values()].map(({ folder }) => folder));
  }
}
