// Repositories as people lay them out and configure them.
import { describe, expect, test } from "vitest";
import { FIND, OPTIONS, Sandbox, project } from "../support/sandbox.js";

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
    "packages/web/src/index.ts": `${caller("@shop/core")}export function again(): string | null {\n  return label ? find(2) : null;\n}\nexport const twice = again() ?? "none";\n`,
    ...root,
  }).link("node_modules/@shop/core", "../../packages/core");
}

describe("workspaces", () => {
  test.each([false, true])(
    "a sibling package is followed to its source (built: %s), and each package still builds",
    async (isBuilt) => {
      const repo = monorepo();
      expect(isBuilt ? repo.tsc(["-b"]) : "").toBe("");
      expect((await repo.migrate(["--write"])).outcomes).toEqual({ find: "converted", again: "converted" });
      expect(repo.read("packages/web/src/index.ts")).toContain(UPDATED);
      expect([
        repo.has("packages/core/src/option-result.ts"),
        repo.has("packages/web/src/option-result.ts"),
        repo.tsc(["-b"]),
      ]).toEqual([true, true, ""]);
    },
  );

  test.each([
    ["npm", { "package.json": { private: true, workspaces: ["packages/*"] }, "tsconfig.json": undefined }],
    [
      "yarn",
      { "package.json": { private: true, workspaces: { packages: ["packages/*"] } }, "tsconfig.json": undefined },
    ],
    ["pnpm", { "pnpm-workspace.yaml": "packages:\n  # ours\n  - 'packages/*'\n", "tsconfig.json": undefined }],
  ])(
    "from a sub-package of a %s workspace, only that package is converted and all callers are updated",
    async (_, root) => {
      const repo = monorepo(root);
      expect((await repo.migrate(["--write"], "packages/core")).outcomes).toEqual({ find: "converted" });
      expect(repo.read("packages/web/src/index.ts")).toContain(UPDATED);
    },
  );

  test("a solution without a workspace file is seen from one of its projects", async () => {
    const repo = monorepo({});
    await repo.migrate(["--write"], "packages/core");
    expect(repo.read("packages/web/src/index.ts")).toContain(UPDATED);
  });

  test("a sibling's build with no known source blocks that package", async () => {
    const repo = monorepo().write({
      "packages/core/package.json": { name: "@shop/core", private: true, type: "module", types: "bundle/all.d.ts" },
      "packages/core/bundle/all.d.ts": "export declare function find(id: number): string | null;\n",
    });
    expect((await repo.migrate()).outcomes.find).toBe("unresolved-import");
  });

  test("a file that no tsconfig lists is converted only if a listed one imports it", async () => {
    const app = project({
      "src/use.ts": caller("../lib/find.js"),
      "lib/find.ts": FIND,
      "scripts/other.ts": FIND.replaceAll("find", "other"),
    });
    expect((await app.migrate()).outcomes).toEqual({ find: "converted" });
    expect((await app.unnull("check")).stdout.match(/^\S+ nullable-return/gm)).toEqual([
      "lib/find.ts:1:17 nullable-return",
    ]);
  });

  test("a sibling package without a tsconfig is converted only by a run that starts above it", async () => {
    const repo = new Sandbox({
      "package.json": { private: true, workspaces: ["app", "lib"] },
      "app/package.json": { name: "app", private: true, type: "module" },
      "app/tsconfig.json": { compilerOptions: OPTIONS },
      "app/use.ts": caller("../lib/find.js"),
      "lib/package.json": { name: "lib", private: true, type: "module" },
      "lib/find.ts": FIND,
    });
    expect((await repo.migrate([], "app")).outcomes).toEqual({});
    expect((await repo.migrate(["-p", "app"])).outcomes).toEqual({});
    expect((await repo.migrate()).outcomes).toEqual({ find: "converted" });
  });

  test("a function that a file outside the workspace calls stays", async () => {
    const repo = new Sandbox({
      "app/package.json": { private: true, type: "module" },
      "app/tsconfig.json": { compilerOptions: OPTIONS, include: [".", "../outside"] },
      "app/find.ts": FIND,
      "outside/use.ts": caller("../app/find.js"),
    });
    expect((await repo.migrate([], "app")).outcomes).toEqual({ find: "outside-workspace" });
  });

  test("a file in two tsconfigs is edited once", async () => {
    const app = project({ "src/find.ts": FIND, "tsconfig.other.json": { extends: "./tsconfig.json" } });
    await app.migrate(["--write", "-p", "tsconfig.json", "-p", "tsconfig.other.json"]);
    expect([app.read("src/find.ts").match(/import/g)?.length, app.tsc()]).toEqual([1, ""]);
  });

  test("paths choose declarations, and callers elsewhere are updated; a later run takes up the bridges", async () => {
    const app = project({
      "src/data/find.ts": FIND,
      "src/use.ts":
        'import { find } from "./data/find.js";\nexport function first(): string | null {\n  return find(1);\n}\nexport const shown = first() ?? "none";\n',
    });
    expect((await app.migrate(["--write", "--all", "src/data"])).outcomes).toEqual({ find: "converted" });
    expect(app.read("src/use.ts")).toContain("return find(1).toNull();");
    await app.migrate(["--write", "src/*.ts"]);
    expect(app.read("src/use.ts")).toContain("first(): Option<string> {\n  return find(1);");
  });

  test("the other way round, a wrapper from the earlier run goes", async () => {
    const app = project({
      "src/find.ts": FIND,
      "src/use.ts":
        'import { find } from "./find.js";\nexport function first(): string | null {\n  return find(1);\n}\nexport const shown = first() ?? "none";\n',
    });
    await app.migrate(["--write", "src/use.ts"]);
    await app.migrate(["--write"]);
    expect([app.read("src/use.ts"), app.tsc()]).toEqual([expect.stringContaining("  return find(1);"), ""]);
  });

  test("with no tsconfig it uses defaults and says so", async () => {
    const app = new Sandbox({ "find.ts": FIND, "use.ts": caller("./find") });
    expect((await app.migrate(["--write"])).stderr).toContain("Found no tsconfig.json");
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

  test("baseUrl and node resolution work, and are verified", async () => {
    const wrong =
      "export class A { size(): number | undefined { return undefined; } }\nclass B { size(): number { return 1; } }\nexport const a: A = new B();\nexport const size = a.size() ?? 0;\n";
    const app = withTypeScript5(
      { "src/find.ts": FIND, "src/use.ts": caller("find"), "src/wrong.ts": wrong },
      { strict: true, baseUrl: "src", moduleResolution: "node", module: "commonjs", target: "es2019" },
    );
    expect((await app.migrate(["--write"])).outcomes).toEqual({ find: "converted", "A.size": "type-error" });
    expect([app.read("src/use.ts"), app.tsc(["--noEmit"], "typescript-5")]).toEqual([
      expect.stringContaining(UPDATED),
      "",
    ]);
  });

  test("a TypeScript 5 project keeps its @types globals and its lax checks", async () => {
    const source =
      "export function region() {\n  return SETTINGS.get('region');\n}\nexport function name() {\n  try {\n    return region().length;\n  } catch (error) {\n    console.log(error.message);\n  }\n}\n";
    const app = withTypeScript5(
      {
        "src/a.ts": source,
        "node_modules/@types/settings/index.d.ts": "declare const SETTINGS: Map<string, string>;\n",
      },
      { target: "es2019", module: "commonjs" },
    );
    const { outcomes, stderr } = await app.migrate(["--write", "--all"]);
    expect([outcomes, stderr]).toEqual([
      { region: "converted", name: "converted" },
      expect.stringContaining("strictNullChecks off"),
    ]);
    expect([app.read("src/a.ts"), app.tsc(["--noEmit"], "typescript-5")]).toEqual([
      expect.stringContaining("const error: any ="),
      "",
    ]);
  });

  test("errors that were there before neither stop the run nor hide a new one", async () => {
    const source = `${FIND}export const old: number = "wrong";\nexport class A { size(): number | undefined { return undefined; } }\nclass B { size(): number { return 1; } }\nexport const a: A = new B();\nexport const size = a.size() ?? 0;\n`;
    const app = project({ "src/a.ts": source });
    expect((await app.migrate(["--write"])).outcomes).toEqual({ find: "converted", "A.size": "type-error" });
    expect(app.tsc().match(/error TS/g)).toHaveLength(1);
  });

  test("a global script is not turned into a module", async () => {
    expect(
      (
        await project(
          { "src/a.ts": FIND.replaceAll("export ", "") },
          { module: "esnext", moduleResolution: "bundler", noUnusedLocals: false },
        ).migrate()
      ).outcomes,
    ).toEqual({ find: "global-script" });
  });
});
