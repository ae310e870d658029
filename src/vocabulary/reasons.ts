// The closed list of reasons to skip a site. The codes are public: add to them, never rename one.

interface Wording {
  readonly meaning: string;
  readonly remedy: string;
}

const say = (meaning: string, remedy: string): Wording => ({ meaning, remedy });

export const REASONS = {
  "passed-as-value": say(
    "The function is passed or stored as a value, so not every call is known.",
    "Wrap it where it is passed: `(x) => f(x)`.",
  ),
  reassigned: say(
    "The function is assigned or replaced at run time.",
    "Give it one definition, or convert it by hand.",
  ),
  "dynamic-access": say(
    "Its object is read through a computed key or by reflection.",
    "Call it by name, or narrow the key's type to the members that are meant.",
  ),
  "string-reference": say(
    "A string holds its name, and may be used to reach it.",
    "Call it directly. If the string is unrelated, convert it by hand.",
  ),
  "untyped-access": say("Something of its name is used on a value that has no type.", "Give that value a type."),
  "escaping-object": say(
    "The object or module that holds it is handed on whole.",
    "Give the object an interface, or import the module's members by name.",
  ),
  "type-query": say("Another type is derived from its signature.", "Write that type out."),
  mocked: say("A test replaces it with a mock or a stub.", "Convert it by hand, together with the mock."),
  decorated: say("A decorator may wrap it or call it.", "Move the logic into an undecorated function."),
  "platform-call": say(
    "The language or the platform calls members of this name.",
    "Move the logic into a function of your own.",
  ),
  "external-contract": say(
    "It implements a signature that the project does not own.",
    "Move the logic into a function of your own.",
  ),
  "shared-signature": say(
    "Its signature comes from a named function type.",
    "Write the signature on the function itself.",
  ),
  "loose-contract": say(
    "A signature that it shares returns a type, such as `any` or a type parameter, that would hide the change.",
    "Give that signature the exact return type.",
  ),
  "structural-twin": say(
    "It can stand in for a loosely typed member of another type.",
    "Give that member the exact return type.",
  ),
  "opaque-implementation": say(
    "One implementation is JavaScript, or is not written out as a function.",
    "Write that implementation as a TypeScript function.",
  ),
  "property-contract": say(
    "The getter also acts as a plain property: it has a setter, is enumerable or implements a field.",
    "Turn it into a method.",
  ),
  overloads: say("Its overloads do not all return the same kind of result.", "Split it into two functions."),
  "mixed-async": say("It returns a promise in some places and a plain value in others.", "Make it `async` throughout."),
  "shared-promise": say(
    "It returns a stored promise that a caller does not await; a derived promise could go unhandled.",
    "Make it `async`.",
  ),
  "public-api": say(
    "It is part of a published package's API.",
    'Pass `--include-public`, or mark the package `"private": true`.',
  ),
  component: say("It is a component, and `null` is how it renders nothing.", "None needed."),
  "framework-export": say("A framework or a tool calls it.", "Move the logic into a function of your own."),
  "template-reference": say(
    "A Vue, Svelte, Astro, MDX or HTML file, or an Angular template, names it.",
    "Convert it by hand, together with that file.",
  ),
  "unresolved-import": say(
    "An import that does not resolve hides a type or a caller.",
    "Install the dependencies, or add the alias to `paths`.",
  ),
  "syntax-error": say("It is in, or is named in, a file with syntax errors.", "Mend the syntax error."),
  "file-too-large": say("It is named in a file past the size or nesting limit.", "Split that file."),
  "generated-file": say("It is in, or is used by, a generated file.", "Change the generator."),
  "git-ignored": say("It is in, or is used by, a file that git ignores.", "Track that file, or delete it."),
  "outside-workspace": say(
    "It is in, or is used by, a file outside the workspace or under `node_modules`.",
    "Run unnull where that file belongs.",
  ),
  ignored: say(
    "An `unnull-ignore` comment or an `ignore` glob covers it or a use of it.",
    "Remove the comment or the glob.",
  ),
  "global-script": say(
    "It needs an import in a file that is not an ES module.",
    "Make that file a module: add `export {}`.",
  ),
  "null-and-undefined": say(
    "It yields both `null` and `undefined`, and a use can tell them apart.",
    "Use only one of the two.",
  ),
  "returns-on-some-paths": say(
    "The try block returns on some paths and goes on after the statement on others.",
    "Move the early return out of the block.",
  ),
  "jumps-out": say("A `break` or `continue` leaves the try block.", "Move the jump out of the block."),
  yields: say("The try block holds a `yield`.", "Move the `yield` out of the block."),
  "hoisted-var": say(
    "The statement declares a `var`, which a closure would confine.",
    "Declare it with `let` or `const`.",
  ),
  "constructor-flow": say(
    "The try block calls `super()` or initialises a field, which only the constructor itself may do.",
    "Compute the value in the block and assign it afterwards.",
  ),
  "unawaited-promise": say(
    "The try block awaits, and also returns what may be a promise without awaiting it.",
    "Write `return await` if its rejection should be caught; otherwise move the return out.",
  ),
  "lost-narrowing": say(
    "The try block relies on a narrowing that does not reach into a closure.",
    "Copy the value into a `const` before the block.",
  ),
  "stale-narrowing": say(
    "The try block assigns a variable that later code reads; the compiler would not see that in a closure.",
    "Make the assignment the block's last statement, or leave from the catch block.",
  ),
  "pair-escapes": say(
    "The pair is used whole, or taken apart with a default, rest or nested pattern.",
    "Destructure it into plain names where it is returned.",
  ),
  "value-with-error": say("A return may carry both a value and an error.", "Return one or the other."),
  "unclear-slots": say(
    "Neither the types nor the returns say which slot is the error, or what the slots hold.",
    "Annotate the return type and label the slots: `[error: E, value: null]`.",
  ),
  "opaque-return": say(
    "A return is neither a literal pair nor the result of a function that is converted too.",
    "Write the pair out, or unblock the other function.",
  ),
  "external-helper": say(
    "The pair comes from a package's helper.",
    "Replace the helper with `Try.run` or `Try.runAsync`.",
  ),
  "assertion-function": say("It is an assertion or a type guard, which must keep its signature.", "None needed."),
  "never-returns": say("It throws on every path.", "None needed."),
  "exhaustiveness-guard": say("It throws only for a case that its types rule out.", "None needed."),
  constructor: say("A constructor cannot return a Result.", "Add a static factory function."),
  generator: say("A generator's return value is not its result.", "Yield Results by hand."),
  "disposes-resources": say(
    "It throws while a `using` declaration is open, and disposal may need the error.",
    "Move the `throw` out of that scope.",
  ),
  "optional-call": say(
    "It is called through `?.`, which the target has no way to go on from.",
    "Test the receiver before the call.",
  ),
  "already-result": say(
    "It already returns its failures as a pair or a Result.",
    "Return the thrown error the same way.",
  ),
  "type-error": say(
    "The rewrite did not type-check, so it was withdrawn.",
    "Read the compiler's message, and convert it by hand.",
  ),
} as const satisfies Record<string, Wording>;

export type Reason = keyof typeof REASONS;

/** Rewrites that are right only if a declared type tells the truth. */
export const REVIEWS = {
  "unchecked-value": "Only a cast, `any` or an unchecked index says which of `null` and `undefined` this can be.",
  "cast-error": "Only a cast or `any` says that this error is never `undefined` or otherwise falsy.",
} as const;

export type Review = keyof typeof REVIEWS;
