// What the fixtures of `throws` cannot show: reports, choices, slices, `check`, and tests that follow.
import { spawnSync } from "node:child_process";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { failurePrograms } from "../generators/failures.js";
import { execute, migrateAndRun } from "../support/programs.js";
import { REPO, project } from "../support/sandbox.js";

const ERRORS =
  "export class Missing extends Error {}\nexport class Stale extends Missing {}\nexport class Locked extends Error {}\n";
const NOTES = `import { Locked, Stale } from "./errors.js";
function load(id: number): string {
  if (id === 0) throw new Stale("old");
  return "text";
}
function unlock(text: string): string {
  if (text === "") throw new Locked("locked");
  return text;
}
function read(id: number): number {
  const text = load(id);
  const open = unlock(text);
  return open.length;
}
export const routes = [(id: number) => read(id)];
`;
const MAIN = `import { routes } from "./notes.js";
for (const id of [0, 1]) console.log(await Promise.resolve(id).then(routes[0]).catch(String));
`;
const notes = (files = {}) =>
  project({ "src/app/errors.ts": ERRORS, "src/app/notes.ts": NOTES, "src/app/main.ts": MAIN, ...files });
const throwsOf = (report) => report.transforms.find(({ name }) => name === "throws");
const convertedBy = (report) => throwsOf(report).converted.map(({ name }) => name);

test("generated layers give the same results and effects, whichever step fails", async () => {
  const seed = Number(process.env.SEED ?? 20_261_224);
  const texts = fc.sample(failurePrograms, { seed, numRuns: Number(process.env.RUNS ?? 50) });
  const { before, after, sources, secondRun, errorsBefore, errorsAfter, misuses } = await migrateAndRun(
    Object.fromEntries(texts.map((text, at) => [`p${at}`, { "main.ts": text }])),
    { target: process.env.TARGET, flags: ["--throws"], compilerOptions: { noUnusedLocals: false } },
  );
  texts.forEach((text, at) =>
    expect(after[`p${at}`], `${text}\nbecame\n${sources[`src/p${at}/main.ts`]}`).toEqual(before[`p${at}`]),
  );
  const count = (pattern: RegExp) => Object.values(sources).join().match(pattern).length;
  expect(
    count(/function layer\d\(n: number\): (Promise<)?(Result|Either)/g) / count(/function layer/g),
  ).toBeGreaterThan(0.5);
  expect([errorsBefore, errorsAfter, secondRun, misuses]).toEqual(["", "", [], []]);
});

test("the report shows the way of each class, and counts every unwrap as a bridge", async () => {
  const report = await notes().migrate(["--throws"]);
  const ways = report.failures.map(({ error, thrownAt, through, stops }) => [
    error,
    thrownAt.map(({ line }) => line),
    through.map(({ name }) => name),
    stops.map(({ at, how }) => `${how} in ${at.name}`),
  ]);
  expect(ways).toEqual([
    ["Locked", [7], ["unlock", "read"], ["boundary in routes"]],
    ["Stale", [3], ["load", "read"], ["boundary in routes"]],
  ]);
  expect(throwsOf(report).bridges).toEqual([{ file: "src/app/notes.ts", line: 15, column: 40, isAtBoundary: true }]);
  const { stdout } = await notes().unnull("migrate", "--throws", "--format", "summary");
  expect(stdout).toContain("1 bridge (1 at a boundary)");
  expect(stdout).toContain("Stale from 1 place through 2 functions; thrown at a boundary in routes");
});

test("a default run says what --throws would find", async () => {
  expect((await notes().unnull("migrate")).stdout).toMatch(/thrown by 2 functions\. .* add --throws/);
});

describe("--expected-errors", () => {
  test("takes a class with its subclasses, from the flag or the config", async () => {
    const configured = notes({ "unnull.config.json": { throws: true, expectedErrors: ["Locked"] } });
    expect(convertedBy(await notes().migrate(["--throws", "--expected-errors", "Missing"]))).toEqual(["load", "read"]);
    expect(convertedBy(await configured.migrate())).toEqual(["unlock", "read"]);
  });

  test.each([
    [["--throws", "--expected-errors", "Lockd"], 'There is no error class "Lockd". Did you mean "Locked"?'],
    [["--expected-errors", "Locked"], "--expected-errors needs --throws."],
  ])("%j is refused", async (flags, message) => {
    expect(await notes().unnull("migrate", ...flags)).toMatchObject({ status: 2, stderr: `unnull: ${message}\n` });
  });
});

test("a function that is left out takes its class from its callers' unions", async () => {
  const app = notes();
  await app.migrate(["--throws", "--write", "--except", "load"]);
  expect([app.read("src/app/notes.ts"), app.tsc()]).toEqual([
    expect.stringContaining(
      "function read(id: number): Result<number, Locked> {\n  const text = load(id);\n  const open",
    ),
    "",
  ]);
});

test("slices go from the throw upward, and take up the unwraps of earlier ones", async () => {
  const [app, whole] = [notes(), notes()];
  const before = execute(app, ["app"]);
  const slices = [];
  for (let slice; (slice = convertedBy(await app.migrate(["--throws", "--write", "--limit", "14"]))).length > 0;)
    slices.push(slice);
  await whole.migrate(["--throws", "--write"]);
  expect(slices.flat()).toEqual([expect.any(String), expect.any(String), "read"]);
  expect([slices.length > 1, app.read("src/app/notes.ts"), execute(app, ["app"])]).toEqual([
    true,
    whole.read("src/app/notes.ts"),
    before,
  ]);
});

test("a later run keeps the catch around an earlier unwrap, whose error may not be what its type says", async () => {
  const app = notes({
    "src/app/gate.ts": `import { Locked } from "./errors.js";
const lookalike = (): Locked => new Error("plain");
function pass(key: string): string {
  if (key === "") throw lookalike();
  return key;
}
function check(key: string): string {
  if (key === "?") throw new Locked("unknown");
  return key;
}
function enter(key: string): string {
  try {
    const passed = pass(key);
    const checked = check(passed);
    return checked;
  } catch (error) {
    if (error instanceof Locked) return "locked";
    throw error;
  }
}
export const gates = [(key: string) => enter(key)];
`,
  });
  await app.migrate(["--throws", "--write", "--pick", "pass"]);
  await app.migrate(["--throws", "--write"]);
  expect([app.read("src/app/gate.ts").includes("catch"), app.tsc()]).toEqual([true, ""]);
});

test("check finds an expected throw until it is migrated, and a new one after that", async () => {
  const app = notes({
    "src/app/bank.ts": `import { Locked } from "./errors.js";
function debit(amount: number): void {
  if (amount > 5) throw new Locked("needs the throw");
}
export const debitAll = (amounts: number[]) => amounts.forEach((amount) => debit(amount));
`,
  });
  const found = async () => {
    const { stdout } = await app.unnull("check", "--rules", "expected-throw,unused-result", "--format", "json");
    return JSON.parse(stdout).findings.map(({ message }) => message);
  };
  expect(await found()).toEqual([
    "load throws Stale, which its signature does not show.",
    "unlock throws Locked, which its signature does not show.",
  ]);
  await app.migrate(["--throws", "--write"]);
  expect(await found()).toEqual([]);
  const added = app.read("src/app/notes.ts").replace("  const text", '  if (id < 0) throw new Locked("new");\n$&');
  app.write({ "src/app/notes.ts": added });
  expect(await found()).toEqual(["read throws Locked, although it returns a Result."]);
});

test("a library without an unwrap gets one helper, which an optional call cannot use", async () => {
  const app = notes({
    "src/app/door.ts": `import { Locked } from "./errors.js";
class Door {
  open(key: string): string {
    if (key === "") throw new Locked("no key");
    return key;
  }
}
export const doors = [(door = [new Door()].at(0)) => door?.open("a")];
`,
  }).install("neverthrow");
  const { outcomes } = await app.migrate(["--throws", "--write", "--target", "neverthrow"]);
  expect([outcomes["Door.open"], app.read("src/app/notes.ts"), app.read("src/unwrap.ts"), app.tsc()]).toEqual([
    "optional-call",
    expect.stringContaining("(id: number) => unwrap(read(id))"),
    expect.stringContaining("throw result.error"),
    "",
  ]);
});

test("with --all, a catch that now returns a failure is converted after the signatures", async () => {
  const text = `import { Locked } from "./errors.js";
function parse(text: string): number {
  try {
    const list: number[] = JSON.parse(text);
    list.sort();
    return list.length;
  } catch {
    throw new Locked("unreadable");
  }
}
export const parsers = [(text: string) => parse(text)];
`;
  const app = notes({ "src/app/parse.ts": text });
  const sliced = await app.migrate(["--throws", "--all", "--limit", "500"]);
  expect(sliced.transforms.find(({ name }) => name === "try-catch").skippedByReason).toEqual({ "returns-failure": 1 });
  await app.migrate(["--throws", "--all", "--write"]);
  expect([app.read("src/app/parse.ts").includes("catch"), app.tsc()]).toEqual([false, ""]);
});

test("assertions and stubs follow in Vitest, Sinon and node:assert, and can still fail", async () => {
  const app = project(
    {
      "src/errors.ts": ERRORS,
      "src/shelf.ts": `import { Missing } from "./errors.js";
export class Shelf {
  async take(row: number): Promise<string> {
    if (row > 2) throw new Missing("no such row");
    return "book";
  }
  count(row: number): number {
    if (row > 2) throw new Missing("no such row");
    return 1;
  }
}
export async function lend(shelf: Shelf, row: number): Promise<string> {
  try {
    const book = await shelf.take(row);
    return book + shelf.count(row);
  } catch (error) {
    if (error instanceof Missing) return "none";
    throw error;
  }
}
`,
      "src/shelf.test.ts": `import assert from "node:assert";
import sinon from "sinon";
import { expect, test, vi } from "vitest";
import { Missing } from "./errors.js";
import { Shelf, lend } from "./shelf.js";
test("rejects", () => expect(new Shelf().take(3)).rejects.toThrow(Missing));
test("throws", () => expect(() => new Shelf().count(3)).toThrow(Missing));
test("assert", () => assert.rejects(new Shelf().take(3), Missing));
test("vitest stubs", async () => {
  const shelf = new Shelf();
  vi.spyOn(shelf, "take").mockResolvedValueOnce("map").mockRejectedValueOnce(new Missing("gone"));
  expect([await lend(shelf, 0), await lend(shelf, 0)]).toEqual(["map1", "none"]);
});
test("sinon stubs", async () => {
  const shelf = new Shelf();
  sinon.stub(shelf, "count").throws(new Missing("gone"));
  expect(await lend(shelf, 0)).toBe("none");
});
`,
    },
    { types: ["node"] },
  );
  for (const name of ["vitest", "sinon", "@types/sinon", "@types/node"]) app.install(name);
  app.remove("src/globals.d.ts");
  const failing = () => {
    const args = [`${REPO}/node_modules/vitest/vitest.mjs`, "run", "--reporter=json", "--pool=threads"];
    const { stdout } = spawnSync(process.execPath, args, { cwd: app.root, encoding: "utf8" });
    const results = JSON.parse(stdout).testResults[0].assertionResults;
    return [results.length, results.filter(({ status }) => status !== "passed").map(({ title }) => title)];
  };
  await app.migrate(["--throws", "--write"]);
  expect(app.read("src/shelf.test.ts")).toContain('mockResolvedValueOnce(Result.err(new Missing("gone")))');
  expect(app.read("src/shelf.test.ts")).toContain('returns(Result.err(new Missing("gone")))');
  expect([app.read("src/shelf.ts").includes("catch"), app.tsc(), failing()]).toEqual([false, "", [5, []]]);
  app.write({ "src/shelf.ts": app.read("src/shelf.ts").replaceAll("row > 2", "row > 9") });
  expect(failing()).toEqual([5, ["rejects", "throws", "assert"]]);
});
