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
  "optional-module": say(
    "The try block loads a module, and a bundler accepts a missing one only inside a `try`.",
    "Move the `require` or `import()` out of the block if the module is always there.",
  ),
  "compiled-in-place": say(
    "The try block holds code that a framework treats by where it stands: a hook, a rune, a macro, or an `await` after which it restores its context.",
    "Move that code out of the block.",
  ),
  "new-suspension": say(
    "Awaiting the block as a whole would let other code run between its end and what follows at once today.",
    "Make an `await` the block's last step on every path.",
  ),
  "async-context": say(
    "The try block awaits and enters an async context, which would end with the closure.",
    "Enter the context after the statement.",
  ),
  "unawaited-promise": say(
    "The try block returns what may be a promise without `await`, and a closure would change who sees it reject.",
    "Write `return await` if its rejection should be caught; otherwise move the return out.",
  ),
  "lost-narrowing": say(
    "The try block relies on a narrowing that does not reach into a closure.",
    "Copy the value into a `const` before the block.",
  ),
  "stale-narrowing": say(
    "The try block assigns a variable or a member that later code reads; the compiler would not see that in a closure.",
    "Make the assignment the block's last statement, or leave from the catch block.",
  ),
} as const;
