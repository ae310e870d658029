// `migrate --pick` and `--except`.
import { describe, expect, test } from "vitest";
import { FIND, OPTIONS, Sandbox, UNCALLED_FIND, project } from "../support/sandbox.js";

const STORE = `export interface Store {
  top(): string | null;
}
export class Shelf implements Store {
  top(): string | null {
    return "book";
  }
}
export class Crate implements Store {
  top(): string | null {
    return null;
  }
}
const stores: Store[] = [new Shelf(), new Crate()];
export const tops = stores.map((store) => store.top() ?? "empty");
`;

const attempt = (call: string) => `  try {\n    ${call};\n  } catch (error) {\n    console.log(error);\n  }\n`;
const LOAD = `export function load(text: string): string | null {
${attempt("JSON.parse(text)")}${attempt("decodeURI(text)")}  return text || null;
}
export const loaded = load("1") ?? "";
`;

const sitesOf = (report) => report.transforms.flatMap(({ converted }) => converted);
const converted = async (app, ...flags: string[]) =>
  sitesOf(await app.migrate(flags)).map(({ file, name }) => `${file.slice(4, -3)} ${name}`);

const shop = (files = {}) => project({ "src/a.ts": FIND, "src/b.ts": FIND, "src/store.ts": STORE, ...files });

test.each([
  ["--pick find", ["a find", "b find"]],
  ["--pick ./src/b.ts#find", ["b find"]],
  ["--pick src/a.ts:1:17", ["a find"]],
  ["--pick Crate.top", ["store Shelf.top", "store Crate.top"]],
  ["--pick Store.top", ["store Shelf.top", "store Crate.top"]],
  ["--except src/a.ts#find,Shelf.top", ["b find"]],
  ["--pick find --except src/b.ts#find", ["a find"]],
  ["--pick find --limit 8", ["a find"]],
])("%s converts %j", async (flags, expected) => {
  expect(await converted(shop(), ...flags.split(" "))).toEqual(expected);
});

test("what is left out is skipped as not-chosen", async () => {
  const { outcomes } = await shop().migrate(["--except", "Store.top"]);
  expect(outcomes).toEqual({ find: "converted", "Shelf.top": "not-chosen", "Crate.top": "not-chosen" });
});

test("a function's name takes its try statements too, and every change has a name that selects it alone", async () => {
  const twice = `export function twice(text: string): void {\n${attempt("JSON.parse(text)").repeat(2)}}\n`;
  const app = project({ "src/load.ts": LOAD + twice, "src/a,b#c.ts": FIND });
  expect(await converted(app, "--pick", "load")).toEqual(["load load", "load load", "load load"]);
  const selectors = sitesOf(await app.migrate(["--all"])).map(({ selector }) => selector);
  expect(selectors).toEqual([
    "src/a%2Cb#c.ts#find",
    "src/load.ts#load@nullable",
    "src/load.ts#load@try-catch:parse",
    "src/load.ts#load@try-catch:decodeURI",
    "src/load.ts:16:3",
    "src/load.ts:21:3",
  ]);
  for (const name of selectors)
    expect(sitesOf(await app.migrate(["--pick", name])).map(({ selector }) => selector)).toEqual([name]);
});

test("a picked function converts without gain, and never against safety", async () => {
  const app = project({
    "src/a.ts": `${UNCALLED_FIND}console.log(find(1));\n`,
    "src/b.ts": `${UNCALLED_FIND.replace("find", "kept")}console.log(kept);\n`,
  });
  expect((await app.migrate()).outcomes.find).toBe("no-gain");
  expect((await app.migrate(["--pick", "find"])).outcomes).toEqual({ find: "converted", kept: "not-chosen" });
  expect((await app.unnull("migrate", "--pick", "kept")).stdout).toMatch(
    /^src\/b.ts:1:17 kept: nullable skipped, passed-as-value\n.*\n {2}blocker: src\/b.ts:4:13/,
  );
});

test("leaving a function out keeps the others, with a bridge where they need one", async () => {
  const outer = "export function outer(): string | null {\n  return find(1);\n}\nconsole.log(outer() ?? 0);\n";
  const app = project({ "src/a.ts": UNCALLED_FIND + outer });
  expect((await app.migrate(["--except", "outer", "--write"])).outcomes.find).toBe("converted");
  expect(app.read("src/a.ts")).toContain("return find(1).toNull();");
});

test("except in the config lasts over runs, from any folder, and whatever transforms run", async () => {
  const except = ["src/load.ts#load@try-catch:decodeURI", "src/a.ts#find"];
  const app = project({ "src/load.ts": LOAD, "src/a.ts": FIND, "unnull.config.json": { except, all: true } });
  expect(sitesOf(await app.migrate(["--write"], "src"))).toHaveLength(2);
  expect([(await app.migrate()).files, (await app.migrate(["--only", "tuple"])).files]).toEqual([[], []]);
  expect([app.read("src/a.ts"), app.read("src/load.ts")]).toEqual([FIND, expect.stringContaining("try {\n    decode")]);
});

test.each([
  ["--pick", "fnd", "find"],
  ["--except", "top", "Shelf.top"],
  ["--pick", "src/c.ts#find", "src/a.ts#find"],
])("%s %s is refused with the nearest name", async (flag, name, nearest) => {
  const { status, stderr } = await shop().unnull("migrate", flag, name);
  expect([status, stderr]).toEqual([2, `unnull: ${flag}: nothing is called "${name}". Did you mean "${nearest}"?\n`]);
});

test("picking a function that is converted already is no mistake", async () => {
  const app = shop();
  await app.migrate(["--pick", "find", "--write"]);
  const { files, stderr } = await app.migrate(["--pick", "find"]);
  expect([files, stderr]).toEqual([[], expect.stringContaining('nothing to convert in "find"')]);
});

test("the config may name a function of a package that this run does not read", async () => {
  const member = (name: string, source: string) => ({
    [`${name}/package.json`]: { name, private: true, type: "module" },
    [`${name}/tsconfig.json`]: { compilerOptions: OPTIONS },
    [`${name}/a.ts`]: source,
  });
  const repository = new Sandbox({
    "package.json": { private: true, workspaces: ["web", "api"] },
    "unnull.config.json": { except: ["api/a.ts#other", "other"] },
    ...member("web", FIND),
    ...member("api", FIND.replaceAll("find", "other")),
  });
  expect((await repository.migrate([], "web")).outcomes).toEqual({ find: "converted" });
});

test("--test tries only what is chosen", async () => {
  const app = shop().commit();
  const flags = ["--except", "Store.top", "--write", "--test", "! grep -q Option src/b.ts src/store.ts"];
  const [{ skipped }] = (await app.migrate(flags)).transforms;
  expect([skipped.map(({ reason }) => reason), app.git("diff", "--name-only")]).toEqual([
    ["test-failure", "not-chosen", "not-chosen"],
    "src/a.ts\n",
  ]);
});

describe("with --throws", () => {
  const notes = () =>
    project({
      "src/notes.ts": `export class Missing extends Error {}
export function load(id: number): string {
  if (id < 0) throw new Missing();
  return "note";
}
export function read(id: number): number {
  const note = load(id);
  return note.length;
}
export function has(id: number): boolean {
  try {
    read(id);
    return true;
  } catch (error) {
    if (error instanceof Missing) return false;
    throw error;
  }
}
console.log(has(1));
`,
    });

  test("a caller that is left out unwraps", async () => {
    const app = notes();
    expect((await app.migrate(["--throws", "--pick", "load", "--write"])).outcomes.read).toBe("not-chosen");
    expect(app.read("src/notes.ts")).toContain("const note = load(id).unwrap();");
  });

  test("a caller alone has no failure to pass on, and the report says so", async () => {
    const { stdout } = await notes().unnull("migrate", "--throws", "--pick", "read");
    expect(stdout).toMatch(/read: throws skipped, nothing-to-pass-on/);
  });
});
