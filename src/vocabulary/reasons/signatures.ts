// The function's result has a form that no Option can stand for.
import { say } from "./wording.js";

export const SIGNATURE_REASONS = {
  overloads: say("Its overloads do not all return the same kind of result.", "Split it into two functions."),
  "mixed-async": say("It returns a promise in some places and a plain value in others.", "Make it `async` throughout."),
  "shared-promise": say(
    "It returns a promise that may be held elsewhere too, and a caller does not await it; a derived promise could go unhandled.",
    "Make it `async`.",
  ),
  "lazy-promise": say(
    "It returns a promise that may start its work only when it is awaited, as a query builder does, and wrapping it would start it at another time.",
    "Make it `async`, and await the promise in it.",
  ),
  "raced-promise": say(
    "Its promise is in a `Promise.race` or `Promise.any`, where one more tick can change the winner.",
    "Convert it by hand, together with the race.",
  ),
  "null-and-undefined": say(
    "It yields both `null` and `undefined`, and a use can tell them apart.",
    "Use only one of the two.",
  ),
  "hook-dependency": say(
    "The getter is listed in a hook's dependencies, where an Option is new at each render and a bridge fails React's lint rule.",
    "Read it into a constant above the hook.",
  ),
} as const;
