import fc from "fast-check";
import fs from "node:fs";
import { expect, test } from "vitest";
import { tryPrograms } from "../generators/try-catch.js";
import { migrateAndRun } from "../support/programs.js";
import { REPO, project } from "../support/sandbox.js";

const SEED = Number(process.env.SEED ?? 7);
const RUNS = Number(process.env.RUNS ?? 50);

test.each([[[]], [["--all"]]])("with %j, generated comments stay above what they describe", async (flags) => {
  const texts = fc.sample(tryPrograms, { seed: SEED, numRuns: RUNS });
  const programs = Object.fromEntries(texts.map((text, at) => [`p${at}`, { "main.ts": text }]));
  const { before, after, sources, secondRun } = await migrateAndRun(programs, {
    flags,
    compilerOptions: { noUnusedLocals: false, lib: ["esnext"] },
  });
  const comments = (text: string) => (text.match(/\/\/ about \w*/g) ?? []).sort();
  texts.forEach((text, at) => {
    const migrated = sources[`src/p${at}/main.ts`];
    const context = `${text}\nbecame\n${migrated}`;
    expect([after[`p${at}`], comments(migrated)], context).toEqual([before[`p${at}`], comments(text)]);
    // A jump may have become a `return` of the closure, and an assignment the closure's value.
    expect(migrated, context).not.toMatch(
      /\/\/ about (if\s+(?!\s|if)|(return|break|continue)\s+(?!\s|return|break|continue)|\w*\s+\})/,
    );
  });
  expect(secondRun).toEqual([]);
});

const NARROWED_LET = `export function width(texts: Map<string, string>): number {
  let text = texts.get("a");
  if (!text) return 0;
  try {
    return decodeURIComponent(text).length;
  } catch {
    return -1;
  }
}
export function height(texts: Map<string, string | number>, json: string): number {
  let fallback = texts.get("b");
  if (typeof fallback !== "number") return 0;
  try {
    return Number(JSON.parse(json));
  } catch {
    return fallback * 2;
  }
}
`;

test.each([
  ["~5.3.0", [], ["try {\n    return decodeURIComponent(text)", "  return fallback * 2;"]],
  ["~5.3.0", ["--all"], ["decodeURIComponent(text!)", "  return fallback * 2;"]],
  ["~5.4.0", [], ["() => decodeURIComponent(text).length", "() => fallback * 2"]],
])("TypeScript %s with %j gets only closures that it can check", async (typescript, flags, expected) => {
  const app = project({
    "package.json": { private: true, type: "module", devDependencies: { typescript } },
    "src/a.ts": NARROWED_LET,
  });
  await app.migrate(["--write", ...flags]);
  for (const text of expected) expect(app.read("src/a.ts")).toContain(text);
});

test("before TypeScript 5.4, a let that becomes an Option is not read in a closure", async () => {
  const app = project({
    "package.json": { private: true, type: "module", devDependencies: { typescript: "~5.0.0" } },
    "src/a.ts": `const nick = (id: number): string | null => (id ? "n" : null);
export function badge(id: number, json: string): string {
  let name = nick(id);
  if (name === null) return "";
  try {
    return \`\${name} \${JSON.parse(json)}\`;
  } catch {
    return "?";
  }
}
`,
  });
  expect((await app.migrate(["--write"])).outcomes).toEqual({ nick: "converted", badge: "lost-narrowing" });
  expect(app.read("src/a.ts")).toContain("try {\n    return `${name.value}");
});

test("a block that throws before its first await is handled after the caller has gone on", async () => {
  const [, example] = /^```ts\n([^]*?)^```/m.exec(fs.readFileSync(`${REPO}/docs/reference/try-catch.md`, "utf8"));
  const { before, after } = await migrateAndRun({
    late: { "main.ts": `export async function post(_body: unknown) {}\n${example}` },
  });
  expect(example).toContain(`Before: ${before.late.join(", ")}. After: ${after.late.join(", ")}.`);
});

const PROBE = `export async function isUp(ping: () => Promise<void>): Promise<boolean> {
  try {
    await ping();
    return true;
  } catch {
    return false;
  }
}
`;
const lintRule = (name: string, level: unknown) => ({ ".oxlintrc.json": { rules: { [`typescript/${name}`]: level } } });

test.each([
  ["(() => ping())", {}],
  ["(async () => ping())", lintRule("promise-function-async", "error")],
  ["(() => ping())", lintRule("promise-function-async", "off")],
  ["(async () => await ping())", lintRule("return-await", ["error", "always"])],
  ["(async () => ping())", { "src/b.ts": "export const all = [1].map(async (n) => Promise.resolve(n));" }],
  ["(() => ping())", { "src/b.ts": "export const all = [async () => Promise.all([]), () => Promise.all([])];" }],
])("a closure is written as Try.runAsync%s beside %j", async (closure, files) => {
  const app = project({ "src/a.ts": PROBE, ...files });
  await app.migrate(["--write"]);
  expect(app.read("src/a.ts")).toContain(`Try.runAsync${closure}`);
});

test("a block that a rewrite inside it makes short enough is converted in the same run", async () => {
  const app = project({
    "src/a.ts": `const nick = (id: number): string | null => (id ? "n" : null);
export function badge(json: string): string {
  try {
    const name = nick(JSON.parse(json));
    if (name === null) return "guest";
    return name.toUpperCase();
  } catch (error) {
    console.log(error);
    return "?";
  }
}
declare const console: { log(value: unknown): void };
`,
  });
  await app.migrate(["--write"]);
  const once = app.read("src/a.ts");
  await app.migrate(["--write", "--allow-dirty"]);
  expect(app.read("src/a.ts")).toBe(once);
});

test("a block that no closure can stand for is skipped with its reason, even under --all", async () => {
  const app = project({
    "src/a.ts": `export function firstValid(texts: string[]): unknown {
  for (const text of texts) {
    try {
      if (text === "end") break;
      if (text !== "") return JSON.parse(text);
    } catch {
      console.log("bad", text);
    }
  }
  return "none";
}
export function decoded(text: string): string {
  try {
    // unnull-ignore
    try {
      if (text !== "") return decodeURI(text);
    } catch {
      console.log("bad", text);
    }
    console.log("empty");
  } catch {
    console.log("worse");
  }
  return text;
}
`,
  });
  const { transforms } = await app.migrate(["--all", "--only", "try-catch"]);
  expect(transforms[0].skipped.map(({ name, reason }) => `${name} ${reason}`)).toEqual(
    expect.arrayContaining(["firstValid jumps-out", "decoded returns-on-some-paths"]),
  );
});
