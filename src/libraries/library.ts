// What is known of a library of Options and Results. Targets write code from it, and index.ts recognises code by it.

/** What a member does, under the builtin runtime's name for it. */
export type Operation =
  | "from"
  | "none"
  /** Makes a Result: `Result.ok`, `Result.err`. */
  | "make"
  | "isPresent"
  | "isAbsent"
  /** A test that says nothing of the variant when it is false: `contains`, `isSomeAnd`. */
  | "testValue"
  | "value"
  | "error"
  /** Counts only if it turns a nullish result into none, as the builtin `map` does. */
  | "map"
  | "andThen"
  | "orElse"
  | "toNull"
  | "toUndefined"
  | "unwrap"
  | "unwrapOr"
  | "unwrapOrElse";

/** One library's Option or Result. */
export interface Wrapper {
  readonly kind: "option" | "result";
  /** The name of the type: `Option`, `Maybe`, `Either`. */
  readonly name: string;
  /** The types of the variant with a value, and of the other one. */
  readonly variants: readonly [present: string, absent: string];
  /** How a test is written: `x.isSome()`, `x.isJust` or `Option.isSome(x)`. */
  readonly style: "methods" | "getters" | "functions";
  /** Its members and functions by name. Of several names for an operation, the first is the one to write. */
  readonly members: ReadonlyMap<string, Operation>;
}

/** What one of a library's files declares. */
export interface LibraryModule {
  readonly wrappers: readonly Wrapper[];
  /** The functions that call a function and give what it throws as a Result, as `Try.run` does. */
  readonly runners: readonly string[];
  /** Whether that function is a runner's last argument, and not its first. */
  readonly takesActionLast?: boolean;
}

/** `alike` are the operations that the library offers under the builtin runtime's own names. */
export function members(alike: Operation[], others: Record<string, Operation>): ReadonlyMap<string, Operation> {
  return new Map([...alike.map((name) => [name, name] as const), ...Object.entries(others)]);
}

export function offers(wrapper: Wrapper, operation: Operation): boolean {
  return [...wrapper.members.values()].includes(operation);
}

/** Whether the operation is written without a call, as `x.isJust` is. */
export const isGetter = ({ style }: Wrapper, operation: Operation): boolean =>
  style === "getters" && (operation === "isPresent" || operation === "isAbsent");

/** What the wrapper calls an operation that it offers. */
export function memberFor(wrapper: Wrapper, operation: Operation): string {
  for (const [name, meaning] of wrapper.members) if (meaning === operation) return name;
  throw new Error(`${wrapper.name} has no ${operation}`);
}
