// Versions 3 and 4. Version 4 renamed Either to Result, and `Nullable` to `NullishOr` in the names of functions.
import { type LibraryModule, type Operation, type Wrapper, members } from "./library.js";

const SHARED: Record<string, Operation> = {
  flatMap: "andThen",
  orElse: "orElse",
  getOrNull: "toNull",
  getOrUndefined: "toUndefined",
  getOrThrow: "unwrap",
  getOrThrowWith: "unwrap",
  getOrElse: "unwrapOrElse",
};

export const EFFECT_OPTION: Wrapper = {
  kind: "option",
  name: "Option",
  variants: ["Some", "None"],
  style: "functions",
  members: members(["none", "value"], {
    ...SHARED,
    fromNullishOr: "from",
    fromNullable: "from",
    some: "from",
    isSome: "isPresent",
    isNone: "isAbsent",
    exists: "testValue",
    flatMapNullishOr: "map",
    flatMapNullable: "map",
  }),
};

export const EFFECT_EITHER: Wrapper = {
  kind: "result",
  name: "Either",
  variants: ["Right", "Left"],
  style: "functions",
  members: members([], { ...SHARED, isRight: "isPresent", isLeft: "isAbsent", right: "value", left: "error" }),
};

export const EFFECT_RESULT: Wrapper = {
  kind: "result",
  name: "Result",
  variants: ["Success", "Failure"],
  style: "functions",
  members: members([], {
    ...SHARED,
    isSuccess: "isPresent",
    isFailure: "isAbsent",
    success: "value",
    failure: "error",
  }),
};

// `try` is a keyword, so it is declared as `try_` and exported under its own name.
export const EFFECT_MODULES: Record<string, LibraryModule> = {
  Option: { wrappers: [EFFECT_OPTION], runners: [] },
  Either: { wrappers: [EFFECT_EITHER], runners: ["try_"] },
  Result: { wrappers: [EFFECT_RESULT], runners: ["try_"] },
  Effect: { wrappers: [], runners: ["tryPromise"] },
};
