import { type LibraryModule, type Wrapper, members } from "./library.js";

export const NEVERTHROW_RESULT: Wrapper = {
  kind: "result",
  name: "Result",
  variants: ["Ok", "Err"],
  style: "methods",
  members: members(["value", "error", "andThen", "orElse", "unwrapOr"], {
    isOk: "isPresent",
    isErr: "isAbsent",
    _unsafeUnwrap: "unwrap",
  }),
};

export const NEVERTHROW_MODULES: Record<string, LibraryModule> = {
  index: { wrappers: [NEVERTHROW_RESULT], runners: ["fromThrowable", "fromAsyncThrowable"] },
};
