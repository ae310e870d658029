// Files that can call code but that the compiler cannot read. Each blocks whatever it names.
import { append } from "../../collections.js";
import { readText } from "../../files/encoding.js";
import { moduleKey } from "../../files/source-kinds.js";
import type { Blocker, Place } from "../../vocabulary/blocker.js";
import { writtenTextOf } from "../../vocabulary/component.js";
import type { Reason } from "../../vocabulary/reasons/index.js";
import { codeOfTemplate } from "../../workspace/components/template-code.js";
import { unreadableBecause } from "../../workspace/file-kinds.js";
import { MODULE_NAME } from "../../workspace/module-names.js";
import type { Analysis } from "../semantics/analysis.js";

const WORD = /[\p{ID_Start}$_][\p{ID_Continue}$]*/gu;

export type Mention = Blocker & { readonly at: Place };

export interface UnreadNames {
  /** Each word of their code, with the first place in each file that has it. */
  readonly words: Map<string, Mention[]>;
  /** The last part of each module name that they import: a default export can be imported under any name. */
  readonly modules: Map<string, Mention[]>;
}

export function unreadNames({ workspace: { layout, loader }, index }: Analysis): UnreadNames {
  const names: UnreadNames = { words: new Map(), modules: new Map() };
  const scan = (file: string, text: string, reason: Reason): void => {
    text.split("\n").forEach((line, offset) => {
      const note = (into: Map<string, Mention[]>, key: string, column: number): void => {
        if (into.get(key)?.at(-1)?.at.file !== file)
          append(into, key, { reason, at: { file, line: offset + 1, column: column + 1 } });
      };
      for (const word of line.matchAll(WORD)) note(names.words, word[0], word.index);
      for (const { 1: name = "", index } of line.matchAll(MODULE_NAME)) note(names.modules, moduleKey(name), index);
    });
  };

  for (const file of layout.templateFiles) scan(file, codeOfTemplate(file, readText(file).text), "template-reference");
  for (const file of loader.oversized.keys()) scan(file, loader.texts.get(file)?.text ?? "", "file-too-large");
  for (const file of index.files) {
    const reason = unreadableBecause(file);
    if (reason) scan(file.fileName, writtenTextOf(file), reason);
  }
  return names;
}
