// The change was planned, and then withdrawn.
import { say } from "./wording.js";

export const VERDICT_REASONS = {
  "no-gain": say("The rewrite is exact, but the code would be no better.", "Pass `--all` to convert it anyway."),
  "type-error": say(
    "The rewrite did not type-check, so it was withdrawn.",
    "Read the compiler's message, and convert it by hand.",
  ),
} as const;
