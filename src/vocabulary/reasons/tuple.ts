// A pair cannot become a Result.
import { say } from "./wording.js";

export const TUPLE_REASONS = {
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
} as const;
