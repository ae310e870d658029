import { type LibraryName, call, code, imported, importedType, method, unbroken } from "../edit/code.js";
import { NEVERTHROW_RESULT } from "../libraries/neverthrow.js";
import { builtin, builtinOption, unwrapByHelper } from "./builtin.js";
import { resultBasics } from "./operations.js";
import type { Target } from "./target.js";

const named = (name: string, alias: string): LibraryName => ({ module: "neverthrow", name, alias });
const RESULT = named("Result", "Res");
const OK = named("ok", "okResult");
const ERR = named("err", "errResult");
const FROM_THROWABLE = named("fromThrowable", "catching");
const FROM_ASYNC_THROWABLE = named("fromAsyncThrowable", "catchingAsync");

export const neverthrow: Target = {
  runtime: "option",
  unwrapHelper: { library: "neverthrow", isErr: "isErr()" },
  isEsmOnly: false,
  option: builtinOption,
  result: {
    ...builtin.result,
    ...resultBasics(NEVERTHROW_RESULT, RESULT),
    type: (value, error) => code`${importedType(RESULT)}<${value}, ${error}>`,
    ok: (value) => call(imported(OK), value),
    err: (error) => call(imported(ERR), error),
    // `_unsafeUnwrap` throws an error of its own.
    unwrap: unwrapByHelper,
    unwrapOrElse: (result, recover) => method(result, "match", code`(value) => value`, recover),
    errorOr: (result, fallback) => method(result, "match", code`() => ${fallback}`, code`(error) => error`),
    match: (result, onOk, onErr) => method(result, "match", unbroken(onOk), unbroken(onErr)),
    toOption: (result) => builtinOption.from(method(result, "unwrapOr", code`null`)),
    run: (thunk) => call(call(imported(FROM_THROWABLE), thunk)),
    // `fromPromise(f())` would miss a synchronous throw.
    runAsync: (thunk) => call(call(imported(FROM_ASYNC_THROWABLE), thunk)),
    isErrorPortable: false,
  },
};
