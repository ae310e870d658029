// Random programs that print every result and every side effect, in order.
import fc from "fast-check";
import { VALUE_TYPES } from "./values.js";

const TRACE = "function trace<T>(label: string, value: T): T { console.log(label); return value; }\n";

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
