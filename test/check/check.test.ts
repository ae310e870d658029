import Ajv from "ajv-draft-04";
import addFormats from "ajv-formats";
import fs from "node:fs";
import { describe, expect, test } from "vitest";
import { FIND, UNCALLED_FIND, REPO, Sandbox, project } from "../support/sandbox.js";

const BASELINE = "unnull-baseline.json";
const nullable = (name: string) => UNCALLED_FIND.replace("find", name);

async function check(sandbox: Sandbox, ...args: string[]) {
  const { status, stdout, stderr } = await sandbox.unnull("check", "--format", "json", ...args);
  if (status === 2) throw new Error(stderr);
  const { findings, summary } = JSON.parse(stdout);
  return { status, summary, findings, found: findings.map(({ rule, scope }) => `${rule} ${scope}`) };
}

async function accepted(files: object) {
  const app = project(files);
  expect((await app.unnull("check", "--update-baseline")).status).toBe(0);
  return app;
}

describe("rules", () => {
  test("nullable-return goes by types, and reports a contract once, where it is written", async () => {
    const source = `const ages = new Map<string, number>();
export function age(name: string) { return ages.get(name); }
export const later = async (): Promise<string | null> => null;
export interface Store { load(): string | null }
export class Disk implements Store { load(): string | null { return null; } }
export const memory: Store = { load: () => null };
export type Finder = () => string | undefined;
export const finder: Finder = () => undefined;
export function pick(id: number): string | null;
export function pick(id: string): string | null;
export function pick(id: unknown): string | null { return id ? "" : null; }
export let current: string | null = null;
`;
    expect((await check(project({ "src/a.ts": source }))).found).toEqual(
      ["age", "later", "Store.load", "Finder", "pick"]
        .map((name) => `nullable-return ${name}`)
        .concat("null-literal current"),
    );
  });

  test("what a team cannot avoid is not flagged", async () => {
    const source = `import { ask, type Plugin } from "kit";
import { find } from "./find.js";
export const isMissing = (value: unknown) => value === null || value == null;
export const table = Object.create(null);
export const shown = JSON.stringify(table, null, 2);
ask(null, { parent: null, pick: () => null });
export class Mine implements Plugin { resolve(): string | null { return null; } }
export class Secret { toJSON() { return shown ? shown : undefined; } }
export function adapter(): string | null { return find(1).toNull(); }
export const bridged = find(1).unwrapOr(null);
// unnull-ignore
export function optedOut(): string | null { return null; }
`;
    const app = project({ "src/find.ts": FIND }, { jsx: "preserve" });
    await app.migrate(["--write"]);
    app.write({
      "node_modules/kit/package.json": { name: "kit", types: "index.d.ts" },
      "node_modules/kit/index.d.ts":
        "export declare function ask(who: string | null, how: { parent: string | null; pick(): string | null }): void;\nexport interface Plugin { resolve(): string | null }\n",
      "src/a.ts": source,
      "src/Empty.tsx":
        "export function Empty({ on }: { on: boolean }) {\n  return on ? <p>{on ? 1 : null}</p> : null;\n}\n",
      "src/a.test.ts": UNCALLED_FIND,
      "src/ignored.ts": `// unnull-ignore-file\n${UNCALLED_FIND}`,
      "src/legacy/a.ts": UNCALLED_FIND,
      "unnull.config.json": { ignore: ["src/legacy"] },
    });
    expect(await check(app)).toMatchObject({ status: 0, found: [] });
  });

  test("try-catch and tuple-return are switched on by the config, and the flag wins", async () => {
    const source = `${UNCALLED_FIND}export function run(): [Error, null] | [null, number] {\n  try {\n    return [null, 1];\n  } catch {\n    return [new Error(), null];\n  }\n}\n`;
    const app = project({ "src/a.ts": source, "unnull.config.json": { rules: ["try-catch", "tuple-return"] } });
    expect((await check(app)).found).toEqual(["tuple-return run", "try-catch run"]);
    expect((await check(app, "--rules", "nullable-return")).found).toEqual(["nullable-return find"]);
  });

  test("what migrate writes adds no finding", async () => {
    const source = `${UNCALLED_FIND}function run(): [Error, null] | [null, number] {\n  return [null, 1];\n}\nconst [error, value] = run();\nconsole.log(error, value, find(1));\n`;
    const app = project({ "src/a.ts": source });
    await app.migrate(["--write", "--all"]);
    expect((await check(app, "--rules", "nullable-return,null-literal,try-catch,tuple-return")).found).toEqual([]);
  });
});

describe("the baseline", () => {
  test("without one, every finding is new, and the text says how to start one and where to migrate", async () => {
    const { status, stdout } = await project({ "src/a.ts": UNCALLED_FIND }).unnull("check");
    expect(status).toBe(1);
    expect(stdout).toMatch(
      /^src\/a.ts:1:17 nullable-return find can return null.\n> 1 \| export function find.*\n {4}\| {17}\^{4}\n.*\n {2}Worth a try: unnull migrate src\/a.ts\n[^]*--update-baseline/,
    );
  });

  test("is versioned and sorted, one finding a line", async () => {
    const lines = (await accepted({ "src/b/z.ts": UNCALLED_FIND, "src/a.ts": nullable("two") + nullable("one") }))
      .read(BASELINE)
      .replace(/"\w{8}" /g, "# ")
      .split("\n");
    expect(lines).toEqual([
      "{",
      '  "version": 1,',
      '  "components": true,',
      '  "findings": [',
      '    { "file": "src/a.ts", "rule": "nullable-return", "scope": "one", "hash": # },',
      '    { "file": "src/a.ts", "rule": "nullable-return", "scope": "two", "hash": # },',
      '    { "file": "src/b/z.ts", "rule": "nullable-return", "scope": "find", "hash": # }',
      "  ]",
      "}",
      "",
    ]);
  });

  test("moving and reformatting pass; fixing one and adding another fails, and only the new one is printed", async () => {
    const app = await accepted({ "src/a.ts": nullable("one") + nullable("two") });
    expect(
      (
        await check(
          app.write({
            "src/a.ts": `\n\n${nullable("two")}${nullable("one").replaceAll("\n", " ").replaceAll('"', "'")}`,
          }),
        )
      ).status,
    ).toBe(0);
    expect(await check(app.write({ "src/a.ts": nullable("two") + nullable("three") }))).toMatchObject({
      status: 1,
      summary: { new: 1, known: 1, fixed: 1 },
      findings: [{ scope: "three", line: 4 }],
    });
  });

  test("of several in one scope, the one that was added is the one printed", async () => {
    const body = (lines: string) => `export function fill(row: { a: unknown; b: unknown }): void {\n${lines}}\n`;
    const app = await accepted({ "src/a.ts": body("  row.b = null;\n") });
    expect((await check(app.write({ "src/a.ts": body("  row.a = null;\n  row.b = null;\n") }))).findings).toMatchObject(
      [{ line: 2 }],
    );
  });

  test("a moved file is not new, and a copied one is", async () => {
    const app = (await accepted({ "src/a.ts": UNCALLED_FIND })).commit();
    app.write({ "src/moved/b.ts": UNCALLED_FIND });
    expect((await check(app)).status).toBe(1);
    app.git("rm", "src/a.ts");
    expect(await check(app)).toMatchObject({ status: 0, summary: { known: 1, fixed: 0 } });
    expect((await check(app.write({ "src/copy.ts": UNCALLED_FIND }))).summary.new).toBe(1);
  });

  test("after a folder of like-named routes is renamed, only what was added to it is new", async () => {
    const route = (n: number) => nullable("load") + (n % 3 ? "" : nullable("save")) + (n % 4 ? "" : nullable("drop"));
    const routes = (folder: string, textOf: (n: number) => string) =>
      Object.fromEntries(Array.from({ length: 60 }, (_, n) => [`src/${folder}/p${n}/page.ts`, textOf(n)]));
    const app = (await accepted(routes("old", route))).remove("src/old");
    app.write({
      ...routes("new", (n) => (n % 2 ? route(n) : route(n) + nullable(`added${n}`))),
      "src/new/a/page.ts": nullable("load"),
    });
    const { findings, summary } = await check(app);
    expect(summary).toMatchObject({ new: 31, fixed: 0 });
    expect(findings.filter(({ scope }) => !scope.startsWith("added"))).toMatchObject([{ file: "src/new/a/page.ts" }]);
  });

  test("fixed findings are counted, and pruning removes them and adds none", async () => {
    const app = (await accepted({ "src/a.ts": nullable("one") + nullable("two") })).write({
      "src/a.ts": nullable("two"),
    });
    expect(await app.unnull("check")).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/1 fixed[^]*--prune-baseline/),
    });
    expect((await check(app.write({ "src/b.ts": nullable("three") }), "--prune-baseline")).status).toBe(1);
    expect(JSON.parse(app.read(BASELINE)).findings.map(({ scope }) => scope)).toEqual(["two"]);
  });

  test("a run on some paths or some rules keeps the other entries, and so does a file that cannot be read", async () => {
    const app = await accepted({
      "src/a/one.ts": nullable("one"),
      "src/a/gone.ts": nullable("gone"),
      "src/b/two.ts": nullable("two"),
      "src/a/x.ts": "export const x = null;\n",
      "src/a/bad.ts": nullable("bad"),
    });
    fs.rmSync(app.path("src/a/gone.ts"));
    app.write({ "src/a/one.ts": nullable("uno"), "src/b/two.ts": "", "src/a/bad.ts": "export function (" });
    await check(app, "src/a", "--rules", "nullable-return", "--update-baseline");
    expect(JSON.parse(app.read(BASELINE)).findings.map(({ scope }) => scope)).toEqual(["bad", "uno", "x", "two"]);
  });

  test("after a real merge conflict, a check names the cause and an update mends it", async () => {
    const app = (await accepted({ "src/m.ts": UNCALLED_FIND })).commit();
    const addOn = async (branch: string, name: string) => {
      app.git("checkout", "-B", branch, "main");
      await check(app.write({ [`src/${name}.ts`]: nullable(name) }), "--update-baseline");
      app.commit();
    };
    await addOn("left", "x");
    await addOn("right", "y");
    expect(() => app.git("merge", "left")).toThrow(/merge/);
    expect(await app.unnull("check")).toMatchObject({ status: 2, stderr: expect.stringContaining("conflict markers") });
    await check(app, "src/m.ts", "--update-baseline");
    expect(await check(app)).toMatchObject({ status: 0, summary: { known: 3 } });
  });

  test.each([
    ["{ not json", /corrupt: .*JSON/],
    ['{ "version": 1, "findings": [{ "file": 3 }] }', /corrupt: finding 1/],
    ['{ "version": 2, "findings": [] }', /format version 2.*Upgrade unnull/],
  ])("%s is status 2 and is not overwritten", async (text, cause) => {
    const app = project({ "src/a.ts": UNCALLED_FIND, [BASELINE]: text });
    for (const args of [[], ["--update-baseline"]])
      expect(await app.unnull("check", ...args)).toMatchObject({ status: 2, stderr: expect.stringMatching(cause) });
    expect(app.read(BASELINE)).toBe(text);
  });

  test("a stored version 1 file opens, also as Windows saves it, and from a subfolder", async () => {
    const stored = fs.readFileSync(`${REPO}/fixtures/baseline-v1.json`, "utf8");
    const app = project({
      "src/a.ts": UNCALLED_FIND,
      [BASELINE]: Buffer.from(`\uFEFF${stored.replaceAll("\n", "\r\n")}`, "utf16le"),
    });
    expect(await app.unnullIn("src", "check")).toMatchObject({
      status: 0,
      stdout: expect.stringContaining("1 in ../unnull-baseline.json"),
    });
  });

  test("--baseline names another file", async () => {
    const app = project({ "src/a.ts": UNCALLED_FIND });
    await check(app, "--baseline", "ci/nulls.json", "--update-baseline");
    expect([(await check(app, "--baseline", "ci/nulls.json")).status, app.has(BASELINE)]).toEqual([0, false]);
  });
});

describe("--since", () => {
  test("reports what the working tree adds over the merge base", async () => {
    const reader = 'import { rows } from "./rows.js";\nexport const first = () => rows.first;\n';
    const app = project({
      "src/old.ts": nullable("old"),
      "src/moved.ts": nullable("moved"),
      "src/rows.ts": "export const rows = { first: 1 };\n",
      "src/reader.ts": reader,
    }).commit();
    app.git("checkout", "-b", "work");
    app.write({ "src/old.ts": nullable("committed") + nullable("old") }).commit();
    app.git("checkout", "main");
    app.write({ "src/old.ts": "" }).commit();
    app.git("checkout", "work");
    fs.renameSync(app.path("src/moved.ts"), app.path("src/there.ts"));
    app.write({
      "src/untracked.ts": nullable("untracked"),
      "src/rows.ts": "export const rows: { first?: number } = {};\n",
    });
    expect(await check(app, "--since", "main")).toMatchObject({
      status: 1,
      found: ["committed", "first", "untracked"].map((name) => `nullable-return ${name}`),
    });
    expect((await check(app.commit(), "--since", "HEAD")).status).toBe(0);
  });

  test.each([
    [
      "an inferred body",
      "export const row = () => 1;\n",
      "export const row = () => (Math.random() ? 1 : null);\n",
      ["first", "row"],
    ],
    [
      "an annotated body",
      "export const row = (): number => 1;\n",
      "export const row = (): number => 2;\nexport const extra = null;\n",
      ["extra"],
    ],
  ])("follows a change to %s as far as it can reach", async (_, before, after, scopes) => {
    const app = project({
      "src/row.ts": before,
      "src/reader.ts": 'import { row } from "./row.js";\nexport const first = () => row();\n',
    }).commit();
    expect(
      (await check(app.write({ "src/row.ts": after }), "--since", "HEAD")).findings.map(({ scope }) => scope),
    ).toEqual(scopes);
  });

  test("a shallow clone is told what to fetch", async () => {
    const origin = project({ "src/a.ts": UNCALLED_FIND }).commit();
    origin.git("checkout", "-b", "work");
    origin.commit();
    const clone = new Sandbox();
    clone.git("clone", "--depth", "1", `file://${origin.root}`, ".");
    const { status, stderr } = await clone.unnull("check", "--since", "origin/main");
    expect([status, stderr]).toEqual([2, expect.stringContaining("shallow clone")]);
    clone.git(...(/git (fetch .*) \(with/.exec(stderr)?.[1].split(" ") ?? []));
    expect((await check(clone, "--since", "origin/main")).status).toBe(0);
  });

  test("an unknown ref and a folder outside git are status 2", async () => {
    const app = project({ "src/a.ts": UNCALLED_FIND });
    expect(await app.unnull("check", "--since", "main")).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("not in a git repository"),
    });
    expect(await app.commit().unnull("check", "--since", "nope")).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("no ref nope"),
    });
  });
});

describe("formats", () => {
  test("github escapes properties and messages, and lists each finding for the log", async () => {
    const { stdout } = await project({ "src/a,b:100%.ts": UNCALLED_FIND }).unnull("check", "--format", "github");
    expect(stdout.split("\n")[0]).toBe(
      "::error file=src/a%2Cb%3A100%25.ts,line=1,col=17,endLine=1,endColumn=21,title=unnull nullable-return::find can return null. Worth a try: unnull migrate src/a,b:100%25.ts",
    );
    expect(stdout.split("\n")[1]).toBe("nullable-return src/a,b:100%.ts:1:17 find can return null.");
  });

  test("sarif is valid 2.1.0, and its fingerprints survive a move down the file", async () => {
    const schema = JSON.parse(
      fs.readFileSync(`${REPO}/node_modules/@microsoft/jest-sarif/lib/schemas/sarif-2.1.0-rtm.5.json`, "utf8"),
    );
    const validate = addFormats(new Ajv({ strict: false, unicodeRegExp: false })).compile(schema);
    const source = `${UNCALLED_FIND}export const pair = [null, null];\n`;
    const app = project({ "src/a b.ts": source });
    const sarif = async () => JSON.parse((await app.unnull("check", "--format", "sarif")).stdout);
    const fingerprints = (log) => log.runs[0].results.map(({ partialFingerprints }) => partialFingerprints);
    const first = await sarif();
    expect([validate(first), validate.errors]).toEqual([true, null]);
    for (const key of ["unnull/v1", "primaryLocationLineHash"])
      expect(new Set(fingerprints(first).map((it) => it[key])).size).toBe(3);
    const described = { fullDescription: { text: expect.any(String) }, help: { text: expect.any(String) } };
    expect(first.runs[0].tool.driver.rules).toMatchObject([described, described]);
    app.write({ "src/a b.ts": `\n\n${source}` });
    expect(fingerprints(await sarif())).toEqual(fingerprints(first));
  });
});

describe("unnull.config.json", () => {
  test.each([
    [{ inculdePublic: true }, /unknown key "inculdePublic"/],
    [{ target: "fp-ts" }, /"target" must be .*"builtin"/],
    [{ ignore: "dist" }, /"ignore" must be Array/],
    ["{,}", /not valid JSON/],
  ])("%j is refused by both commands", async (config, cause) => {
    const app = project({ "src/a.ts": UNCALLED_FIND, "unnull.config.json": config });
    for (const command of ["check", "migrate"])
      expect(await app.unnull(command)).toMatchObject({ status: 2, stderr: expect.stringMatching(cause) });
  });

  test("its paths are relative to itself, and flags win", async () => {
    const app = project({ "src/a.ts": FIND, "unnull.config.json": { runtime: "src/fp.ts", only: ["tuple"] } });
    expect((await app.migrate([], "src")).files).toEqual([]);
    expect((await app.migrate(["--only", "nullable"], "src")).files.map(({ file }) => file)).toEqual(["a.ts", "fp.ts"]);
  });
});
