// A function's throws cannot become a Result.
import { NONE_NEEDED, say } from "./wording.js";

export const THROWS_REASONS = {
  "assertion-function": say("It is an assertion or a type guard, which must keep its signature.", NONE_NEEDED),
  "never-returns": say("It throws on every path.", NONE_NEEDED),
  "exhaustiveness-guard": say("It throws only for a case that its types rule out.", NONE_NEEDED),
  "not-expected": say(
    "What it throws is taken for a bug or a signal: a standard class that no caller deals with, a rethrow, or no error at all.",
    "Throw a class of your own, or name the class in `--expected-errors`.",
  ),
  "inline-function": say(
    "It is a callback or a handler, whose caller expects a throw.",
    "Move the work into a named function.",
  ),
  accessor: say("A getter is read like a field, where a Result would surprise.", "Make it a method."),
  "unnamed-error": say(
    "Its signature would name an error class that its file cannot import.",
    "Export the class by name.",
  ),
  "returns-failure": say(
    "It now returns a failure, which it could not do from a callback.",
    "Run unnull again once the signatures are converted.",
  ),
  constructor: say("A constructor cannot return a Result.", "Add a static factory function."),
  generator: say("A generator's return value is not its result.", "Yield Results by hand."),
  "disposes-resources": say(
    "It throws while a `using` declaration or a loop's iterator is open, and closing that may need the error.",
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
} as const;
