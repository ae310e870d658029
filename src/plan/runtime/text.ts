// The text of a copy: the parts of the runtime that are wanted, written as the code around it is.
import fs from "node:fs";
import { groupBy, once } from "../../collections.js";
import type { ts } from "../../compiler.js";
import { styleOf } from "../../edit/style.js";
import { PACKAGE_ROOT } from "../../version.js";

export const DEFAULT_NAME = "option-result.ts";

/** The methods that the first release lacked. An Option without one does not fit a type that has it. */
export const LATER_METHODS = ["contains", "isSomeAnd"] as const;

/** The regions of the runtime, each of which a copy may be without. */
export const PARTS = ["Result", ...LATER_METHODS] as const;
export type RuntimePart = (typeof PARTS)[number];

const source = once(() => fs.readFileSync(new URL(`src/runtime/${DEFAULT_NAME}`, PACKAGE_ROOT), "utf8"));

export function runtimeText(parts: readonly RuntimePart[]): string {
  return source().replace(
    /^ *\/\/ #region (\w+)\n([^]*?)^ *\/\/ #endregion\n/gm,
    (_, name: RuntimePart, body: string) => (parts.includes(name) ? body : ""),
  );
}

const VOTERS = 5;

/** The runtime is written for this: no statement of it starts with a bracket, and no string holds a quote or a brace. */
export function styledLike(files: readonly ts.SourceFile[], text: string): string {
  const longest = files.toSorted((a, b) => b.end - a.end).slice(0, VOTERS);
  const usual = (habitOf: (file: ts.SourceFile) => string, otherwise: string): string =>
    [...groupBy(longest, habitOf)].sort((a, b) => b[1].length - a[1].length)[0]?.[0] ?? otherwise;
  const quote = usual((file) => styleOf(file).quote, '"');
  const semicolon = usual((file) => styleOf(file).semicolon, ";");
  const indent = usual((file) => styleOf(file).indent, "  ");
  const padding = usual((file) => styleOf(file).bracePadding, " ");
  const restyled = (line: string): string =>
    line
      .replaceAll('"', quote)
      .replace(/;$/, semicolon)
      .replaceAll("{ ", `{${padding}`)
      .replace(/(?<=\S) \}/g, `${padding}}`);
  return text
    .split("\n")
    .map((line) => (/^ *(\/\/|\/?\*)/.test(line) ? line : restyled(line)))
    .map((line) => line.replace(/^( {2})+/, (spaces) => indent.repeat(spaces.length / 2)))
    .join(usual((file) => /\r?\n/.exec(file.text)?.[0] ?? "\n", "\n"));
}
