import { type LibraryModule, type Wrapper, members } from "./library.js";

export const NEVERTHROW_RESULT: Wrapper = {
  kind: "result",
  name: "Result",
  variants: ["Ok", "Err"],
  style: "methods",
  members: members({
    isOk: "isPresent",
    isErr: "isAbsent",
    value: "value",
    error: "error",
    andThen: "andThen",
    orElse: "orElse",
    _unsafeUnwrap: "unwrap",
    unwrapOr: "unwrapOr",
  }),
};

export const NEVERTHROW_MODULES: Record<string, LibraryModule> = {
  index: { wrappers: [NEVERTHROW_RESULT], runners: ["fromThrowable", "fromAsyncThrowable"] },
};
