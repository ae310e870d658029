import {
  type Code,
  type LibraryName,
  call,
  code,
  imported,
  importedType,
  lambda,
  method,
  operand,
  sequence,
} from "../edit/code.js";
import { Precedence } from "../edit/precedence.js";
import { TRUE_MYTH_MAYBE, TRUE_MYTH_RESULT } from "../libraries/true-myth.js";
import { builtin, builtinOption, unwrapByHelper } from "./builtin.js";
import { asAsync, optionBasics, resultBasics, staticCall } from "./operations.js";
import type { Target } from "./target.js";

const MAYBE: LibraryName = {
  module: "true-myth",
  name: "Maybe",
  alias: "Opt",
  ownModule: { name: "true-myth/maybe", form: "default" },
};
const RESULT: LibraryName = {
  module: "true-myth",
  name: "Result",
  alias: "Res",
  ownModule: { name: "true-myth/result", form: "default" },
};
const TRY_OR_ELSE: LibraryName = { module: "true-myth/result", name: "tryOrElse", alias: "tryResult" };
const SAFELY_TRY: LibraryName = { module: "true-myth/task", name: "safelyTry", alias: "tryTask" };

const of = (nullable: Code): Code => staticCall(MAYBE, "of", nullable);

export const trueMyth: Target = {
  runtime: "none",
  unwrapHelper: { library: "true-myth", isErr: "isErr" },
  isEsmOnly: true,
  option: {
    ...builtinOption,
    ...optionBasics(TRUE_MYTH_MAYBE, MAYBE),
    type: (value, isOpen) => code`${importedType(MAYBE)}<${isOpen ? code`NonNullable<${value}>` : value}>`,
    some: (value) => staticCall(MAYBE, "just", value),
    isSomeForgiving: false,
    // Without the `??`, an open type parameter gets the overload that gives `Maybe<{}>`.
    from: (nullable, isOpen) => of(isOpen ? code`${operand(nullable, Precedence.Binary)} ?? null` : nullable),
    isSomeAnd: (option, test) => method(option, "mapOr", code`false`, test),
    contains: undefined,
    filter: undefined,
    // `map` throws on a nullish result.
    map: (option, parameter, body, mayBeAbsent) =>
      mayBeAbsent
        ? method(option, "andThen", lambda(parameter, of(body)))
        : method(option, "map", lambda(parameter, body)),
    unwrap: undefined,
    unwrapOrThrow: (option) => method(option, "unwrapOrElse", code`() => { throw new TypeError() }`),
    toNullable: (option, absence) => method(option, "unwrapOr", sequence([absence])),
    toNullableLink: (absence) => code`unwrapOr(${absence})`,
  },
  result: {
    ...builtin.result,
    ...resultBasics(TRUE_MYTH_RESULT, RESULT),
    type: (value, error) => code`${importedType(RESULT)}<${value}, ${error}>`,
    ok: (value) => staticCall(RESULT, "ok", value),
    err: (error) => staticCall(RESULT, "err", error),
    unwrap: unwrapByHelper,
    errorOr: (result, fallback) => method(result, "mapOrElse", code`(error) => error`, code`() => ${fallback}`),
    // true-myth's `match` wants one type from both branches.
    match: (result, onOk, onErr) => method(method(result, "map", onOk), "unwrapOrElse", onErr),
    toOption: (result) => of(method(result, "unwrapOr", code`null`)),
    run: (thunk) => call(imported(TRY_OR_ELSE), code`(error) => error`, thunk),
    runAsync: (thunk) => call(imported(SAFELY_TRY), asAsync(thunk)),
    isErrorPortable: false,
  },
};
