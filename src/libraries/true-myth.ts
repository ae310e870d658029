import { type LibraryModule, members, type Operation, type Wrapper } from "./library.js";

const SHARED: Operation[] = ["value", "andThen", "orElse", "unwrapOr", "unwrapOrElse"];

export const TRUE_MYTH_MAYBE: Wrapper = {
  kind: "option",
  name: "Maybe",
  variants: ["Just", "Nothing"],
  style: "getters",
  members: members(SHARED, { of: "from", just: "from", nothing: "none", isJust: "isPresent", isNothing: "isAbsent" }),
};

export const TRUE_MYTH_RESULT: Wrapper = {
  kind: "result",
  name: "Result",
  variants: ["Ok", "Err"],
  style: "getters",
  members: members([...SHARED, "error"], { isOk: "isPresent", isErr: "isAbsent" }),
};

export const TRUE_MYTH_MODULES: Record<string, LibraryModule> = {
  maybe: { wrappers: [TRUE_MYTH_MAYBE], runners: [] },
  result: { wrappers: [TRUE_MYTH_RESULT], runners: ["tryOr", "tryOrElse"], takesActionLast: true },
  task: { wrappers: [], runners: ["safelyTry", "tryOr", "tryOrElse"], takesActionLast: true },
};
