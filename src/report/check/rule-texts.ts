import type { RuleName } from "../../choices.js";

interface RuleText {
  readonly short: string;
  readonly full: string;
  readonly help: string;
}

const OPT_OUT = "To keep it, put `// unnull-ignore` before it, or accept it with `unnull check --update-baseline`.";

export const RULE_TEXTS: Record<RuleName, RuleText> = {
  "nullable-return": {
    short: "A function's result can be null or undefined. Return an Option.",
    full: "A named function, method or function type has a result that can be null or undefined, and no library or framework dictates its signature.",
    help: `Return an Option. \`unnull migrate FILE\` converts the function and its callers where that is safe. ${OPT_OUT}`,
  },
  "null-literal": {
    short: "A null that nothing outside the project asks for. Use an Option.",
    full: "A null is used as a value, and it does not go to a library, a framework or the platform.",
    help: `Give the variable, field or parameter an Option type, and write an empty Option. ${OPT_OUT}`,
  },
  "try-catch": {
    short: "A try/catch statement. Use Try.run.",
    full: "A try statement has a catch block, so the types do not show that the code in it can fail.",
    help: `Run the code so that it gives a Result. \`unnull migrate FILE\` does so where that is safe. ${OPT_OUT}`,
  },
  "tuple-return": {
    short: "A function returns its error in a pair. Return a Result.",
    full: "A function returns an error and a value side by side, so a caller can read the value without looking at the error.",
    help: `Return a Result. \`unnull migrate FILE\` converts the function and its callers where that is safe. ${OPT_OUT}`,
  },
  "expected-throw": {
    short: "An expected failure is thrown. Return a Result.",
    full: "A function throws an error class of the project or of a dependency, where its callers could take a Result that names it.",
    help: `Return the error in a Result. \`unnull migrate --throws FILE\` converts the function and its callers where that is safe. ${OPT_OUT}`,
  },
  "option-misuse": {
    short: "An Option or Result is used as if it were its value.",
    full: "An Option or Result is an object even when it is empty or failed. Testing, comparing, printing or serialising it compiles, and does not do that to its value.",
    help: `Ask it whether it holds a value, or take the value out first. Each message names the call for your library. ${OPT_OUT}`,
  },
  "unused-result": {
    short: "A Result is dropped.",
    full: "A Result does not throw, so when nothing reads it, its failure goes unnoticed.",
    help: `Test the Result or return it. Where the failure does not matter, write \`void\` before the call. ${OPT_OUT}`,
  },
};
