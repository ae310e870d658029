// A function's throws cannot become a Result.
import { NONE_NEEDED, say } from "./wording.js";

export const THROWS_REASONS = {
  "assertion-function": say("It is an assertion or a type guard, which must keep its signature.", NONE_NEEDED),
  "never-returns": say("It throws on every path.", NONE_NEEDED),
  "exhaustiveness-guard": say("It throws only for a case that its types rule out.", NONE_NEEDED),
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
} as const;
