import { type Code, type LibraryName, code, imported, importedType, lambda, member, unbroken } from "../edit/code.js";
import { staticCall } from "./builtin.js";
import type { Target } from "./target.js";

const named = (name: string): LibraryName => ({
  module: "effect",
  name,
  alias: name === "Effect" ? "Fx" : `Effect${name}`,
  ownModule: { name: `effect/${name}`, form: "namespace" },
});
const OPTION = named("Option");
const EFFECT = named("Effect");

/** Version 4 renamed Either to Result, and much else with it. */
const WORDS = {
  3: {
    result: named("Either"),
    ok: "right",
    err: "left",
    value: "right",
    error: "left",
    Ok: "Right",
    Err: "Left",
    mapErr: "mapLeft",
    nullable: "Nullable",
    capture: "either",
  },
  4: {
    result: named("Result"),
    ok: "succeed",
    err: "fail",
    value: "success",
    error: "failure",
    Ok: "Success",
    Err: "Failure",
    mapErr: "mapError",
    nullable: "NullishOr",
    capture: "result",
  },
};

export function effect(major: keyof typeof WORDS): Target {
  const words = WORDS[major];
  const onOption =
    (name: string) =>
    (...args: Code[]): Code =>
      staticCall(OPTION, name, ...args);
  const onResult =
    (name: string) =>
    (...args: Code[]): Code =>
      staticCall(words.result, name, ...args);
  const from = (nullable: Code): Code => onOption(`from${words.nullable}`)(nullable);
  const getter = (absence: string): string => (absence === "null" ? "getOrNull" : "getOrUndefined");
  return {
    runtime: "none",
    isEsmOnly: major === 4,
    option: {
      spelling: {
        operations: new Map([
          [`from${words.nullable}`, "from"],
          ["some", "from"],
          ["none", "none"],
          [`flatMap${words.nullable}`, "map"],
          ["getOrNull", "toNull"],
          ["getOrUndefined", "toUndefined"],
          ["getOrElse", "unwrapOrElse"],
        ]),
        declares: (declaration) => /\/effect[^/]*\/.*\bOption\.d\.ts$/.test(declaration.getSourceFile().fileName),
        pipe: "pipe",
        andThen: "flatMap",
        none: "`None`",
      },
      type: (value) => code`${importedType(OPTION)}.Option<${value}>`,
      some: onOption("some"),
      isSomeForgiving: false,
      none: onOption("none"),
      from,
      isSome: onOption("isSome"),
      isNone: onOption("isNone"),
      value: (option) => member(option, "value"),
      // Its `contains` compares by structure, and finds NaN.
      isSomeAnd: onOption("exists"),
      // `map` would give `Some(null)`.
      map: (option, parameter, body, mayBeAbsent) =>
        onOption(mayBeAbsent ? `flatMap${words.nullable}` : "map")(option, lambda(parameter, body)),
      andThen: onOption("flatMap"),
      filter: onOption("filter"),
      orElse: onOption("orElse"),
      unwrapOr: (option, fallback) => onOption("getOrElse")(option, lambda("", fallback)),
      unwrapOrElse: onOption("getOrElse"),
      unwrapOrThrow: onOption("getOrThrow"),
      toNullable: (option, absence) => onOption(getter(absence))(option),
      toNullableLink: (absence) => code`pipe(${imported(OPTION)}.${getter(absence)})`,
    },
    result: {
      type: (value, error) => code`${importedType(words.result)}.${words.result.name}<${value}, ${error}>`,
      ok: onResult(words.ok),
      err: onResult(words.err),
      isOk: onResult(`is${words.Ok}`),
      isErr: onResult(`is${words.Err}`),
      value: (result) => member(result, words.value),
      error: (result) => member(result, words.error),
      unwrap: (result) => onResult("getOrThrowWith")(result, code`(error) => error`),
      unwrapOr: (result, fallback) => onResult("getOrElse")(result, lambda("", fallback)),
      unwrapOrElse: onResult("getOrElse"),
      errorOr: (result, fallback) =>
        onResult("match")(result, code`{ on${words.Ok}: () => ${fallback}, on${words.Err}: (error) => error }`),
      match: (result, onOk, onErr) =>
        onResult("match")(result, code`{ on${words.Ok}: ${unbroken(onOk)}, on${words.Err}: ${unbroken(onErr)} }`),
      mapErr: onResult(words.mapErr),
      toOption: (result) => from(onResult("getOrNull")(result)),
      run: onResult("try"),
      // A bare `tryPromise` wraps the error, and an Effect does nothing until it is run.
      runAsync: (thunk) => {
        const attempt = staticCall(EFFECT, "tryPromise", code`{ try: ${unbroken(thunk)}, catch: (error) => error }`);
        return staticCall(EFFECT, "runPromise", staticCall(EFFECT, words.capture, attempt));
      },
      isErrorPortable: false,
    },
  };
}
