// Random programs that print every result and every side effect, in order.
import fc from "fast-check";

const TRACE = "function trace<T>(label: string, value: T): T { console.log(label); return value; }\n";

const VALUE_TYPES = [
  { type: "number", values: ["0", "Number.NaN", "7"], member: "toFixed(1)" },
  { type: "string", values: ['""', '"text"'], member: "length" },
  { type: "boolean", values: ["false", "true"], member: "toString()" },
  { type: "{ id: number | null }", values: ["{ id: 0 }", "{ id: null }"], member: "id" },
];

const producers = fc.record({
  kind: fc.constantFrom(...VALUE_TYPES),
  absences: fc.tuple(fc.constantFrom("null", "undefined"), fc.constantFrom("null", "undefined")),
  isAsync: fc.boolean(),
});

/** Expressions of the producers' own type, so that any of them can stand anywhere. */
function nullableExpressions(leaves: string[]) {
  return fc.letrec<{ value: string }>((tie) => ({
    value: fc.oneof(
      { maxDepth: 3 },
      fc.constantFrom(...leaves),
      fc.tuple(tie("value"), fc.constantFrom("??", "||", "&&"), tie("value")).map((parts) => `(${parts.join(" ")})`),
      fc.tuple(tie("value"), tie("value"), tie("value")).map(([test, yes, no]) => `(${test} ? ${yes} : ${no})`),
      tie("value").map((inner) => `trace("passed", ${inner})`),
    ),
  })).value;
}

export const nullablePrograms = producers.chain(({ kind: { type, values, member }, absences, isAsync }) => {
  const [wait, prefix] = isAsync ? ["await ", "async "] : ["", ""];
  const returns = (inner: string) => (isAsync ? `Promise<${inner}>` : inner);
  const declare = (name: string, absence: string) =>
    `${prefix}function ${name}(at: number): ${returns(`${type} | ${absence}`)} {\n  console.log("${name}", at);\n${values.map((value, at) => `  if (at === ${at}) return ${value};\n`).join("")}  return ${absence};\n}\n`;
  const value = nullableExpressions([`(${wait}first(i))`, `(${wait}second(j))`]);
  const fallback = fc.constantFrom(values[0], `trace("default", ${values[1]})`);
  const observe = (subject: fc.Arbitrary<string>) =>
    fc
      .tuple(subject, fallback)
      .chain(([it, other]) =>
        fc.constantFrom(
          it,
          `!${it}`,
          `!!${it}`,
          `${it} ?? ${other}`,
          `${it} || ${other}`,
          `${it} == null`,
          `${it} !== null`,
          `${it} === undefined`,
          `${it}?.${member}`,
          `${it}?.${member} ?? ${other}`,
          `!${it}?.${member}`,
          `${it} && ${it}.${member}`.replace(/\)\.(\w)/, ")?.$1"),
          `typeof ${it}`,
          `{ it: ${it} }`,
        ),
      );
  const guard = fc.constantFrom("!held", "held == null", `held === null || held === undefined`, `!held?.${member}`);
  const body = fc.oneof(
    observe(value).map((seen) => `console.log(${seen});`),
    fc
      .tuple(value, observe(fc.constant("held")), observe(fc.constant("held")))
      .map(([it, a, b]) => `const held = ${it};\n  console.log(${a}, ${b});`),
    fc
      .tuple(value, guard, fc.integer({ min: 1, max: 5 }))
      .map(
        ([it, test, uses]) =>
          `const held = ${it};\n  if (${test}) return;\n  console.log(${Array(uses).fill(`held.${member}`).join(", ")});`,
      ),
  );
  return fc
    .tuple(value, body)
    .map(
      ([passed, statements]) =>
        `${TRACE}${declare("first", absences[0])}${declare("second", absences[1])}` +
        `${prefix}function relay(i: number, j: number): ${returns(`${type} | null | undefined`)} {\n  return ${passed};\n}\n` +
        `async function use(i: number, j: number): Promise<void> {\n  ${statements}\n}\n` +
        `for (const i of [0, 1, 2, 3]) for (const j of [0, 1, 3]) {\n  await use(i, j);\n  console.log((${wait}relay(i, j)) ?? "absent");\n}\n`,
    );
});

function statementsOf(isAsync: boolean): fc.Arbitrary<string> {
  const step = isAsync ? fc.constantFrom("step()", "await later()") : fc.constant("step()");
  const simple = step.chain((call) =>
    fc.constantFrom(
      `${call};`,
      `total = ${call};`,
      `total += ${call};`,
      `last = ${call};`,
      `if (${call} % 2) continue;`,
      `if (${call} > 2) return total;`,
    ),
  );
  const exit = step.chain((call) =>
    fc.constantFrom(
      "",
      "",
      `return ${call};`,
      "return -1;",
      "return null;",
      "break;",
      "continue;",
      ...(isAsync ? ["return later();"] : []),
    ),
  );
  return fc.letrec<{ statement: string; attempt: string; block: string }>((tie) => ({
    block: fc
      .tuple(fc.array(tie("statement"), { maxLength: 2 }), exit)
      .map(([lines, end]) => `{\n${[...lines, end].join("\n")}\n}`),
    statement: fc.oneof({ maxDepth: 2 }, { arbitrary: simple, weight: 4 }, tie("attempt")),
    attempt: fc
      .tuple(
        tie("block"),
        tie("block"),
        fc.constantFrom("", "console.log(error);", "if (error === 1) throw error;"),
        fc.constantFrom("", "", "finally {\nstep();\n}"),
      )
      .map(
        ([body, handler, caught, cleanup]) =>
          `try ${body} catch ${caught && "(error) "}${handler.replace("{", `{\n${caught}`)} ${cleanup}`,
      ),
  })).attempt;
}

/** Runs once for each point that can throw, with that point throwing. */
export const tryPrograms = fc.boolean().chain((isAsync) =>
  statementsOf(isAsync).map(
    (statement) => `let count = 0;
let failAt = 0;
function step(): number {
  console.log("step", ++count);
  if (count === failAt || count === failAt * 2 + 1) throw count;
  return count;
}
export async function later(): Promise<number> { await null; return step(); }
${isAsync ? "async " : ""}function run(): ${isAsync ? "Promise<number | null>" : "number | null"} {
let total = 0;
for (let round = 0; round < 2; round++) {
let last = -1;
${statement}
console.log("after", total, last);
}
return total;
}
for (failAt = 0; failAt < 9; failAt++) {
  count = 0;
  console.log(await Promise.resolve().then(async () => await run()).catch((error) => \`threw \${error}\`));
}
`,
  ),
);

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
