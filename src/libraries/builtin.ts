// unnull's own runtime, which is copied into the user's project.
import { isRuntimeFile } from "../workspace/file-kinds.js";
import { type LibraryModule, members, type Operation, type Wrapper } from "./library.js";

const SHARED: Operation[] = ["value", "andThen", "orElse", "unwrap", "unwrapOr", "unwrapOrElse"];

export const BUILTIN_OPTION: Wrapper = {
  kind: "option",
  name: "Option",
  variants: ["Some", "None"],
  style: "methods",
  members: members([...SHARED, "from", "none", "map", "toNull", "toUndefined"], {
    some: "from",
    isSome: "isPresent",
    isNone: "isAbsent",
    isSomeAnd: "testValue",
    contains: "testValue",
  }),
};

export const BUILTIN_RESULT: Wrapper = {
  kind: "result",
  name: "Result",
  variants: ["Ok", "Err"],
  style: "methods",
  members: members([...SHARED, "error"], { ok: "make", err: "make", isOk: "isPresent", isErr: "isAbsent" }),
};

const RUNTIME: LibraryModule = { wrappers: [BUILTIN_OPTION, BUILTIN_RESULT], runners: ["run", "runAsync"] };

/** Its wrappers are other objects, so that a transform does not take them for the ones that it imports. */
const RELATIVE: LibraryModule = { ...RUNTIME, wrappers: RUNTIME.wrappers.map((wrapper) => ({ ...wrapper })) };

/** Also knows a copy that has been rewritten, or built into a declaration file. */
export function runtimeModule(file: { readonly text: string }): LibraryModule | undefined {
  const { text } = file;
  if (isRuntimeFile(file)) return RUNTIME;
  const hasTests = text.includes("isSome(): this is ") || text.includes("isOk(): this is ");
  return hasTests && /\binterface (Option|Result)Methods\b|\bkind(:| =) ["'](some|ok)["']/.test(text)
    ? RELATIVE
    : undefined;
}
