// Where ts-morph keeps its compiler and the standard library's declarations. Loading all of ts-morph to get at them
// would take a fifth of a small run.
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import type * as Common from "@ts-morph/common";
import { memoize, once } from "./collections.js";

export const TS_MORPH: string = createRequire(import.meta.url).resolve("ts-morph");
const COMMON = createRequire(TS_MORPH).resolve("@ts-morph/common");
export const COMPILER: string = path.join(path.dirname(COMMON), "typescript.js");

/** Each file is a `fileName` and, on the next line, a `text`. Only the texts that are asked for are decoded. */
const libraryLiterals = once((): Map<string, Buffer> => {
  const code = fs.readFileSync(COMMON);
  const literals = new Map<string, Buffer>();
  const [nameMark, textMark] = ['fileName: "lib.', "text: "];
  for (let at = code.indexOf(nameMark); at >= 0; at = code.indexOf(nameMark, at)) {
    const name = code.toString("latin1", code.indexOf("lib.", at), code.indexOf('",', at));
    const start = code.indexOf(textMark, at) + textMark.length;
    const end = code.indexOf("\n", start);
    if (end < at) break;
    literals.set(name, code.subarray(start, end));
    at = end;
  }
  return literals;
});

/** `name` is one such as `lib.dom.d.ts`. Each program of a run asks again. */
export const standardLibraryText: (name: string) => string | undefined = memoize(decodedText);

function decodedText(name: string): string | undefined {
  try {
    return JSON.parse(libraryLiterals().get(name)?.toString() ?? "") as string;
  } catch {
    // No such file, or another release of the package, which is laid out otherwise.
    const { getLibFiles } = createRequire(COMMON)(COMMON) as typeof Common;
    return getLibFiles().find(({ fileName }) => fileName === name)?.text;
  }
}
