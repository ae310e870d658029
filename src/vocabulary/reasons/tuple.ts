// A pair cannot become a Result.
import { say } from "./wording.js";

export const TUPLE_REASONS = {
  "pair-escapes": say(
    "A caller needs the pair itself, and it cannot be made again exactly: its returns spell it in several ways, or the call is optional.",
    "Destructure it into plain names where it is returned, or write every success and every failure alike.",
  ),
  "value-with-error": say(
    "A return may carry both a value and an error, or a caller reads the value after a failure.",
    "Return one or the other, and test the error first.",
  ),
  "extra-slots": say(
    "The tuple has other slots beside its error and its value.",
    "Move them into the value or the error.",
  ),
  "unclear-slots": say(
    "Neither the types nor the returns say which slot is the error, or what the slots hold.",
    "Annotate the return type and label the slots: `[error: E, value: null]`.",
  ),
  "opaque-return": say(
    "A return is neither a literal pair nor the result of a function that is converted too.",
    "Write the pair out, or unblock the other function.",
  ),
  "out-parameter": say(
    "It returns a boolean and stores its value in a parameter, and the function or a caller relies on that object.",
    "Store the value right before `return true`, and give each call a new object that is read only after a success.",
  ),
  "external-helper": say(
    "The pair comes from a package, and either the function or this use of it has no exact replacement.",
    "Replace the helper with `Try.run` or `Try.runAsync`.",
  ),
} as const;
