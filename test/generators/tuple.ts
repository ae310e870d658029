// Random programs that make and take apart pairs. Some values and errors are not what their types say.
import fc from "fast-check";
import { VALUE_TYPES } from "./values.js";

const ERROR_TYPES = [
  { type: "Error", values: ['new RangeError("a")', 'new TypeError("b")'] },
  { type: "Error", values: ['new RangeError("a")', "([] as Error[])[0]"] },
  { type: "Error", values: ['JSON.parse("null")', 'JSON.parse("0") as Error'] },
  { type: "Error", values: ['new RangeError("a")', "hop(4)"] },
  { type: "Error", values: ['new RangeError("a")', "unset!"] },
  { type: "Error", values: ['new RangeError("a")', "given(hop(0))"] },
  { type: "string", values: ['""', '"bad"'] },
  { type: "string", values: ['"worse"', '"bad"'] },
  { type: "unknown", values: ["0", '"thrown"'] },
];

/** Each writes a type, a literal or a pattern. `flag` is left out where the form has none. */
const PAIR_FORMS = [
  { write: (error, value, _, typed) => (typed ? `[error: ${error}, value: ${value}]` : `[${error}, ${value}]`) },
  { write: (error, value, _, typed) => (typed ? `[value: ${value}, error: ${error}]` : `[${value}, ${error}]`) },
  { write: (error, value) => `{ ${entry("error", error)}, ${entry("data", value)} }` },
  { write: (error, value) => `{ ${entry("data", value)}, ${entry("error", error)} }` },
  { write: (error, value, flag) => `[${flag}, ${error}, ${value}]`, hasFlag: true },
  {
    write: (error, value, flag) => `{ ${entry("ok", flag)}, ${entry("error", error)}, ${entry("data", value)} }`,
    hasFlag: true,
  },
  ...[
    { key: "isGood", true: "true", false: "false", failed: "!ok" },
    { key: "hasFailed", true: "false", false: "true", failed: "ok" },
    { key: "status", true: '"ok"', false: '"error"', failed: 'ok === "error"' },
  ].map((tag) => ({
    write: (error, value, flag) => `{ ${tag.key}: ${tag[flag] ?? flag}, reason: ${error}, amount: ${value} }`,
    hasFlag: true,
    failed: tag.failed,
  })),
];

/** Each gives an undefined that its type denies. */
const HELPERS = [
  "function hop(left: number): Error { return left ? hop(left - 1) : ([] as Error[])[0]; }",
  "function given(error: Error): Error { return error; }",
  "let unset: Error;",
  "export const set = () => { unset = new Error(); };",
];

const entry = (key: string, cell: string) => (key === cell ? key : `${key}: ${cell}`);

const TESTS = [
  "error",
  "!error",
  "error != null",
  "error === null",
  "error !== undefined",
  "error === null || error === undefined",
  "typeof error === 'string'",
  "data",
  "!data",
  "data == null",
  "data !== undefined",
  "error || !data",
  "!data || error",
  "data && !error",
];

const USES = [
  "console.log(String(error), data);",
  "console.log(error?.valueOf);",
  "console.log({ data });",
  'console.log(data ?? "none", String(error || "fine"));',
  "console.log([1].map(() => data));",
  "console.log(data, data, [data]);",
  'console.log("nothing");',
];

/** What stands between the declaration and the end of the function. */
const HANDLINGS = [
  (test, yes, no) => [`if (${test}) {`, yes, "} else {", no, "}"],
  (test, yes, no) => [`if (${test}) {`, yes, "return;", "}", no],
  (test, yes, no) => [no, `if (${test}) ${yes}`],
  (test, yes) => [`console.log(${test} ? "yes" : "no");`, yes],
];

const lies = (type: string) => [`([] as (${type})[])[0]`, 'JSON.parse("null")', `undefined as unknown as ${type}`];

export const tuplePrograms = fc
  .record({
    form: fc.constantFrom(...PAIR_FORMS),
    error: fc.constantFrom(...ERROR_TYPES),
    value: fc.constantFrom(...VALUE_TYPES),
    lie: fc.nat(5),
    empty: fc.constantFrom("null", "undefined"),
    style: fc.constantFrom("union", "union", "loose", "go"),
    isAsync: fc.boolean(),
    holding: fc.constantFrom("const", "const", "let", "later", "assigned", "whole"),
    test: fc.constantFrom(...TESTS),
    handling: fc.constantFrom(...HANDLINGS),
    uses: fc.tuple(fc.constantFrom(...USES), fc.constantFrom(...USES)),
    relay: fc.constantFrom("none", "returned", "held", "repacked"),
    comments: fc.array(fc.nat(30), { maxLength: 4 }),
  })
  .map(({ form, error, value, lie, empty, style, isAsync, holding, test, handling, uses, relay, comments }) => {
    const { write } = form;
    const filler = style === "go" && !form.hasFlag ? value.values[0] : empty;
    const valueType = filler === empty ? `${value.type} | ${empty}` : value.type;
    const pair =
      style === "union" || form.failed
        ? `${write(error.type, empty, "false", true)} | ${write(empty, value.type, "true", true)}`
        : write(`${error.type} | ${empty}`, valueType, "boolean", true);
    const head = (name: string, type: string) =>
      `${isAsync ? "async " : ""}function ${name}(at: number): ${isAsync ? `Promise<${type}>` : type} {`;
    const called = (name: string) => `${isAsync ? "await " : ""}${name}(at)`;
    const pairs = [
      ...error.values.map((it) => write(it, filler, "false")),
      write(empty, lies(value.type)[lie] ?? value.values[0], "true"),
    ];
    const pattern = write("error", "data", "ok");
    const relays = {
      none: [],
      returned: ['console.log("relay");', "return make(at);"],
      held: [`const pair = ${called("make")};`, 'console.log("relay");', "return pair;"],
      repacked: [
        `const ${pattern} = ${called("make")};`,
        `if (${form.failed ?? (form.hasFlag ? "!ok" : "error")}) return ${write("error!", filler, "false")};`,
        `return ${write(empty, "data!", "true")};`,
      ],
    };
    const source = called(relay === "none" ? "make" : "relay");
    const declarations = {
      const: [`const ${pattern} = ${source};`],
      let: [`let ${pattern} = ${source};`],
      later: [`const pair = ${source};`, `const ${pattern} = pair;`],
      assigned: ["let error, data, ok;", `(${pattern} = ${source});`],
      whole: [`console.log(JSON.stringify(${source}));`, `const ${pattern} = ${source};`],
    };
    const lines = [
      ...HELPERS,
      head("make", pair),
      ...pairs.map((it, at) => `if (at === ${at}) return ${it};`),
      `return ${write(empty, value.values[1], "true")};`,
      "}",
      ...(relay === "none" ? [] : [head("relay", pair), ...relays[relay], "}"]),
      head("take", "void"),
      ...declarations[holding],
      // A zero value may be read only once the error has been ruled out.
      ...(filler === empty ? [] : ["if (error !== null && error !== undefined) return console.log(String(error));"]),
      ...handling(form.failed && lie % 2 ? form.failed : test, ...uses),
      "}",
      `for (const at of [0, 1, 2, 3]) ${called("take")};`,
      "export {};",
    ];
    return lines.map((line, at) => (comments.includes(at) ? `// note ${at}\n${line}\n` : `${line}\n`)).join("");
  });
