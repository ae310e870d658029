// A run on one package reads only what can reach it. Leaving out too much would mean a missed caller.
import { describe, expect, test } from "vitest";
import { Reach } from "../../dist/src/workspace/reach/reach.js";
import { openWorkspace } from "../../dist/src/workspace/workspace.js";
import { FIND, OPTIONS, Sandbox } from "../support/sandbox.js";

const options = (more = {}) => ({ compilerOptions: { ...OPTIONS, module: "preserve", ...more } });
const manifest = (name: string, more = {}) => ({ name, private: true, type: "module", main: "src/index.ts", ...more });
const importing = (name: string) => `import * as it from "${name}";\nexport { it };\n`;

function shop(files: object = {}) {
  const members = ["core", "web", "admin", "util"].flatMap((name) => [
    [`packages/${name}/package.json`, manifest(`@shop/${name}`)],
    [`packages/${name}/tsconfig.json`, { extends: "../../tsconfig.base.json" }],
    [`packages/${name}/src/index.ts`, name === "core" ? FIND : "export {};\n"],
  ]);
  return new Sandbox({
    "package.json": { private: true, workspaces: ["packages/*"], devDependencies: { "@shop/core": "*" } },
    "tsconfig.base.json": options(),
    ...Object.fromEntries(members),
    ...files,
  });
}

/** The packages, besides core, that a run on core reads. */
function readWithCore(repo: Sandbox, { cwd = "packages/core", paths = [] as string[] } = {}) {
  const selection = { cwd: repo.path(cwd), paths, projects: [], ignore: [], ignoreBase: repo.root };
  const { projects, looseFiles, templateFiles } = new Reach(openWorkspace(selection, () => {})).layoutFor([]);
  const files = [...projects.flatMap(({ fileNames }) => fileNames), ...looseFiles, ...templateFiles];
  const names = files.flatMap((file) => /packages\/(\w+)/.exec(file)?.[1] ?? []);
  return [...new Set(names)].filter((name) => name !== "core").sort();
}

describe("a package is read when it leads to the code", () => {
  const WEB = "packages/web/src/index.ts";
  test.each([
    ["by name, undeclared", { [WEB]: importing("@shop/core/deep/file") }],
    ["by its manifest", { "packages/web/package.json": manifest("web", { dependencies: { "@shop/core": "*" } }) }],
    [
      "by a renamed dependency",
      { "packages/web/package.json": manifest("web", { dependencies: { base: "workspace:@shop/core@*" } }) },
    ],
    ["by a relative import", { [WEB]: importing("../../core/src/index.js") }],
    ["by a build that is not there", { [WEB]: importing("../../core/dist/index.js") }],
    ["by require", { "packages/web/run.cjs": 'const { find } = require("../core");\n' }],
    [
      "by paths",
      { "tsconfig.base.json": options({ paths: { "~c": ["./packages/core/src"] } }), [WEB]: importing("~c") },
    ],
    ["by baseUrl", { "packages/web/tsconfig.json": options({ baseUrl: ".." }), [WEB]: importing("core/src") }],
    ["by a template", { "packages/web/App.vue": '<script setup>\nimport { find } from "@shop/core"\n</script>\n' }],
    ["by a glob", { [WEB]: 'export const all = import.meta.glob("../../*/src/index.ts");\n' }],
    ["by a name that is completed", { [WEB]: "export const load = (name) => import(`@shop/co${name}`);\n" }],
    ["by a computed import", { [WEB]: "export const load = (name) => import(name);\n" }],
    ["by a mock", { "packages/web/a.test.ts": 'vi.mock("@shop/core");\n' }],
    ["by a joined path", { "packages/web/vite.config.js": 'export const at = join(here, "..", "core", "src");\n' }],
    [
      "by an alias in the root's settings",
      { ".babelrc": { alias: { "@base": "./packages/core/src" } }, [WEB]: importing("@base/index") },
    ],
    [
      "by a generated declaration",
      { "packages/web/.nuxt/imports.d.ts": 'declare const find: typeof import("../../core/src")["find"];\n' },
    ],
    [
      "by a generated module",
      { "packages/web/.nuxt/all.ts": 'export * from "@shop/core";\n', [WEB]: importing("../.nuxt/all") },
    ],
    [
      "by shared globals",
      {
        "packages/core/globals.d.ts": 'declare const find: typeof import("./src")["find"];\n',
        "packages/web/tsconfig.json": { ...options(), include: ["src", "../core/globals.d.ts"] },
      },
    ],
    ["through the root's code", { "shared/all.ts": importing("@shop/core"), [WEB]: importing("../../../shared/all") }],
  ])("%s", (_, files) => {
    expect(readWithCore(shop(files)).includes("web")).toBe(true);
  });

  test("through a linked folder", () => {
    const repo = shop({ [WEB]: importing("./base/index") }).link("packages/web/src/base", "../../core/src");
    expect(readWithCore(repo)).toEqual(["web"]);
  });

  test("through another package, and what it needs is read with it", () => {
    const files = { [WEB]: importing("@shop/core"), "packages/admin/src/index.ts": importing("@shop/web") };
    expect(readWithCore(shop(files))).toEqual(["admin", "web"]);
    expect(readWithCore(shop({ ...files, "packages/admin/src/b.ts": importing("@shop/util") }))).toEqual([
      "admin",
      "util",
      "web",
    ]);
  });
});

describe("a package is left out when it only", () => {
  test.each([
    ["is there", {}],
    ["imports what is not installed", { "packages/web/src/index.ts": importing("left-pad") }],
    [
      "shares settings that name every package",
      {
        "vitest.config.ts": 'export default { test: { projects: ["packages/*"] } };\n',
        "tsconfig.base.json": options({ paths: { "@shop/*": ["./packages/*/src"] } }),
        "packages/web/vitest.config.ts": importing("../../vitest.config"),
      },
    ],
    [
      "has prose that reads like an import",
      { "packages/web/src/index.ts": "// Counts from 'a' to 'z'.\nexport {};\n" },
    ],
    [
      "writes its reports to the root, where a script uses the code",
      {
        "tools/seed.ts": importing("@shop/core"),
        "packages/web/jest.config.js": 'exports.to = "../../coverage/web";\n',
      },
    ],
    ["is listed by the root's tsconfig", { "tsconfig.json": options() }],
  ])("%s", (_, files) => {
    expect(readWithCore(shop(files))).toEqual([]);
    expect(readWithCore(shop(files), { cwd: "", paths: ["packages/core"] })).toEqual([]);
  });

  test("needs the same package", () => {
    const files = { "packages/core/src/b.ts": importing("@shop/util"), "packages/web/b.ts": importing("@shop/util") };
    expect(readWithCore(shop(files))).toEqual(["util"]);
  });
});

test("a contract in a needed package brings in everything that uses that package", async () => {
  const repo = shop({
    "packages/util/src/index.ts": "export interface Store {\n  get(key: string): string | null;\n}\n",
    "packages/core/src/index.ts": `import type { Store } from "@shop/util";
export class Memory implements Store {
  get(key: string): string | null {
    return key ? key : null;
  }
}
export const theme = new Memory().get("theme") ?? "light";
`,
    "packages/web/src/index.ts": `import type { Store } from "@shop/util";
export const isSignedIn = (store: Store) => (store.get("user") ? "yes" : "no");
export const language = (store: Store) => store.get("language") ?? "en";
`,
  });
  expect((await repo.migrate(["--write", "--all"], "packages/core")).outcomes).toEqual({ "Memory.get": "converted" });
  expect(repo.read("packages/web/src/index.ts")).toContain('store.get("language").unwrapOr("en")');
});

test("a package that is left out is not parsed, and one that has a caller is updated", async () => {
  const repo = shop({
    "packages/admin/src/index.ts": "export const broken = find(;\n",
    "packages/web/src/index.ts": 'import { find } from "@shop/core";\nexport const label = find(2) ?? "none";\n',
  });
  expect(await repo.migrate(["--write"], "packages/core")).toMatchObject({
    outcomes: { find: "converted" },
    stderr: expect.not.stringContaining("syntax error"),
  });
  expect(repo.read("packages/web/src/index.ts")).toContain('find(2).unwrapOr("none")');
});
