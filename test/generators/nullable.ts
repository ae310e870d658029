// Random programs that print every result and every side effect, in order.
import fc from "fast-check";
import { VALUE_TYPES } from "./values.js";

const TRACE = "function trace<T>(label: string, value: T): T { console.log(label); return value; }\n";

const absence = fc.constantFrom("null", "undefined");

const producers = fc.record({
  kind: fc.constantFrom(...VALUE_TYPES),
  absences: fc.tuple(absence, absence),
  isAsync: fc.boolean(),
  /** How `second` comes by the value that it gives for 3. */
  ending: fc.constantFrom("plain", "plain", "cast", "parsed", "pattern", "switch", "far", "field", "unassigned"),
  /** What an async `first` hands its callers. */
  promise: fc.constantFrom("own", "own", "lazy", "shared", "loop"),
});

/** Expressions of the producers' own type, so that any of them can stand anywhere. */
function nullableExpressions(leaves: string[]) {
  return fc.letrec<{ value: string }>((tie) => ({
    value: fc.oneof(
      { maxDepth: 3, depthSize: "xsmall" },
      fc.constantFrom(...leaves),
      fc.tuple(tie("value"), fc.constantFrom("??", "||", "&&"), tie("value")).map((parts) => `(${parts.join(" ")})`),
      fc.tuple(tie("value"), tie("value"), tie("value")).map(([test, yes, no]) => `(${test} ? ${yes} : ${no})`),
      tie("value").map((inner) => `trace("passed", ${inner})`),
    ),
  })).value;
}

/** Statements with a numbered comment, or none, after each. */
function commented(statements: fc.Arbitrary<string[]>, label: string) {
  const places = fc.array(fc.constantFrom("", "", "", " // note #", "\n  // note #", " /* note # */"), {
    minLength: 5,
    maxLength: 5,
  });
  return fc
    .tuple(statements, places)
    .map(([lines, notes]) => lines.map((line, at) => line + notes[at].replace("#", label + at)).join("\n  "));
}

/** Ways to `first(at)` over `origin(at)` that one more `then` or `await` would disturb. */
const PROMISES = {
  lazy: (type) => `function first(at: number): Promise<${type}> {
  const start = () => origin(at);
  const query: PromiseLike<${type}> = { then: (ok, fail) => start().then(ok, fail) };
  return query as Promise<${type}>;
}\n`,
  shared: (type) => `const pending: Promise<${type}>[] = [];
function first(at: number): Promise<${type}> {
  const promise = at === 3 ? Promise.reject(new RangeError()) : origin(at);
  promise.catch(() => console.log("handled"));
  pending.push(promise);
  return promise;
}\n`,
  loop: (type) => `function* turns() { try { yield 0; } finally { console.log("closed"); } }
const later = async (at: number): Promise<${type}> => origin(await at);
async function first(at: number): Promise<${type}> {
  for (const turn of turns()) return later(at + turn);
  throw new Error();
}\n`,
};

export const nullablePrograms = producers.chain(
  ({ kind: { type, values, member }, absences, isAsync, ending, promise }) => {
    const [wait, prefix] = isAsync ? ["await ", "async "] : ["", ""];
    const returns = (inner: string) => (isAsync ? `Promise<${inner}>` : inner);
    // All but the first give what the type rules out: a falsy value of another type, or an end that is reached.
    const endings = {
      plain: "",
      cast: `  if (at === 3) return "" as unknown as ${type};\n`,
      parsed: `  if (at === 3) return JSON.parse("0") ?? ${absences[1]};\n`,
      pattern: `  const { deep: [part] }: { deep: (${type})[] } = JSON.parse('{"deep":[false]}');\n  if (at === 3) return part ?? ${absences[1]};\n`,
      switch: "",
      // These give an undefined whose origin is far away.
      far: `  if (at === 3) return ${isAsync ? "await Promise.resolve(9).then((deep) => hop(deep, 4))" : "hop(9, 4)"};\n`,
      field: `  shelf.item = samples[9];\n  if (at === 3) return shelf.item;\n`,
      unassigned: `  if (at === 3) return unset;\n`,
    };
    const helpers =
      `function hop(at: number, left: number): ${type} { return left ? hop(at, left - 1) : samples[at]; }\n` +
      `const shelf = { item: sample };\nlet unset: ${type};\nexport const set = () => { unset = sample; };\n`;
    // Without a test that tells them apart, a hidden undefined may come back as null, under a review mark.
    const exactTest = /far|field|unassigned/.test(ending) ? `console.log((${wait}second(3)) === null);\n` : "";
    const declare = (name: string, absent: string, how = "plain") =>
      `${prefix}function ${name}(at: number): ${returns(`${type} | ${absent}`)} {\n  console.log("${name}", at);\n` +
      values.map((value, at) => `  if (at === ${at}) return ${value};\n`).join("") +
      endings[how] +
      (how === "switch"
        ? `  switch (at as 2) {\n    case 2:\n      return ${absent};\n  }\n}\n`
        : `  return ${absent};\n}\n`);
    const value = nullableExpressions([`(${wait}first(i))`, `(${wait}second(j))`]);
    const fallback = fc.constantFrom(values[0], `trace("default", ${values[1]})`, "sample");
    const compared = fc.constantFrom("sample", "missing", "samples[j]", `trace("other", sample)`);
    const observe = (subject: fc.Arbitrary<string>) =>
      fc
        .tuple(subject, fallback, compared)
        .chain(([it, other, equal]) =>
          fc.constantFrom(
            it,
            `!${it}`,
            `!!${it}`,
            `Boolean(${it})`,
            `${it} ?? ${other}`,
            `${it} || ${other}`,
            `${it} == null`,
            `${it} !== null`,
            `${it} === undefined`,
            `${it} === ${equal}`,
            `${equal} !== ${it}`,
            `${it}?.toString()`,
            `${it}?.${member} ?? ${other}`,
            `${it}?.${member} || ${other}`,
            `!${it}?.${member}`,
            `${it}?.valueOf() === ${equal}`,
            `${it} && ${it}.${member}`.replace(/\)\.(\w)/, ")?.$1"),
            `typeof ${it}`,
            it === "held" ? "{ held }" : `{ it: ${it} }`,
            `(({ it = "unset" }) => it)({ it: ${it} as unknown } as { it?: string })`,
          ),
        );
    const guard = fc.constantFrom("!held", "held == null", `held === null || held === undefined`, `!held?.${member}`);
    const held = fc.constant("held");
    const body = fc.oneof(
      observe(value).map((seen) => [`console.log(${seen});`]),
      observe(held).map((seen) => [
        `const kept = first(i);`,
        `console.log("kept");`,
        `if (j) return;`,
        `const held = ${wait}kept;`,
        `console.log(${seen});`,
      ]),
      observe(held).map((seen) => [`const [held] = await Promise.all([first(i), j]);`, `console.log(${seen});`]),
      fc
        .tuple(
          fc.constantFrom("outer", "outer != null", "outer !== null"),
          fc.constantFrom("held", "held != null"),
          observe(held),
        )
        .map(([one, two, seen]) => [
          `const outer = ${wait}first(i);`,
          `if (${one}) { const held = ${wait}second(String(outer).length % 4);`,
          `if (${two}) console.log(${seen}); }`,
        ]),
      fc
        .tuple(value, observe(held), observe(held))
        .map(([it, a, b]) => [`const held = ${it};`, `console.log(${a}, ${b});`]),
      fc
        .tuple(value, value, observe(held))
        .map(([it, other, seen]) => [
          `let held: ${type} | null | undefined = ${it};`,
          `if (!held) held = ${other};`,
          `console.log(${seen});`,
        ]),
      fc
        .tuple(
          value,
          guard,
          fc.array(fc.oneof(fc.constant(`held.${member}`), observe(held)), { minLength: 1, maxLength: 5 }),
        )
        .map(([it, test, uses]) => [`const held = ${it};`, `if (${test}) return;`, `console.log(${uses.join(", ")});`]),
    );
    const relayed = fc.oneof(
      value.map((it) => [`return ${it};`]),
      fc
        .tuple(value, guard, value)
        .map(([it, test, next]) => [
          `const held = ${it};`,
          `if (${test}) return null;`,
          `return trace("kept", held) ?? ${next};`,
        ]),
      fc
        .tuple(
          value,
          fc.constantFrom(
            "held",
            `held && trace("kept", held)`,
            `held ? [held][0] : null`,
            `held == null ? undefined : held`,
          ),
        )
        .chain(([it, result]) =>
          fc.constantFrom(
            [`const held = ${it};`, `return ${result};`],
            [`const held = ${it};`, "console.log(i);", `return ${result};`],
          ),
        ),
    );
    return fc
      .tuple(commented(relayed, "r"), commented(body, "u"))
      .map(
        ([passed, statements]) =>
          `${TRACE}const samples: (${type})[] = [${values.join(", ")}];\nconst sample: ${type} = ${values[1]};\nconst [, , , missing] = samples;\n` +
          helpers +
          (isAsync && promise !== "own"
            ? declare("origin", absences[0]) + PROMISES[promise](`${type} | ${absences[0]}`)
            : declare("first", absences[0])) +
          declare("second", absences[1], ending) +
          exactTest +
          `${prefix}function relay(i: number, j: number): ${returns(`${type} | null | undefined`)} {\n  ${passed}\n}\n` +
          `async function use(i: number, j: number): Promise<void> {\n  ${statements}\n}\n` +
          `async function show(i: number, j: number): Promise<void> {\n  console.log((${wait}relay(i, j)) ?? "absent");\n}\n` +
          `for (const i of [0, 1, 2, 3]) for (const j of [0, 1, 3]) {\n  await use(i, j).catch((error) => console.log(error.name));\n  await show(i, j).catch((error) => console.log(error.name));\n}\n`,
      );
  },
);
