// Every caller is seen, or the function stays.
import { describe, expect, test } from "vitest";
import { FIND, OPTIONS, Sandbox, project } from "./support/sandbox.js";

const caller = (from: string) => `import { find } from "${from}";\nexport const label: string = find(1) ?? "none";\n`;
const UPDATED = 'find(1).unwrapOr("none")';
const BUILT = { ...OPTIONS, noEmit: false, composite: true, rootDir: "src", outDir: "dist" };

function monorepo(root: object = { "package.json": { private: true, workspaces: ["packages/*"] } }) {
  const manifest = (name: string) => ({
    name,
    private: true,
    type: "module",
    exports: { ".": { types: "./dist/index.d.ts", default: "./dist/index.js" } },
  });
  return new Sandbox({
    "package.json": { private: true },
    "tsconfig.json": { files: [], references: [{ path: "packages/core" }, { path: "packages/web" }] },
    "packages/core/package.json": manifest("@shop/core"),
    "packages/core/tsconfig.json": { compilerOptions: BUILT, include: ["src"] },
    "packages/core/src/index.ts": FIND,
    "packages/web/package.json": manifest("@shop/web"),
    "packages/web/tsconfig.json": { compilerOptions: BUILT, include: ["src"], references: [{ path: "../core" }] },
    "packages/web/src/index.ts": `${caller("@shop/core")}export function again(): string | null {\n  return label ? find(2) : null;\n}\n`,
    ...root,
  }).link("node_modules/@shop/core", "../../packages/core");
}

describe("workspaces", () => {
  test.each([false, true])(
    "a sibling package is followed to its source (built: %s), and each package still builds",
    (isBuilt) => {
      const repo = monorepo();
      expect(isBuilt ? repo.tsc(["-b"]) : "").toBe("");
      expect(repo.migrate(["--write"]).outcomes).toEqual({ find: "converted", again: "converted" });
      expect(repo.read("packages/web/src/index.ts")).toContain(UPDATED);
      expect([
        repo.has("packages/core/src/option-result.ts"),
        repo.has("packages/web/src/option-result.ts"),
        repo.tsc(["-b"]),
      ]).toEqual([true, true, ""]);
    },
  );

  test.each([
    ["npm", { "package.json": { workspaces: ["packages/*"] }, "tsconfig.json": undefined }],
    ["yarn", { "package.json": { workspaces: { packages: ["packages/*"] } }, "tsconfig.json": undefined }],
    ["pnpm", { "pnpm-workspace.yaml": "packages:\n  # ours\n  - 'packages/*'\n", "tsconfig.json": undefined }],
  ])("from a sub-package of a %s workspace, only that package is converted and all callers are updated", (_, root) => {
    const repo = monorepo(root);
    expect(repo.migrate(["--write"], "packages/core").outcomes).toEqual({ find: "converted" });
    expect(repo.read("packages/web/src/index.ts")).toContain(UPDATED);
  });

  test("a solution without a workspace file is seen from one of its projects", () => {
    const repo = monorepo({});
    repo.migrate(["--write"], "packages/core");
    expect(repo.read("packages/web/src/index.ts")).toContain(UPDATED);
  });

  test("a sibling's build with no known source blocks that package", () => {
    const repo = monorepo().write({
      "packages/core/package.json": { name: "@shop/core", private: true, type: "module", types: "bundle/all.d.ts" },
      "packages/core/bundle/all.d.ts": "export declare function find(id: number): string | null;\n",
    });
    expect(repo.migrate().outcomes.find).toBe("unresolved-import");
  });

  test("a composite project that lists its files gets the runtime listed too", () => {
    const app = project({ "src/find.ts": FIND, "tsconfig.json": { compilerOptions: BUILT, files: ["src/find.ts"] } });
    app.migrate(["--write"]);
    expect([JSON.parse(app.read("tsconfig.json")).files, app.tsc(["-b"])]).toEqual([
      ["src/find.ts", "src/option-result.ts"],
      "",
    ]);
  });

  test("a file that no tsconfig lists is converted only if a listed one imports it", () => {
    const app = project({
      "src/use.ts": caller("../lib/find.js"),
      "lib/find.ts": FIND,
      "scripts/other.ts": FIND.replace("find", "other"),
    });
    expect(app.migrate().outcomes).toEqual({ find: "converted" });
    expect(app.unnull("check").stdout.match(/^\S+ nullable-return/gm)).toEqual(["lib/find.ts:1:17 nullable-return"]);
  });

  test("a file in two tsconfigs is edited once", () => {
    const app = project({ "src/find.ts": FIND, "tsconfig.other.json": { extends: "./tsconfig.json" } });
    app.migrate(["--write", "-p", "tsconfig.json", "-p", "tsconfig.other.json"]);
    expect([app.read("src/find.ts").match(/import/g)?.length, app.tsc()]).toEqual([1, ""]);
  });

  test("paths choose declarations, and callers elsewhere are updated; a later run takes up the bridges", () => {
    const app = project({
      "src/data/find.ts": FIND,
      "src/use.ts":
        'import { find } from "./data/find.js";\nexport function first(): string | null {\n  return find(1);\n}\n',
    });
    expect(app.migrate(["--write", "src/data"]).outcomes).toEqual({ find: "converted" });
    expect(app.read("src/use.ts")).toContain("return find(1).toNull();");
    app.migrate(["--write", "src/*.ts"]);
    expect(app.read("src/use.ts")).toContain("first(): Option<string> {\n  return find(1);");
  });

  test("the other way round, a wrapper from the earlier run goes", () => {
    const app = project({
      "src/find.ts": FIND,
      "src/use.ts":
        'import { find } from "./find.js";\nexport function first(): string | null {\n  return find(1);\n}\n',
    });
    app.migrate(["--write", "src/use.ts"]);
    app.migrate(["--write"]);
    expect([app.read("src/use.ts"), app.tsc()]).toEqual([expect.stringContaining("  return find(1);"), ""]);
  });

  test("with no tsconfig it uses defaults and says so", () => {
    const app = new Sandbox({ "find.ts": FIND, "use.ts": caller("./find") });
    expect(app.migrate(["--write"]).stderr).toContain("Found no tsconfig.json");
    expect(app.read("use.ts")).toContain(UPDATED);
    expect(app.read("find.ts")).toContain('from "./option-result";');
  });
});

describe("compiler options", () => {
  const withTypeScript5 = (files: object, compilerOptions: object) =>
    new Sandbox({ "package.json": { private: true }, "tsconfig.json": { compilerOptions }, ...files }).install(
      "typescript",
      "typescript-5",
    );

  test.each([
    [{ module: "nodenext", paths: { "~/*": ["./src/*"] } }, "~/find.js", "./option-result.js"],
    [{ module: "preserve", paths: { "~/*": ["./src/*"] } }, "~/find", "./option-result"],
    [{ module: "nodenext", allowImportingTsExtensions: true }, "./find.ts", "./option-result.ts"],
  ])("with %j the import is spelled as the project does", (options, from, runtime) => {
    const app = project({ "src/find.ts": FIND, "src/use.ts": caller(from) }, options);
    app.migrate(["--write"]);
    expect([app.read("src/find.ts"), app.read("src/use.ts"), app.tsc()]).toEqual([
      expect.stringContaining(`from "${runtime}";`),
      expect.stringContaining(UPDATED),
      "",
    ]);
  });

  test("baseUrl and node resolution work, and are verified", () => {
    const wrong =
      "export class A { size(): number | undefined { return undefined; } }\nclass B { size(): number { return 1; } }\nexport const a: A = new B();\n";
    const app = withTypeScript5(
      { "src/find.ts": FIND, "src/use.ts": caller("find"), "src/wrong.ts": wrong },
      { strict: true, baseUrl: "src", moduleResolution: "node", module: "commonjs", target: "es2019" },
    );
    expect(app.migrate(["--write"]).outcomes).toEqual({ find: "converted", "A.size": "type-error" });
    expect([app.read("src/use.ts"), app.tsc(["--noEmit"], "typescript-5")]).toEqual([
      expect.stringContaining(UPDATED),
      "",
    ]);
  });

  test("a TypeScript 5 project keeps its @types globals and its lax checks", () => {
    const source =
      "export function region() {\n  return SETTINGS.get('region');\n}\nexport function name() {\n  try {\n    return region().length;\n  } catch (error) {\n    console.log(error.message);\n  }\n}\n";
    const app = withTypeScript5(
      {
        "src/a.ts": source,
        "node_modules/@types/settings/index.d.ts": "declare const SETTINGS: Map<string, string>;\n",
      },
      { target: "es2019", module: "commonjs" },
    );
    const { outcomes, stderr } = app.migrate(["--write"]);
    expect([outcomes, stderr]).toEqual([
      { region: "converted", name: "converted" },
      expect.stringContaining("strictNullChecks off"),
    ]);
    expect([app.read("src/a.ts"), app.tsc(["--noEmit"], "typescript-5")]).toEqual([
      expect.stringContaining("const error: any ="),
      "",
    ]);
  });

  test("errors that were there before neither stop the run nor hide a new one", () => {
    const source = `${FIND}export const old: number = "wrong";\nexport class A { size(): number | undefined { return undefined; } }\nclass B { size(): number { return 1; } }\nexport const a: A = new B();\n`;
    const app = project({ "src/a.ts": source });
    expect(app.migrate(["--write"]).outcomes).toEqual({ find: "converted", "A.size": "type-error" });
    expect(app.tsc().match(/error TS/g)).toHaveLength(1);
  });

  test("a global script is not turned into a module", () => {
    expect(
      project(
        { "src/a.ts": FIND.replace("export ", "") },
        { module: "esnext", moduleResolution: "bundler", noUnusedLocals: false },
      ).migrate().outcomes,
    ).toEqual({ find: "global-script" });
  });
});

describe("callers outside every tsconfig", () => {
  test("tests, scripts and JavaScript are updated, and their own code is left alone", () => {
    const own =
      "export function helper(): string | null {\n  try {\n    return null;\n  } catch {\n    return null;\n  }\n}\n";
    const app = project({
      "src/find.ts": FIND,
      "test/find.test.ts": caller("../src/find.js") + own,
      "scripts/seed.mjs": 'import { find } from "../src/find.js";\nconsole.log(find(1));\n',
      "scripts/old.cjs": 'const { find: lookUp } = require("../src/find.js");\nconsole.log(lookUp(1));\n',
    });
    app.migrate(["--write"]);
    expect(app.read("test/find.test.ts")).toBe(caller("../src/find.js").replace('find(1) ?? "none"', UPDATED) + own);
    expect([app.read("scripts/seed.mjs"), app.read("scripts/old.cjs")]).toEqual([
      expect.stringContaining("find(1).toNull()"),
      expect.stringContaining("lookUp(1).toNull()"),
    ]);
  });

  const STORE = "export class Store {\n  load(): string | null {\n    return null;\n  }\n}\n";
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
    [
      "a Vue file",
      { "src/App.vue": '<script setup>\nimport { find } from "./find";\n</script>\n' },
      "find",
      "template-reference",
    ],
    ["a Svelte file", { "src/App.svelte": "<p>{store.load()}</p>\n" }, "Store.load", "template-reference"],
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
      "a stubbing spy",
      { "test/a.test.ts": spy('vi.spyOn(store, "load").mockReturnValue(null);') },
      "Store.load",
      "mocked",
    ],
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
      "a spy on a module",
      {
        "test/a.test.ts":
          'import * as lib from "../src/find.js";\ndeclare const vi: any;\nvi.spyOn(lib, "find").mockReturnValue(null);\n',
      },
      "find",
      "mocked",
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
  ])("%s: %s", (_, files, name, outcome) => {
    const app = project({ "src/find.ts": FIND, "src/store.ts": STORE, ...files });
    const { outcomes, stderr } = app.migrate();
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
    expect(app.migrate().outcomes).toEqual({ find: "converted" });
  });
});
