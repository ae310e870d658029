// Random layers of functions through which error classes travel. A program is run once for each step that can fail.
import fc from "fast-check";

const CLASSES = ["Absent", "Refused", "Banned", "Timeout"];

const PRELUDE = `class Absent extends Error {}
class Refused extends Error { readonly code = 403; }
class Banned extends Refused { readonly until = "May"; }
class Timeout extends Error {}
let [fuse, shared] = [0, 0];
const trace: unknown[] = [];
const say = (what: unknown): number => trace.push(what instanceof Error ? what.constructor.name : what);
const blows = (): boolean => --fuse === 0;
function* cursor() { try { yield 1; } finally { say("closed"); } }
`;

const FAILURES = [
  (error) => `if (blows()) throw new ${error}("thrown");`,
  (error) => `if (blows()) { shared++; throw new ${error}("thrown"); }`,
  (error) => `try { JSON.parse(blows() ? "" : "1"); } catch (cause) { throw new ${error}("wrapped", { cause }); }`,
  (error) => `for (const _ of cursor()) if (blows()) throw new ${error}("in a loop");`,
  (error) => `[0].map(() => { if (blows()) throw new ${error}("in a callback"); });`,
  () => 'if (blows()) throw new TypeError("bug");',
];

/** `call` has its `await`, and `bare` has not. */
const USES = [
  (call) => `${call};`,
  (call) => `{ const got = ${call}; n += got; }`,
  (call) => `{ const got = ${call}; say([got, got, () => got].length); }`,
  (call) => `n += ${call} * ${call};`,
  (call) => `shared += ${call};`,
  (call) => `say(\`\${shared}\${${call}}\${shared++}\`);`,
  (call) => `if (n > 1 || ${call} > 2) say("or");`,
  (call) => `if (n > 5) say("first"); else if (${call}) say("second");`,
  (call) => `switch (${call}) { case 1: n += ${call}; break; default: say("other"); }`,
  (call) => `if (n % 2) return ${call} + 1;`,
  (_, bare) => `if (n % 2) return ${bare};`,
  (call, bare) => `if (n < 9) return n % 2 ? ${bare} : ${call} ? n : ${call} + 2;`,
  (call) => `for (const _ of cursor()) n += ${call};`,
  (call) => `{ n += ${call}; if (blows()) throw new Timeout("beside"); }`,
  (call) => `{ n += ${call}; [0].map(() => { if (blows()) throw new Refused("hook"); }); }`,
  (call) => `try { n += ${call}; } finally { say("finally"); }`,
];

const CATCHES = [
  undefined,
  undefined,
  undefined,
  (a) => `if (!(error instanceof ${a})) throw error; say(error);`,
  (a) => `if (!(error instanceof ${a})) throw error;`,
  (a, b) => `if (error instanceof ${a} || error instanceof ${b}) return -1; throw error;`,
  (a, b) => `if (error instanceof ${a}) say("one"); else if (error instanceof ${b}) return -2; else throw error;`,
  (a, b) => `if (error instanceof ${a} && n > 0) throw new ${b}("translated"); throw error;`,
  (a) => `if (error instanceof ${a}) continue; throw error;`,
  (a, b) => `if (error instanceof ${a}) throw error; throw new ${b}("all others");`,
  () => "say(error); throw error;",
  () => "say(error);",
];

const errorClass = fc.constantFrom(...CLASSES);
const layer = fc.record({
  failure: fc.constantFrom(...FAILURES),
  uses: fc.array(fc.constantFrom(...USES), { minLength: 1, maxLength: 2 }),
  handling: fc.constantFrom(...CATCHES),
  classes: fc.tuple(errorClass, errorClass, errorClass),
  failsItself: fc.boolean(),
  mayBeAbsent: fc.boolean(),
});

export const failurePrograms = fc
  .record({ layers: fc.array(layer, { minLength: 2, maxLength: 4 }), firstAsync: fc.nat(4) })
  .map(({ layers, firstAsync }) => {
    const functions = layers.map(({ failure, uses, handling, classes: [own, a, b], failsItself, mayBeAbsent }, at) => {
      const isNullable = (index: number) => index === 0 && layers[0].mayBeAbsent;
      const raw = `layer${at - 1}(n)`;
      const awaited = at > firstAsync ? `(await ${raw})` : raw;
      const [call, bare] = isNullable(at - 1) ? [`(${awaited} ?? 7)`, `${awaited} ?? 8`] : [awaited, raw];
      const calls = at === 0 ? "" : uses.map((use) => use(call, bare)).join("\n    ");
      const guarded =
        calls && handling
          ? `for (const round of [1, 2]) {\n    try {\n      ${calls}\n      say(round);\n    } catch (error) {\n      ${handling(a, b)}\n    }\n  }`
          : calls;
      const thrown = at === 0 ? FAILURES[0](own) : failsItself ? failure(own) : "";
      const value = at === 0 && mayBeAbsent ? ["number | null", "n ? n : null"] : ["number", "n + 1"];
      const [keyword, type] = at >= firstAsync ? ["async ", `Promise<${value[0]}>`] : ["", value[0]];
      return `${keyword}function layer${at}(n: number): ${type} {\n  shared++;\n  ${guarded}\n  ${thrown}\n  return ${value[1]};\n}\n`;
    });
    return `${PRELUDE}${functions.join("")}
const routes = [async (n: number) => say(await layer${layers.length - 1}(n))];
for (const step of [0, 1, 2, 3, 4, 5, 6])
  for (const n of [0, 1]) {
    [fuse, shared] = [step, 0];
    await routes[0](n).catch(say);
    console.log(step, shared, trace.splice(0).join());
  }
export {};
`;
  });
