// The text of a copy: the parts of the runtime that are wanted, written as the code around it is.
import fs from "node:fs";
import { UNWRAP_HELPER_NOTE } from "../../analysis/failures/unwraps.js";
import { once } from "../../collections.js";
import type { ts } from "../../compiler.js";
import { commonest, usualHabitsOf } from "../../edit/style.js";
import type { UnwrapHelper } from "../../targets/target.js";
import { PACKAGE_ROOT } from "../../version.js";

export const DEFAULT_NAME = "option-result.ts";
/** For a folder whose owner refuses a hyphen. */
export const PLAIN_NAME = "optionResult.ts";

/** The methods that the first release lacked. An Option without one does not fit a type that has it. */
export const LATER_METHODS = ["contains", "isSomeAnd"] as const;

/** The regions of the runtime, each of which a copy may be without. */
export const PARTS = ["Result", ...LATER_METHODS] as const;
export type RuntimePart = (typeof PARTS)[number];

const source = once(() => fs.readFileSync(new URL(`src/runtime/${DEFAULT_NAME}`, PACKAGE_ROOT), "utf8"));

/**
 * No code can follow every ESLint set-up, so a copy opts out. The second comment turns off the rules that forbid opting out.
 * ESLint complains of those that it does not know, and the first silences that too, so it is never an unused directive.
 */
const LINT_HEADER = `/* eslint-disable -- vendored code */
/* eslint
  unicorn/no-abusive-eslint-disable: off,
  eslint-comments/no-unlimited-disable: off,
  eslint-comments/disable-enable-pair: off,
  eslint-comments/no-use: off,
  @eslint-community/eslint-comments/no-unlimited-disable: off,
  @eslint-community/eslint-comments/disable-enable-pair: off,
  @eslint-community/eslint-comments/no-use: off
  -- these forbid the line above */
`;

export function runtimeText(parts: readonly RuntimePart[]): string {
  const region = /^ *\/\/ #region (\w+)\n([^]*?)^ *\/\/ #endregion\n/gm;
  return (
    LINT_HEADER + source().replace(region, (_, name: RuntimePart, body: string) => (parts.includes(name) ? body : ""))
  );
}

/** Plain replacement is enough: no statement of the runtime starts with a bracket, and no string holds a quote or a brace. */
export function styledLike(files: readonly ts.SourceFile[], text: string): string {
  const { quote, semicolon, indent, bracePadding: padding } = usualHabitsOf(files);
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
    .join(commonest(files.flatMap((file) => /\r?\n/.exec(file.text)?.[0] ?? [])) ?? "\n");
}

/** neverthrow and true-myth have no method that throws a Result's error itself, so a package gets one function for it. */
export function unwrapText({ library, isErr }: UnwrapHelper): string {
  return `import type { Result } from "${library}";

/** ${UNWRAP_HELPER_NOTE} */
export function unwrap<T, E>(result: Result<T, E>): T {
  if (result.${isErr}) {
    throw result.error;
  }
  return result.value;
}
`;
}
