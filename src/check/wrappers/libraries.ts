// The Options and Results that the rules know, and how each library spells a mend.
import type { ts } from "../../compiler.js";
import { isRuntimeFile } from "../../workspace/file-kinds.js";
import type { Workspace } from "../../workspace/workspace.js";

export interface Wrapper {
  readonly kind: "option" | "result";
  /** With its article: "an Option". */
  readonly noun: string;
  /** The names of its two variants. */
  readonly variants: readonly string[];
  /** A member that tells it apart in a copy whose variants were renamed. */
  readonly mark?: string;
  readonly isPresent: string;
  readonly isAbsent: string;
  readonly withFallback: string;
  readonly map: string;
  /** How to get at the plain value. */
  readonly unwrap: string;
}

const methods = { withFallback: ".unwrapOr(fallback)", map: ".map()" };

const OPTION: Wrapper = {
  ...methods,
  kind: "option",
  noun: "an Option",
  variants: ["Some", "None"],
  mark: "isSome",
  isPresent: ".isSome()",
  isAbsent: ".isNone()",
  unwrap: ".toNull() or .toUndefined()",
};

const RESULT: Wrapper = {
  ...methods,
  kind: "result",
  noun: "a Result",
  variants: ["Ok", "Err"],
  mark: "isOk",
  isPresent: ".isOk()",
  isAbsent: ".isErr()",
  unwrap: ".value after .isOk()",
};

const MAYBE: Wrapper = {
  ...methods,
  kind: "option",
  noun: "a Maybe",
  variants: ["Just", "Nothing"],
  isPresent: ".isJust",
  isAbsent: ".isNothing",
  unwrap: ".unwrapOr(null)",
};

const TRUE_MYTH_RESULT: Wrapper = { ...RESULT, isPresent: ".isOk", isAbsent: ".isErr", unwrap: ".value after .isOk" };

function ofEffect(module: string, noun: string, present: string, absent: string): Wrapper {
  return {
    kind: module === "Option" ? "option" : "result",
    noun,
    variants: [present, absent],
    isPresent: `${module}.is${present}()`,
    isAbsent: `${module}.is${absent}()`,
    withFallback: `${module}.getOrElse()`,
    map: `${module}.map()`,
    unwrap: `${module}.getOrNull()`,
  };
}

/** By package, then by the name of the module that declares them. */
const LIBRARIES = new Map<string, Wrapper>([
  ["neverthrow index", RESULT],
  ["true-myth maybe", MAYBE],
  ["true-myth result", TRUE_MYTH_RESULT],
  ["effect Option", ofEffect("Option", "an Option", "Some", "None")],
  ["effect Either", ofEffect("Either", "an Either", "Right", "Left")],
  ["effect Result", ofEffect("Result", "a Result", "Success", "Failure")],
]);

const MODULE_NAME = /\/(index|maybe|result|Option|Either|Result)\.(?:d\.)?[cm]?ts$/;

/** The wrappers whose variants the file declares. */
export function wrappersDeclaredIn(workspace: Workspace, file: ts.SourceFile): Wrapper[] {
  const module = MODULE_NAME.exec(file.fileName)?.[1];
  const library = module && LIBRARIES.get(`${workspace.packageOf(file.fileName)?.manifest.name} ${module}`);
  if (library) return [library];
  return isRuntimeCopy(file) ? [OPTION, RESULT] : [];
}

/** Also a copy that has been edited, or built into a declaration file. */
function isRuntimeCopy(file: ts.SourceFile): boolean {
  const { text } = file;
  return (
    /\bis(Some|Ok)\(\): this is /.test(text) &&
    (isRuntimeFile(file) || /\binterface (Option|Result)Methods\b|\bkind(:| =) ["'](some|ok)["']/.test(text))
  );
}
