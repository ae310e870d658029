// Random try statements that print every step.
import fc from "fast-check";

/** Each comment names the statement below it, as `// about <first word>`. */
const commented = (statement: fc.Arbitrary<string>) =>
  fc
    .tuple(statement, fc.nat(5))
    .map(([text, dice]) => (text && dice === 0 ? `// about ${/\w*/.exec(text)[0]}\n${text}` : text));

function statementsOf(isAsync: boolean): fc.Arbitrary<string> {
  const step = isAsync
    ? fc.constantFrom("step()", "await later()", "await later()", "(total > 1 ? await later() : step())")
    : fc.constant("step()");
  const simple = step.chain((call) =>
    fc.constantFrom(
      `${call};`,
      `total = ${call};`,
      `total += ${call};`,
      `last = ${call};`,
      `maybe = ${call};`,
      `({ id: last } = row(${call}));`,
      `total += row(${call}).missing.size;`,
      `total += box.size + ${call};`,
      `if (round) ${call};`,
      `if (${call} % 2) continue;`,
      `if (${call} > 3) break;`,
      `if (${call} > 2) return total;`,
      `if (${call} > 2) return null;`,
      `probes.push(() => last + ${isAsync ? "0" : "total"});`,
    ),
  );
  const exit = step.chain((call) =>
    fc.constantFrom(
      "",
      "",
      "",
      `return ${call};`,
      `const { id } = row(${call});\nreturn { id };`,
      `const [head] = [${call}, 7];\nreturn [head];`,
      `const found = row(${call});\nreturn found;`,
      "return -1;",
      "return null;",
      "last = 5;",
      "break;",
      "continue;",
      ...(isAsync ? ["return later();", "return handOn();", "return query();"] : []),
    ),
  );
  return fc.letrec<{ statement: string; attempt: string; block: string }>((tie) => ({
    block: fc
      .tuple(fc.array(commented(tie("statement")), { maxLength: 2 }), commented(exit))
      .map(([lines, end]) => `{\n${[...lines, end].join("\n")}\n}`),
    statement: fc.oneof({ maxDepth: 2 }, { arbitrary: simple, weight: 4 }, tie("attempt")),
    attempt: fc
      .tuple(
        tie("block"),
        tie("block"),
        fc.constantFrom("", "", "console.log(String(error));", "if (error === 1) throw error;"),
        fc.constantFrom("", "", "", "finally {\nstep();\n}"),
      )
      .map(
        ([body, handler, caught, cleanup]) =>
          `try ${body} catch ${caught && "(error) "}${handler.replace("{", `{\n${caught}`)} ${cleanup}`,
      ),
  })).attempt;
}

/** What follows the statement. Each of these could tell that the function has given way in between. */
function observersOf(isAsync: boolean): fc.Arbitrary<string> {
  const printed = `console.log("after", total, last, maybe);`;
  const silent = [
    "seen.push({ ...shared });",
    "for (const item of items) total += item;",
    "if (round) await later();\nelse total += step();",
  ];
  return fc.constantFrom(printed, "return 0;", ...(isAsync ? ["", ...silent] : []));
}

const loops = fc.constantFrom(
  "for (let round = 0; round < 2; round++)",
  "for (const round of [0, 1])",
  "for (const round of rounds())",
);

/**
 * Runs once for each point that can throw, with that point throwing. Where nothing throws, the caller prints and
 * changes shared state as soon as the function gives way, which shows a suspension that was not there.
 */
export const tryPrograms = fc.tuple(fc.boolean(), loops).chain(([isAsync, loop]) =>
  fc.tuple(statementsOf(isAsync), observersOf(isAsync)).map(
    ([statement, next]) => `let count = 0;
let failAt = 0;
function step(): number {
  console.log("step", ++count);
  if (count === failAt || count === failAt * 2 + 1) throw count;
  return count;
}
export async function later(): Promise<number> { await null; return step(); }
export function row(id: number): { id: number; missing: { size: number } } {
  return JSON.parse(id % 3 && failAt > 0 ? \`{"id":\${id}}\` : \`{"id":\${id},"missing":{"size":1}}\`);
}
export const handOn: () => void = [later].pop()!;
export const query = (): PromiseLike<number> => ({ then: (ok, no) => later().then(ok, no) });
export function* rounds() { try { yield 0; yield 1; } finally { console.log("closed"); } }
export const shared = { level: 0 };
export const seen: object[] = [];
export const probes: (() => number)[] = [];
type Answer = number | number[] | { id: number } | null | void;
${isAsync ? "async " : ""}function run(box: { size?: number }, items: number[]): ${isAsync ? "Promise<Answer>" : "Answer"} {
if (box.size === undefined) return -2;
let total = items.length - 1;
${loop} {
let last = -1;
let maybe: number | null = null;
${statement}
${next}
}
return total;
}
for (failAt = -1; failAt < 9; failAt++) {
  count = 0;
  const items = [1];
  const running = (async () => await run({ size: 1 }, items))();
  if (failAt < 0) console.log("gave way", shared.level++, items.push(2));
  console.log(await running.catch((error) => \`threw \${error}\`));
  console.log(JSON.stringify(seen.splice(0)), probes.splice(0).map((probe) => probe()));
}
`,
  ),
);
