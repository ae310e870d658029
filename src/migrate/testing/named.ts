import { unique } from "../../collections.js";
import { endingsOf, moduleKey } from "../../files/source-kinds.js";
import type { Change } from "../../vocabulary/change.js";

const IN_PATH = String.raw`[\w.@\-/\\[\]]`;
const ENDINGS = endingsOf("module", "component").join("|");
const SOURCE_NAME = new RegExp(String.raw`(?<!${IN_PATH})${IN_PATH}+\.(?:${ENDINGS})\b`, "g");

/** The output may have the paths of Windows. */
const stemOf = (file: string): string => moduleKey(file.replaceAll("\\", "/"));

/** The changes to files that the output names. Failing that, `users.test.ts` counts for `users.ts`. */
export function changesNamedIn(output: string, changes: readonly Change[]): Change[] {
  const stems = unique((output.match(SOURCE_NAME) ?? []).map(stemOf));
  const touching = (names: readonly string[]): Change[] =>
    changes.filter(({ files }) => [...files].some(({ fileName }) => names.includes(stemOf(fileName))));
  const direct = touching(stems);
  return direct.length > 0 ? direct : touching(stems.map((stem) => stem.replace(/[.-](test|spec)$/, "")));
}
