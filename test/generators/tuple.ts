// Random programs that make and take apart pairs.
import fc from "fast-check";
import { VALUE_TYPES } from "./values.js";

const ERROR_TYPES = [
  { type: "Error", values: ['new RangeError("a")', 'new TypeError("b")'], shown: (error: string) => `${error}?.name` },
  { type: "string", values: ['""', '"bad"'], shown: (error: string) => error },
  { type: "unknown", values: ["0", '"thrown"'], shown: (error: string) => error },
];

const PAIR_FORMS = [
  (error: string, value: string, typed = false) =>
    typed ? `[error: ${error}, value: ${value}]` : `[${error}, ${value}]`,
  (error: string, value: string, typed = false) =>
    typed ? `[value: ${value}, error: ${error}]` : `[${value}, ${error}]`,
  (error: string, value: string) => `{ error: ${error}, data: ${value} }`,
];

export const tuplePrograms = fc
  .record({
    form: fc.constantFrom(...PAIR_FORMS),
    error: fc.constantFrom(...ERROR_TYPES),
    value: fc.constantFrom(...VALUE_TYPES),
    empty: fc.constantFrom("null", "undefined"),
    isLoose: fc.boolean(),
    isAsync: fc.boolean(),
    keyword: fc.constantFrom("const", "let"),
    test: fc.constantFrom(
      "problem",
      "!problem",
      "problem != null",
      "problem === null",
      "problem !== undefined",
      "found",
      "!found",
      "found == null",
      "problem || !found",
    ),
    isForwarded: fc.boolean(),
  })
  .map(({ form, error, value, empty, isLoose, isAsync, keyword, test, isForwarded }) => {
    const pair = isLoose
      ? form(`${error.type} | ${empty}`, `${value.type} | ${empty}`, true)
      : `${form(error.type, empty, true)} | ${form(empty, value.type, true)}`;
    const head = (name: string) =>
      `${isAsync ? "async " : ""}function ${name}(at: number): ${isAsync ? `Promise<${pair}>` : pair}`;
    const pairs = [...error.values.map((it) => form(it, empty)), form(empty, value.values[0])];
    return `${head("make")} {\n${pairs.map((it, at) => `  if (at === ${at}) return ${it};\n`).join("")}  return ${form(empty, value.values[1])};\n}
export ${head("relay")} {\n  console.log("relay");\n  return make(at);\n}
for (const at of [0, 1, 2, 3]) {
  ${keyword} ${form("problem", "found")} = ${isAsync ? "await " : ""}${isForwarded ? "relay" : "make"}(at);
  console.log(${error.shown("problem")}, found);
  if (${test}) console.log("yes", String(problem), found);
  else console.log("no", String(problem), found);
}
`;
  });
