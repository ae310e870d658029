// The change was planned, and then withdrawn.
import { say } from "./wording.js";

export const VERDICT_REASONS = {
  "no-gain": say("The rewrite is exact, but the code would be no better.", "Pass `--all` to convert it anyway."),
  "type-error": say(
    "The rewrite did not type-check, so it was withdrawn.",
    "Read the compiler's message, and convert it by hand.",
  ),
  "test-failure": say(
    "The `--test` command passes without this change and fails with it.",
    "Read the command's output, and convert it by hand or mark it `// unnull-ignore`.",
  ),
  untested: say(
    "The `--test` command ran out of runs, or stopped giving the same verdict, before it had passed with this change.",
    "Run unnull again, or raise `--max-test-runs`.",
  ),
  "nothing-to-pass-on": say(
    "It would only pass on a failure, and the function that throws it is left out.",
    "Convert that function too.",
  ),
  "not-chosen": say("`--pick` does not name it, or `--except` or the config's `except` does.", "Change the choice."),
  "over-limit": say("It did not fit within `--limit`.", "Commit this slice and run unnull again."),
} as const;
