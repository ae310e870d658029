// Every caller is seen, or the function stays.
import { describe, expect, test } from "vitest";
import { FIND, UNCALLED_FIND, project, reportOf } from "../support/sandbox.js";

const caller = (from: string) => `import { find } from "${from}";\nexport const label: string = find(1) ?? "none";\n`;
const UPDATED = 'find(1).unwrapOr("none")';

describe("callers outside every tsconfig", () => {
  test("tests, scripts and JavaScript are updated, and their own code is left alone", async () => {
    const own =
      "export function helper(): string | null {\n  try {\n    return null;\n  } catch {\n    return null;\n  }\n}\n";
    const app = project({
      "src/find.ts": FIND,
      "test/find.test.ts": caller("../src/find.js") + own,
      "scripts/seed.mjs": 'import { find } from "../src/find.js";\nconsole.log(find(1));\n',
      "scripts/old.cjs": 'const { find: lookUp } = require("../src/find.js");\nconsole.log(lookUp(1));\n',
    });
    await app.migrate(["--write", "--all"]);
    expect(app.read("test/find.test.ts")).toBe(caller("../src/find.js").replace('find(1) ?? "none"', UPDATED) + own);
    expect([app.read("scripts/seed.mjs"), app.read("scripts/old.cjs")]).toEqual([
      expect.stringContaining("find(1).toNull()"),
      expect.stringContaining("lookUp(1).toNull()"),
    ]);
  });

  const STORE =
    'export class Store {\n  load(): string | null {\n    return null;\n  }\n}\nexport const loaded = new Store().load() ?? "none";\n';
  const spy = (rest: string) =>
    `import { Store } from "../src/store.js";\ndeclare const vi: any, expect: any;\nconst store = new Store();\n${rest}\n`;

  test.each([
    ["untyped JavaScript", { "scripts/a.js": "export const run = (lib) => lib.find(1);\n" }, "find", "untyped-access"],
    [
      "a JavaScript subclass",
      {
        "scripts/a.js":
          'import { Store } from "../src/store.js";\nexport class Mine extends Store { load() { return null; } }\n',
      },
      "Store.load",
      "opaque-implementation",
    ],
    ["an Astro file", { "src/page.astro": "---\nconst it = find(1);\n---\n" }, "find", "template-reference"],
    ["an MDX file", { "docs/page.mdx": "{find(1)}\n" }, "find", "template-reference"],
    [
      "an Angular template",
      {
        "src/c.ts": 'declare const Component: any;\n@Component({ templateUrl: "./c.html" })\nexport class C {}\n',
        "src/c.html": "{{ store.load() }}",
      },
      "Store.load",
      "template-reference",
    ],
    [
      "an inline Angular template",
      {
        "src/c.ts":
          "declare const Component: any;\n@Component({ template: `{{ store.load() }}` })\nexport class C {}\n",
      },
      "Store.load",
      "template-reference",
    ],
    [
      "a vi.mock factory",
      {
        "test/a.test.ts": 'declare const vi: any;\nvi.mock("../src/find", () => ({ find: () => null }));\nexport {};\n',
      },
      "find",
      "mocked",
    ],
    ["an automatic jest.mock", { "test/a.test.js": 'jest.mock("../src/store");\n' }, "Store.load", "mocked"],
    [
      "a spy on results",
      { "test/a.test.ts": spy('const spy = vi.spyOn(store, "load");\nexpect(spy).toHaveReturnedWith(null);') },
      "Store.load",
      "mocked",
    ],
    [
      "a spy that only observes",
      {
        "test/a.test.ts": spy(
          'const spy = vi.spyOn(store, "load");\nexpect(spy).not.toHaveBeenCalled();\nexpect(store.load).toHaveBeenCalledTimes(0);',
        ),
      },
      "Store.load",
      "converted",
    ],
    [
      "a hand-made fake",
      { "test/a.test.ts": "export const fake = { load: () => null } as any;\n" },
      "Store.load",
      "mocked",
    ],
    ["an alias that does not resolve", { "src/use.ts": caller("@/find") }, "find", "unresolved-import"],
    [
      "a package that is not installed",
      { "src/use.ts": 'import { serve } from "absent";\nimport { Store } from "./store.js";\nserve(new Store());\n' },
      "Store.load",
      "unresolved-import",
    ],
    ["a syntax error", { "src/broken.ts": "export const it = find(1;\n" }, "find", "syntax-error"],
    [
      "a file that is too large",
      { "src/big.ts": `find(1);\n${"// filler\n".repeat(500_001)}` },
      "find",
      "file-too-large",
    ],
    [
      "a file that nests too deeply",
      { "src/deep.ts": `export const it = ${"[".repeat(200_000)}find(1)${"]".repeat(200_000)};\n` },
      "find",
      "file-too-large",
    ],
  ])("%s", async (_, files, name, outcome) => {
    const app = project({ "src/find.ts": FIND, "src/store.ts": STORE, ...files });
    // Deep nesting needs the stack that the CLI gives its thread.
    const { outcomes, stderr } =
      outcome === "file-too-large" ? reportOf(app.run(["migrate", "--format", "json"])) : await app.migrate();
    expect(outcomes).toEqual({ find: "converted", "Store.load": "converted", [name]: outcome });
    const warning = {
      "unresolved-import": "UNRESOLVED IMPORTS",
      "syntax-error": "syntax error at 1:",
      "file-too-large": / (is larger|nests deeper) than /,
    }[outcome];
    expect(stderr).toMatch(warning ?? /^$/);
  });

  test("nesting just inside the limit is migrated", () => {
    const app = project({ "src/a.ts": `${FIND}export const it = ${"[".repeat(900)}find(1)${"]".repeat(900)};\n` });
    expect(reportOf(app.run(["migrate", "--all", "--format", "json"])).outcomes).toEqual({ find: "converted" });
  });
});

test.each([
  [
    "an in-source test",
    { "src/find.ts": `${UNCALLED_FIND}if (import.meta.vitest) console.log(find(1) ?? "");\n` },
    "no-known-caller",
  ],
  ["a Deno test", { "src/find.ts": UNCALLED_FIND, "src/find_test.ts": caller("./find.js") }, "no-known-caller"],
  [
    "a second Jest config's mapper",
    {
      "src/find.ts": UNCALLED_FIND,
      "src/use.ts": caller("./find.js"),
      "test/fake.ts": UNCALLED_FIND,
      "jest.e2e.json": { moduleNameMapper: { "^./find.js$": "<rootDir>/test/fake.ts" } },
    },
    "mocked",
  ],
])("%s is no reason to convert", async (_, files, outcome) => {
  expect((await project(files).migrate()).outcomes).toEqual({ find: outcome });
});

test("a family too large to gather once it is blocked stays whole, and its namesake converts", async () => {
  const heirs = Array.from(
    { length: 80 },
    (_, at) => `export class Source${at} implements Source { read(): string | null { return null; } }`,
  );
  const app = project({
    "src/a.ts": `export interface Source { read(): string | null }
${heirs.join("\n")}
export const text = (source: Source): string => source.read() ?? "";
export const loose = new Source79().read;
class Other { #own = 1; read(): number | null { return this.#own || null; } }
export const other = new Other().read() ?? 0;
`,
  });
  const { converted, skipped } = (await app.migrate()).transforms[0];
  expect([converted.map(({ name }) => name), skipped.length]).toEqual([["Other.read"], 80]);
});
