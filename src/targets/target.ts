// What a transform may ask of a library.
import type { Absence } from "../analysis/syntax/expressions.js";
import type { Code } from "../edit/code.js";
import type { Wrapper } from "../libraries/library.js";

export interface OptionSyntax {
  readonly wrapper: Wrapper;
  /** `isOpen` says that the value's type is a type parameter which admits null and undefined. */
  type(value: Code, isOpen?: boolean): Code;
  /** Only for a value that is never null or undefined. */
  some(value: Code): Code;
  /** Whether `some` gives none should the value be nullish after all. */
  readonly isSomeForgiving: boolean;
  none(): Code;
  from(nullable: Code, isOpen?: boolean): Code;
  /** Both tests narrow, so that `value` can follow them. */
  isSome(option: Code): Code;
  isNone(option: Code): Code;
  value(option: Code): Code;
  /** The test gives a boolean. Nothing is narrowed. */
  isSomeAnd(option: Code, test: Code): Code;
  /** Only where the library compares with `===`. */
  contains?(option: Code, value: Code): Code;
  /** A nullish result must become none. */
  map(option: Code, parameter: string, body: Code, mayBeAbsent: boolean): Code;
  andThen(option: Code, next: Code): Code;
  filter?(option: Code, test: Code): Code;
  orElse(option: Code, thunk: Code): Code;
  unwrapOr(option: Code, fallback: Code): Code;
  unwrapOrElse(option: Code, thunk: Code): Code;
  /** Only where the library throws a TypeError, as reading a member of null does. */
  unwrap?(option: Code): Code;
  /** Throws some error for none. */
  unwrapOrThrow(option: Code): Code;
  toNullable(option: Code, absence: Absence): Code;
  /** The same as a method call without its receiver and dot, to end an optional chain. */
  toNullableLink(absence: Absence): Code;
}

export interface ResultSyntax {
  readonly wrapper: Wrapper;
  type(value: Code, error: Code): Code;
  ok(value: Code): Code;
  err(error: Code): Code;
  isOk(result: Code): Code;
  isErr(result: Code): Code;
  value(result: Code): Code;
  error(result: Code): Code;
  /** Throws the stored error itself. */
  unwrap(result: Code): Code;
  unwrapOr(result: Code, fallback: Code): Code;
  unwrapOrElse(result: Code, recover: Code): Code;
  errorOr(result: Code, fallback: Code): Code;
  /** Calls one of two functions with the payload. */
  match(result: Code, onOk: Code, onErr: Code): Code;
  map(result: Code, transform: Code): Code;
  andThen(result: Code, next: Code): Code;
  mapErr(result: Code, transform: Code): Code;
  toOption(result: Code): Code;
  /** Calls the thunk at once. The error is the thrown value itself. */
  run(thunk: Code): Code;
  /** Calls the arrow function at once and awaits what it gives, promise or not. Catches a throw too. To be awaited. */
  runAsync(thunk: Code): Code;
  /** Whether a failure fits a Result with another value type. */
  readonly isErrorPortable: boolean;
}

/** What the function `unwrap` is written from, for a library that has no such method. */
export interface UnwrapHelper {
  readonly library: string;
  readonly isErr: string;
}

export interface Target {
  readonly unwrapHelper?: UnwrapHelper;
  readonly option: OptionSyntax;
  readonly result: ResultSyntax;
  /** How much of the runtime file it relies on. */
  readonly runtime: "whole" | "option" | "none";
  readonly isEsmOnly: boolean;
}
