import {
  type Code,
  type LibraryName,
  RUNTIME,
  UNWRAP,
  call,
  code,
  imported,
  importedType,
  lambda,
  method,
  unbroken,
} from "../edit/code.js";
import { BUILTIN_OPTION, BUILTIN_RESULT } from "../libraries/builtin.js";
import { optionBasics, resultBasics, staticCall } from "./operations.js";
import type { OptionSyntax, Target } from "./target.js";

const OPTION: LibraryName = { module: RUNTIME, name: "Option", alias: "Opt" };
const RESULT: LibraryName = { module: RUNTIME, name: "Result", alias: "Res" };
const TRY: LibraryName = { module: RUNTIME, name: "Try", alias: "Attempt" };

const UNWRAP_FUNCTION: LibraryName = { module: UNWRAP, name: "unwrap", alias: "unwrapResult" };

export const unwrapByHelper = (result: Code): Code => call(imported(UNWRAP_FUNCTION), result);

export const builtinOption: OptionSyntax = {
  ...optionBasics(BUILTIN_OPTION, OPTION),
  type: (value) => code`${importedType(OPTION)}<${value}>`,
  some: (value) => staticCall(OPTION, "some", value),
  isSomeForgiving: true,
  from: (nullable) => staticCall(OPTION, "from", nullable),
  isSomeAnd: (option, test) => method(option, "isSomeAnd", test),
  contains: (option, value) => method(option, "contains", value),
  map: (option, parameter, body) => method(option, "map", lambda(parameter, body)),
  filter: (option, test) => method(option, "filter", test),
  orElse: (option, thunk) => method(option, "orElse", thunk),
  unwrapOr: (option, fallback) => method(option, "unwrapOr", fallback),
  unwrap: (option) => method(option, "unwrap"),
  unwrapOrThrow: (option) => method(option, "unwrap"),
  toNullable: (option, absence) => method(option, absence === "null" ? "toNull" : "toUndefined"),
  toNullableLink: (absence) => (absence === "null" ? code`toNull()` : code`toUndefined()`),
};

/** A copy of the runtime that its owner has edited is never upgraded, and may lack the newer methods. */
export function limitedTo(target: Target, offers: (member: "contains" | "isSomeAnd") => boolean): Target {
  if (target.option !== builtinOption) return target;
  const option: OptionSyntax = {
    ...builtinOption,
    contains: offers("contains") ? builtinOption.contains : undefined,
    isSomeAnd: offers("isSomeAnd")
      ? builtinOption.isSomeAnd
      : (one, test) => method(method(one, "filter", test), "isSome"),
  };
  return { ...target, option };
}

export const builtin: Target = {
  runtime: "whole",
  isEsmOnly: false,
  option: builtinOption,
  result: {
    ...resultBasics(BUILTIN_RESULT, RESULT),
    type: (value, error) => code`${importedType(RESULT)}<${value}, ${error}>`,
    ok: (value) => staticCall(RESULT, "ok", value),
    err: (error) => staticCall(RESULT, "err", error),
    unwrap: (result) => method(result, "unwrap"),
    unwrapOr: (result, fallback) => method(result, "unwrapOr", fallback),
    unwrapOrElse: (result, recover) => method(result, "unwrapOrElse", recover),
    errorOr: (result, fallback) => method(result, "match", code`{ ok: () => ${fallback}, err: (error) => error }`),
    match: (result, onOk, onErr) => method(result, "match", code`{ ok: ${unbroken(onOk)}, err: ${unbroken(onErr)} }`),
    map: (result, transform) => method(result, "map", transform),
    andThen: (result, next) => method(result, "andThen", next),
    mapErr: (result, transform) => method(result, "mapErr", transform),
    toOption: (result) => method(result, "toOption"),
    run: (thunk) => staticCall(TRY, "run", thunk),
    runAsync: (thunk) => staticCall(TRY, "runAsync", thunk),
    isErrorPortable: true,
  },
};
