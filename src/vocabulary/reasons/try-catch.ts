// A try block cannot become a closure.
import { say } from "./wording.js";

export const TRY_CATCH_REASONS = {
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
} as const;
