// The unnull runtime. This copy is yours: unnull never overwrites it once you have edited it.

/** What every Option can do, whether or not it holds a value. */
export interface OptionMethods<T> {
  /** True when there is a value; narrows so that `.value` can be read. */
  isSome(): this is Some<T>;
  /** True when there is no value. */
  isNone(): this is None<T>;
  // #region contains
  /** True when there is a value and it is `===` to this one. */
  contains(value: T): boolean;
  // #endregion
  // #region isSomeAnd
  /** True when there is a value and it passes the test. */
  isSomeAnd(test: (value: T) => unknown): boolean;
  // #endregion
  /** Transforms the value. A `null` or `undefined` result becomes none. */
  map<U>(transform: (value: T) => U): Option<NonNullable<U>>;
  /** Continues with a step that may itself find nothing. */
  andThen<U>(next: (value: T) => Option<U>): Option<U>;
  /** Keeps the value only if it passes the test. */
  filter<U extends T>(test: (value: T) => value is U): Option<U>;
  filter(test: (value: T) => unknown): Option<T>;
  /** Tries another source when there is no value. */
  orElse<U = T>(other: () => Option<U>): Option<T | U>;
  /** Runs one of two branches. */
  match<A, B = A>(branches: { some: (value: T) => A; none: () => B }): A | B;
  /** The value. Throws a TypeError when there is none. */
  unwrap(): T;
  /** The value, or the fallback. */
  unwrapOr(fallback: T): T;
  unwrapOr<U>(fallback: U): T | U;
  /** The value, or a fallback that is computed only when needed. */
  unwrapOrElse(fallback: () => T): T;
  unwrapOrElse<U>(fallback: () => U): T | U;
  // #region Result
  /** The value as a success, or the given error. */
  okOr<E>(error: E): Result<T, E>;
  // #endregion
  /** The value or `null`, for code that still expects a nullable. */
  toNull(): T | null;
  /** The value or `undefined`, for code that still expects a nullable. */
  toUndefined(): T | undefined;
  /** An array of the one value, or an empty array. */
  toArray(): T[];
}

export interface Some<T> extends OptionMethods<T> {
  readonly kind: "some";
  readonly value: T;
}

export interface None<T> extends OptionMethods<T> {
  readonly kind: "none";
}

/** A value that may be absent. It never holds `null` or `undefined`; `0`, `""` and `false` are values. */
export type Option<T> = Some<T> | None<T>;

type ValueOf<O> = O extends { readonly value: infer T } ? T : never;

/** Anything but `null` and `undefined`. */
type Present<T = unknown> = T & {};

/** What a function gives when it has nothing to give. */
type Nothing = ReturnType<() => void> | null | undefined;

/** In the body of `gen`, `yield*` of this gives a `T`, or ends the body with `Stop`. */
export interface Step<Stop, T> {
  [Symbol.iterator](): Iterator<Stop, T, unknown>;
}

/** What a generator has just yielded or returned. */
type Turn<Yielded, Returned> = ReturnType<Iterator<Yielded, Returned>["next"]>;

/** A generator or an async generator, by what it answers. `AsyncGenerator` would need the ES2018 library. */
interface Steps<Answer> {
  next(): Answer;
  return(value: never): Answer;
}

export type OptionStep = <T>(option: Option<T>) => Step<None<never>, T>;

export interface OptionFactory {
  /** A value that is there. Should its type have lied and the value be nullish, the result is none. */
  some<T extends Present>(value: T): Option<T>;
  /** No value. */
  none<T = never>(): Option<T>;
  /** None for `null` and `undefined`, some for anything else. */
  from<T>(value: T | Nothing): Option<NonNullable<T>>;
  /** Every value, or none as soon as one is missing. */
  all<O extends readonly { isSome(): boolean }[] | []>(options: O): Option<{ -readonly [K in keyof O]: ValueOf<O[K]> }>;
  all<T>(options: Iterable<Option<T>>): Option<T[]>;
  /** The values that are there. */
  values<T>(options: Iterable<Option<T>>): T[];
  /** Runs a generator, in which `yield* $(option)` gives the value or ends it with none. */
  gen<T>(body: ($: OptionStep) => Steps<Turn<None<never>, T>>): Option<NonNullable<T>>;
  gen<T>(body: ($: OptionStep) => Steps<Promise<Turn<None<never>, T>>>): Promise<Option<NonNullable<T>>>;
}

// An object literal cannot declare `this is ...`, so its tests are typed as plain booleans.
type OptionPrototype = Omit<OptionMethods<unknown>, "isSome" | "isNone"> & Record<"isSome" | "isNone", () => boolean>;

// Variants are told apart by `kind`, never by `instanceof`, so that copies of this file work together.
const optionMethods: OptionPrototype & ThisType<Option<unknown>> = {
  isSome() {
    return this.kind === "some";
  },
  isNone() {
    return this.kind === "none";
  },
  // #region contains
  contains(value) {
    return this.kind === "some" && this.value === value;
  },
  // #endregion
  // #region isSomeAnd
  isSomeAnd(test) {
    return this.kind === "some" && Boolean(test(this.value));
  },
  // #endregion
  map(transform) {
    return this.kind === "some" ? from(transform(this.value)) : none();
  },
  andThen(next) {
    return this.kind === "some" ? next(this.value) : none();
  },
  filter(test: (value: unknown) => unknown) {
    return this.kind === "some" && test(this.value) ? this : none();
  },
  orElse(other) {
    return this.kind === "some" ? this : other();
  },
  match(branches) {
    return this.kind === "some" ? branches.some(this.value) : branches.none();
  },
  unwrap() {
    if (this.kind === "none") throw new TypeError("Called unwrap() on an empty Option");
    return this.value;
  },
  unwrapOr(fallback: unknown) {
    return this.kind === "some" ? this.value : fallback;
  },
  unwrapOrElse(fallback: () => unknown) {
    return this.kind === "some" ? this.value : fallback();
  },
  // #region Result
  okOr(error) {
    return this.kind === "some" ? ok(this.value) : err(error);
  },
  // #endregion
  toNull() {
    return this.kind === "some" ? this.value : null;
  },
  toUndefined() {
    return this.kind === "some" ? this.value : undefined;
  },
  toArray() {
    return this.kind === "some" ? [this.value] : [];
  },
};

// Engines make objects fastest with `new`. Unlike a class, this leaves them plain objects to loggers and test runners.
function variant<Made>(methods: object, fill: (this: Record<keyof Made, unknown>, content: unknown) => void): unknown {
  fill.prototype = methods;
  return fill;
}

const SomeVariant = /* @__PURE__ */ variant<Some<unknown>>(optionMethods, function (value) {
  this.kind = "some";
  this.value = value;
}) as new (value: unknown) => Some<never>;

const NoneVariant = /* @__PURE__ */ variant<None<never>>(optionMethods, function () {
  this.kind = "none";
}) as new () => None<never>;

const NONE: Option<never> = /* @__PURE__ */ Object.freeze(/* @__PURE__ */ new NoneVariant());

function none<T = never>(): Option<T> {
  return NONE;
}

function from<T>(value: T | Nothing): Option<NonNullable<T>> {
  return value === null || value === undefined ? NONE : new SomeVariant(value);
}

// Steps the iterator by hand: `for...of` on an Iterable does not compile for an ES5 target.
function visitWhile<T>(items: Iterable<T>, visit: (item: T) => boolean): boolean {
  const iterator = items[Symbol.iterator]();
  for (let step = iterator.next(); !step.done; step = iterator.next()) {
    if (visit(step.value)) continue;
    iterator.return?.();
    return false;
  }
  return true;
}

function allOptions(options: Iterable<Option<unknown>>): Option<unknown[]> {
  const values: unknown[] = [];
  return visitWhile(options, (option) => option.kind === "some" && values.push(option.value) > 0) ? from(values) : NONE;
}

interface Variant {
  readonly kind: string;
  readonly value?: unknown;
}

type Progress = Turn<Variant, unknown>;

function stepOf(source: Variant): Step<Variant, unknown> {
  const step: Progress = "value" in source ? { done: true, value: source.value } : { done: false, value: source };
  return { [Symbol.iterator]: () => ({ next: () => step }) };
}

// Only a none or an error is ever yielded. The body is then closed, again if one of its `finally` blocks yields too.
function drive(body: unknown, succeed: (value: unknown) => Variant): unknown {
  const steps = (body as (step: typeof stepOf) => Steps<Progress | Promise<Progress>>)(stepOf);
  let outcome: Variant | undefined;
  const proceed = (step: Progress | Promise<Progress>): unknown => {
    if ("then" in step) return step.then(proceed);
    outcome ??= step.done === true ? succeed(step.value) : step.value;
    return step.done ? outcome : proceed(steps.return(undefined as never));
  };
  return proceed(steps.next());
}

export const Option: OptionFactory = {
  some: from,
  none,
  from,
  all: allOptions as OptionFactory["all"],
  values<T>(options: Iterable<Option<T>>): T[] {
    const values: T[] = [];
    visitWhile(options, (option) => option.kind === "none" || values.push(option.value) > 0);
    return values;
  },
  gen: ((body: unknown) => drive(body, from)) as OptionFactory["gen"],
};
// #region Result

/**
 * What every Result can do. The methods read their types from `this`, so an `Err<E>` carries no
 * value type and can be returned as it is from any function that fails with `E`.
 */
export interface ResultMethods {
  /** True on success; narrows so that `.value` can be read. */
  isOk(): this is { readonly kind: "ok" };
  /** True on failure; narrows so that `.error` can be read. */
  isErr(): this is { readonly kind: "err" };
  /** Transforms the value of a success. */
  map<U, T = never, E = never>(this: Result<T, E>, transform: (value: T) => U): Result<U, E>;
  /** Transforms the error of a failure. */
  mapErr<F, T = never, E = never>(this: Result<T, E>, transform: (error: E) => F): Result<T, F>;
  /** Continues a success with a step that may itself fail. */
  andThen<U = never, F = never, T = never, E = never>(
    this: Result<T, E>,
    next: (value: T) => Result<U, F>,
  ): Result<U, E | F>;
  /** Like `andThen`, for an asynchronous step. */
  andThenAsync<U = never, F = never, T = never, E = never>(
    this: Result<T, E>,
    next: (value: T) => PromiseLike<Result<U, F>>,
  ): Promise<Result<U, E | F>>;
  /** Recovers from a failure with a step that may itself fail. */
  orElse<U = never, F = never, T = never, E = never>(
    this: Result<T, E>,
    recover: (error: E) => Result<U, F>,
  ): Result<T | U, F>;
  /** Runs one of two branches. */
  match<A, B = A, T = never, E = never>(
    this: Result<T, E>,
    branches: { ok: (value: T) => A; err: (error: E) => B },
  ): A | B;
  /** The value. On a failure, throws the stored error itself. */
  unwrap<T = never>(this: Result<T, unknown>): T;
  /** The value, or the fallback. */
  unwrapOr<T>(this: Result<T, unknown>, fallback: T): T;
  unwrapOr<U, T = never>(this: Result<T, unknown>, fallback: U): T | U;
  /** The value, or a fallback computed from the error. */
  unwrapOrElse<T, E = never>(this: Result<T, E>, fallback: (error: E) => T): T;
  unwrapOrElse<U, T = never, E = never>(this: Result<T, E>, fallback: (error: E) => U): T | U;
  /** The value as an Option. A failure, `null` and `undefined` become none. */
  toOption<T = never>(this: Result<T, unknown>): Option<NonNullable<T>>;
}

export interface Ok<T> extends ResultMethods {
  readonly kind: "ok";
  readonly value: T;
}

export interface Err<E> extends ResultMethods {
  readonly kind: "err";
  readonly error: E;
}

/** A success with a value, or a failure with an error. */
export type Result<T, E> = Ok<T> | Err<E>;

type ErrorOf<R> = R extends { readonly error: infer E } ? E : never;

export type ResultStep = <T = never, E = never>(result: Result<T, E>) => Step<Err<E>, T>;

export interface ResultFactory {
  /** A success. */
  ok<T, E = never>(value: T): Result<T, E>;
  /** A failure. */
  err<T = never, E = unknown>(error: E): Result<T, E>;
  /** Every value, or the first failure. Reads no further than that failure. */
  all<R extends readonly ResultMethods[] | []>(
    results: R,
  ): Result<{ -readonly [K in keyof R]: ValueOf<R[K]> }, ErrorOf<R[number]>>;
  all<T = never, E = never>(results: Iterable<Result<T, E>>): Result<T[], E>;
  /** The values of the successes and the errors of the failures, each in order. */
  partition<T = never, E = never>(results: Iterable<Result<T, E>>): [values: T[], errors: E[]];
  /** Runs a generator, in which `yield* $(result)` gives the value or ends it with that failure. */
  gen<T, F extends Err<unknown> = never>(body: ($: ResultStep) => Steps<Turn<F, T>>): Result<T, ErrorOf<F>>;
  gen<T, F extends Err<unknown> = never>(
    body: ($: ResultStep) => Steps<Promise<Turn<F, T>>>,
  ): Promise<Result<T, ErrorOf<F>>>;
}

type Callback = (content: unknown) => unknown;

const okMethods: Record<keyof ResultMethods, unknown> & ThisType<Ok<unknown>> = {
  isOk: () => true,
  isErr: () => false,
  map(transform: Callback) {
    return ok(transform(this.value));
  },
  mapErr() {
    return this;
  },
  andThen(next: Callback) {
    return next(this.value);
  },
  andThenAsync(next: Callback) {
    return new Promise((resolve, reject) => {
      Promise.resolve(next(this.value)).then(resolve, reject);
    });
  },
  orElse() {
    return this;
  },
  match(branches: { ok: Callback }) {
    return branches.ok(this.value);
  },
  unwrap() {
    return this.value;
  },
  unwrapOr() {
    return this.value;
  },
  unwrapOrElse() {
    return this.value;
  },
  toOption() {
    return from(this.value);
  },
};

const errMethods: Record<keyof ResultMethods, unknown> & ThisType<Err<unknown>> = {
  isOk: () => false,
  isErr: () => true,
  map() {
    return this;
  },
  mapErr(transform: Callback) {
    return err(transform(this.error));
  },
  andThen() {
    return this;
  },
  andThenAsync() {
    return Promise.resolve(this);
  },
  orElse(recover: Callback) {
    return recover(this.error);
  },
  match(branches: { err: Callback }) {
    return branches.err(this.error);
  },
  unwrap() {
    throw this.error;
  },
  unwrapOr: (fallback: unknown) => fallback,
  unwrapOrElse(fallback: Callback) {
    return fallback(this.error);
  },
  toOption: none,
};

const OkVariant = /* @__PURE__ */ variant<Ok<unknown>>(okMethods, function (value) {
  this.kind = "ok";
  this.value = value;
}) as new <T>(value: T) => Ok<T>;

const ErrVariant = /* @__PURE__ */ variant<Err<unknown>>(errMethods, function (error) {
  this.kind = "err";
  this.error = error;
}) as new <E>(error: E) => Err<E>;

function ok<T>(value: T): Ok<T> {
  return new OkVariant(value);
}

function err<E>(error: E): Err<E> {
  return new ErrVariant(error);
}

function allResults(results: Iterable<Result<unknown, unknown>>): Result<unknown[], unknown> {
  const values: unknown[] = [];
  let outcome: Result<unknown[], unknown> = ok(values);
  visitWhile(results, (result) => {
    if (result.kind === "ok") values.push(result.value);
    else outcome = result;
    return result.kind === "ok";
  });
  return outcome;
}

export const Result: ResultFactory = {
  ok,
  err,
  all: allResults as ResultFactory["all"],
  partition<T, E>(results: Iterable<Result<T, E>>): [T[], E[]] {
    const values: T[] = [];
    const errors: E[] = [];
    visitWhile(results, (result) => (result.kind === "ok" ? values.push(result.value) : errors.push(result.error)) > 0);
    return [values, errors];
  },
  gen: ((body: unknown) => drive(body, ok)) as ResultFactory["gen"],
};

export interface TryRunner {
  /** Calls the function. What it throws becomes the error, unwrapped. */
  run<T>(action: () => T): Result<T, unknown>;
  /** Calls the function and awaits it. A rejection and a synchronous throw both become the error. */
  runAsync<T>(action: () => T | PromiseLike<T>): Promise<Result<Awaited<T>, unknown>>;
}

export const Try: TryRunner = {
  run(action) {
    try {
      return ok(action());
    } catch (error) {
      return err(error);
    }
  },
  // No `async` in this file: an old target would need a helper for it, and with `importHelpers` a package.
  runAsync(action) {
    try {
      return Promise.resolve(action()).then(ok, err);
    } catch (error) {
      return Promise.resolve(err(error));
    }
  },
};
// #endregion
