import { type Code, type LibraryName, code, imported, importedType, lambda, unbroken } from "../edit/code.js";
import { EFFECT_EITHER, EFFECT_OPTION, EFFECT_RESULT } from "../libraries/effect.js";
import { asAsync, optionBasics, resultBasics, staticCall } from "./operations.js";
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
    wrapper: EFFECT_EITHER,
    ok: "right",
    err: "left",
    mapErr: "mapLeft",
    nullable: "Nullable",
    capture: "either",
  },
  4: {
    wrapper: EFFECT_RESULT,
    ok: "succeed",
    err: "fail",
    mapErr: "mapError",
    nullable: "NullishOr",
    capture: "result",
  },
};

export function effect(major: keyof typeof WORDS): Target {
  const words = WORDS[major];
  const resultModule = named(words.wrapper.name);
  const [present, absent] = words.wrapper.variants;
  const onOption =
    (name: string) =>
    (...args: Code[]): Code =>
      staticCall(OPTION, name, ...args);
  const onResult =
    (name: string) =>
    (...args: Code[]): Code =>
      staticCall(resultModule, name, ...args);
  const from = (nullable: Code): Code => onOption(`from${words.nullable}`)(nullable);
  const getter = (absence: string): string => (absence === "null" ? "getOrNull" : "getOrUndefined");
  return {
    runtime: "none",
    isEsmOnly: major === 4,
    option: {
      ...optionBasics(EFFECT_OPTION, OPTION),
      type: (value) => code`${importedType(OPTION)}.Option<${value}>`,
      some: onOption("some"),
      isSomeForgiving: false,
      from,
      // No `contains`: effect's compares by structure and finds NaN, which `===` does not.
      isSomeAnd: onOption("exists"),
      // `map` would give `Some(null)`.
      map: (option, parameter, body, mayBeAbsent) =>
        onOption(mayBeAbsent ? `flatMap${words.nullable}` : "map")(option, lambda(parameter, body)),
      filter: onOption("filter"),
      orElse: onOption("orElse"),
      unwrapOr: (option, fallback) => onOption("getOrElse")(option, lambda("", fallback)),
      unwrapOrThrow: onOption("getOrThrow"),
      toNullable: (option, absence) => onOption(getter(absence))(option),
      toNullableLink: (absence) => code`pipe(${imported(OPTION)}.${getter(absence)})`,
    },
    result: {
      ...resultBasics(words.wrapper, resultModule),
      type: (value, error) => code`${importedType(resultModule)}.${resultModule.name}<${value}, ${error}>`,
      ok: onResult(words.ok),
      err: onResult(words.err),
      unwrap: (result) => onResult("getOrThrowWith")(result, code`(error) => error`),
      unwrapOr: (result, fallback) => onResult("getOrElse")(result, lambda("", fallback)),
      unwrapOrElse: onResult("getOrElse"),
      errorOr: (result, fallback) =>
        onResult("match")(result, code`{ on${present}: () => ${fallback}, on${absent}: (error) => error }`),
      match: (result, onOk, onErr) =>
        onResult("match")(result, code`{ on${present}: ${unbroken(onOk)}, on${absent}: ${unbroken(onErr)} }`),
      map: onResult("map"),
      andThen: onResult("flatMap"),
      mapErr: onResult(words.mapErr),
      toOption: (result) => from(onResult("getOrNull")(result)),
      run: onResult("try"),
      // A bare `tryPromise` wraps the error, and an Effect does nothing until it is run.
      runAsync: (thunk) => {
        const attempt = staticCall(
          EFFECT,
          "tryPromise",
          code`{ try: ${unbroken(asAsync(thunk))}, catch: (error) => error }`,
        );
        return staticCall(EFFECT, "runPromise", staticCall(EFFECT, words.capture, attempt));
      },
      isErrorPortable: false,
    },
  };
}
