// Random try statements that print every step.
import fc from "fast-check";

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
