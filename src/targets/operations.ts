// The operations that every library has, written with the names that its model gives them.
import { type Code, type LibraryName, call, imported, member, method, textOf } from "../edit/code.js";
import { type Operation, type Wrapper, memberFor } from "../libraries/library.js";
import type { OptionSyntax, ResultSyntax } from "./target.js";

/** `Name.member(...)`, for a name that is imported. */
export function staticCall(owner: LibraryName, name: string, ...args: Code[]): Code {
  return call(member(imported(owner), name), ...args);
}

/** For a library that calls `.then` on what the arrow function gives. A stub may give a plain value, as `await` allows. */
export function asAsync(thunk: Code): Code {
  return /^async\b/.test(textOf(thunk)) ? thunk : { ...thunk, parts: ["async ", ...thunk.parts] };
}

/** `module` is what the library's functions are imported as. */
function writerOf(
  wrapper: Wrapper,
  module: LibraryName,
  operation: Operation,
): (subject: Code, ...args: Code[]) => Code {
  const name = memberFor(wrapper, operation);
  const isTest = operation === "isPresent" || operation === "isAbsent";
  if (operation === "value" || operation === "error" || (isTest && wrapper.style === "getters"))
    return (subject) => member(subject, name);
  return (subject, ...args) =>
    wrapper.style === "functions" ? staticCall(module, name, subject, ...args) : method(subject, name, ...args);
}

export function optionBasics(
  wrapper: Wrapper,
  module: LibraryName,
): Pick<OptionSyntax, "wrapper" | "none" | "isSome" | "isNone" | "value" | "andThen" | "unwrapOrElse"> {
  return {
    wrapper,
    none: () => staticCall(module, memberFor(wrapper, "none")),
    isSome: writerOf(wrapper, module, "isPresent"),
    isNone: writerOf(wrapper, module, "isAbsent"),
    value: writerOf(wrapper, module, "value"),
    andThen: writerOf(wrapper, module, "andThen"),
    unwrapOrElse: writerOf(wrapper, module, "unwrapOrElse"),
  };
}

export function resultBasics(
  wrapper: Wrapper,
  module: LibraryName,
): Pick<ResultSyntax, "wrapper" | "isOk" | "isErr" | "value" | "error"> {
  return {
    wrapper,
    isOk: writerOf(wrapper, module, "isPresent"),
    isErr: writerOf(wrapper, module, "isAbsent"),
    value: writerOf(wrapper, module, "value"),
    error: writerOf(wrapper, module, "error"),
  };
}
