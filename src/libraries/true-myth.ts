import { type LibraryModule, type Wrapper, members } from "./library.js";

export const TRUE_MYTH_MAYBE: Wrapper = {
  kind: "option",
  name: "Maybe",
  variants: ["Just", "Nothing"],
  style: "getters",
  members: members({
    of: "from",
    just: "from",
    nothing: "none",
    isJust: "isPresent",
    isNothing: "isAbsent",
    value: "value",
    andThen: "andThen",
    orElse: "orElse",
    unwrapOr: "unwrapOr",
    unwrapOrElse: "unwrapOrElse",
  }),
};

export const TRUE_MYTH_RESULT: Wrapper = {
  kind: "result",
  name: "Result",
  variants: ["Ok", "Err"],
  style: "getters",
  members: members({
    isOk: "isPresent",
    isErr: "isAbsent",
    value: "value",
    error: "error",
    andThen: "andThen",
    orElse: "orElse",
    unwrapOr: "unwrapOr",
    unwrapOrElse: "unwrapOrElse",
  }),
};

export const TRUE_MYTH_MODULES: Record<string, LibraryModule> = {
  maybe: { wrappers: [TRUE_MYTH_MAYBE], runners: [] },
  result: { wrappers: [TRUE_MYTH_RESULT], runners: ["tryOr", "tryOrElse"], takesActionLast: true },
  task: { wrappers: [], runners: ["safelyTry", "tryOr", "tryOrElse"], takesActionLast: true },
};
