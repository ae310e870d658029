// What is found, left out or refused before any code is analysed.
import { describe, expect, test } from "vitest";
import { openWorkspace } from "../../dist/src/workspace/workspace.js";
import { FIND, OPTIONS, Sandbox, project } from "../support/sandbox.js";

const CALLER = 'import { find } from "core";\nexport const label = find(2) ?? "none";\n';
const UPDATED = 'find(2).unwrapOr("none")';

function packages(files: object) {
  return new Sandbox({
    "packages/core/package.json": { name: "core", private: true, type: "module", main: "src/index.ts" },
    "packages/core/tsconfig.json": { compilerOptions: OPTIONS },
    "packages/core/src/index.ts": FIND,
    "apps/web/package.json": { name: "web", private: true, type: "module" },
    "apps/web/tsconfig.json": { compilerOptions: OPTIONS },
    "apps/web/src/page.ts": CALLER,
    ...files,
  });
}

function opened(repo: Sandbox, cwd = "") {
  const selection = { cwd: repo.path(cwd), paths: [], projects: [], ignore: [], ignoreBase: repo.root };
  return openWorkspace(selection, () => {});
}

const NPM = { "package.json": { private: true, workspaces: ["packages/*", "apps/*"] } };

describe("the workspace", () => {
  test.each([
    ["a YAML flow list with braces", { "pnpm-workspace.yaml": 'packages: ["{apps,packages}/*"]\n' }],
    ["a YAML anchor", { "pnpm-workspace.yaml": "all: &all\n- apps/*\n- ./packages/**/\n'packages': *all\n" }],
    ["UTF-16 YAML", { "pnpm-workspace.yaml": Buffer.from("\ufeffpackages:\r\n  - '*/*'\r\n", "utf16le") }],
    ["Lerna beside npm", { "package.json": { workspaces: ["apps/*"] }, "lerna.json": { packages: ["packages/*"] } }],
    [
      "an Nx project outside npm's list",
      { "package.json": { workspaces: ["apps/*"] }, "nx.json": {}, "packages/core/project.json": {} },
    ],
    ["Deno", { "deno.jsonc": '// ours\n{ "workspace": { "members": ["./packages/core", "./apps/web",] } }' }],
    [
      "a workspace within a workspace",
      { "package.json": { workspaces: ["apps/*", "packages"] }, "packages/package.json": { workspaces: ["*"] } },
    ],
  ])("is found from %s", (_, files) => {
    const repo = packages(files);
    const { root, members } = opened(repo, "packages/core").layout;
    expect([root, members.flatMap(({ manifest }) => manifest.name ?? []).sort()]).toEqual([repo.root, ["core", "web"]]);
  });

  test.each([
    ["packages: [apps/*\n", /pnpm-workspace.yaml is not valid YAML: .* line 2/],
    ["packages: apps/*\n", /"packages" in .*pnpm-workspace.yaml must be a list/],
  ])("is refused where its file reads %j", async (text, cause) => {
    const repo = packages({ "pnpm-workspace.yaml": text });
    await expect(repo.migrate([], "packages/core")).rejects.toThrow(cause);
  });

  test("that does not list the package is named", async () => {
    const repo = packages({ "package.json": { workspaces: ["apps/*"] } });
    expect((await repo.migrate([], "packages/core")).stderr).toContain(`no member of the workspace in ${repo.root}`);
  });

  test.each([
    ["an import by name", {}],
    ["a relative import", { "apps/web/src/page.ts": CALLER.replace("core", "../../../packages/core/src/index.js") }],
    [
      "a dependency on its folder",
      { "apps/web/src/page.ts": "", "apps/web/package.json": { dependencies: { c: "file:../../packages/core" } } },
    ],
  ])("that nothing declares shows in %s", async (_, files) => {
    const { stderr } = await packages(files).commit().migrate([], "packages/core");
    expect(stderr).toMatch(/CALLERS MAY BE MISSED: \.\.\/\.\.\/apps\/web\/\S+ uses this code/);
  });

  test("that nothing declares can be given with --project", async () => {
    const repo = packages({}).commit();
    const { stderr } = await repo.migrate(["--write", "-p", ".", "-p", "../../apps/web", "src"], "packages/core");
    expect([stderr, repo.read("apps/web/src/page.ts")]).toEqual([
      expect.not.stringContaining("MISSED"),
      expect.stringContaining(UPDATED),
    ]);
  });

  test("is not suspected where a neighbour only has the same word", async () => {
    const repo = packages({ "apps/web/src/page.ts": 'import "./core";\nexport const mode = "core";\n' }).commit();
    expect((await repo.migrate([], "packages/core")).stderr).not.toContain("MISSED");
  });

  test("of Deno has its callers updated, by name and through an import map", async () => {
    const repo = new Sandbox({
      "deno.json": { workspace: ["./core", "./web"], imports: { "~/": "./core/" } },
      "core/deno.json": { name: "@shop/core", exports: "./mod.ts", publish: false },
      "core/mod.ts": FIND,
      "web/deno.json": {},
      "web/a.ts": CALLER.replace("core", "jsr:@shop/core@1"),
      "web/b.ts": CALLER.replace("core", "~/mod.ts"),
    });
    await repo.migrate(["--write"], "core");
    expect([repo.read("web/a.ts"), repo.read("web/b.ts")]).toEqual(Array(2).fill(expect.stringContaining(UPDATED)));
  });
});

describe("a sibling's tsconfig", () => {
  const OWN = 'export function own(): string | null {\n  return null;\n}\nexport const shown = own() ?? "";\n';

  test.each([
    ["extends", { extends: "./.svelte-kit/tsconfig.json" }],
    ["refers to", { compilerOptions: OPTIONS, references: [{ path: "./.nuxt/tsconfig.app.json" }] }],
  ])("that %s a file yet to be generated ends only a run on that sibling", async (_, config) => {
    const repo = packages({ ...NPM, "apps/web/tsconfig.json": config, "apps/web/src/own.ts": OWN });
    await expect(repo.migrate([], "apps/web")).rejects.toThrow(/exited with 2.*generates it/s);
    await expect(repo.migrate(["apps/web"])).rejects.toThrow(/exited with 2.*generates it/s);
    const { outcomes, stderr } = await repo.migrate(["--write"]);
    expect([outcomes, stderr]).toEqual([{ find: "converted" }, expect.stringContaining("searched for callers")]);
    expect(repo.read("apps/web/src/page.ts")).toContain(UPDATED);
  });

  test("that cannot be read leaves its part of the baseline as it is", async () => {
    const repo = packages({ ...NPM, "apps/web/src/own.ts": OWN });
    await repo.unnull("check", "--update-baseline");
    repo.write({ "apps/web/tsconfig.json": { extends: "./.svelte-kit/tsconfig.json" } });
    expect((await repo.unnull("check", "--update-baseline")).status).toBe(0);
    expect(repo.read("unnull-baseline.json")).toContain("own.ts");
  });

  test("that is malformed ends a run that includes it, and no other", async () => {
    const repo = packages({ ...NPM, "apps/web/tsconfig.json": "{" });
    await expect(repo.migrate()).rejects.toThrow(/apps\/web\/tsconfig.json:1/);
    expect((await repo.migrate(["packages/core"])).outcomes).toEqual({ find: "converted" });
  });

  test("with another jsx setting is checked apart", async () => {
    const config = (more) => ({ compilerOptions: { ...OPTIONS, module: "preserve", outFile: "all.js", ...more } });
    const repo = packages({
      ...NPM,
      "packages/core/tsconfig.json": config({ jsx: "react-jsx", importHelpers: true }),
      "packages/core/src/title.tsx":
        'import { find } from ".";\nexport const Title = () => <b>{find(2) ?? "none"}</b>;\n',
      "apps/web/tsconfig.json": config({ jsx: "preserve" }),
      ...Object.fromEntries(["a", "b"].map((name) => [`apps/web/src/${name}.ts`, 'export * from "core/src/title";\n'])),
    });
    expect((await repo.migrate()).outcomes).toEqual({ find: "converted" });
  });
});

describe("the project's own compiler", () => {
  test.each([
    [{ "node_modules/typescript/package.json": { version: "5.3.3" } }, "^5.8.0", [5, 3]],
    [{}, "~4.9.5", [4, 9]],
    [{}, "npm:@typescript/typescript6@^6.0.0", [6, 0]],
    [{ "pnpm-workspace.yaml": "catalog:\n  typescript: ^5.6.2\n" }, "catalog:", [5, 6]],
    [{}, "latest", [undefined, undefined]],
  ])("with %j and the range %s is %j", (files, typescript, version) => {
    const app = project({ "package.json": { devDependencies: { typescript } }, ...files });
    const { compiler } = opened(app).layout.chosen[0];
    expect([compiler?.major, compiler?.minor]).toEqual(version);
  });

  test("supplies the standard library", async () => {
    const source = "export function text(element: Element) {\n  return element.textContent;\n}\n";
    const app = project({ "src/a.ts": source }, { lib: ["es2022", "dom"] });
    const { status, stdout } = await app.install("typescript", "typescript-5").unnull("check");
    expect([status, stdout]).toEqual([1, expect.stringContaining("nullable-return")]);
  });

  test("may know newer values, in an extended tsconfig too", async () => {
    const app = project({
      "src/a.ts": FIND,
      "base.json": { compilerOptions: { target: "ES2031", lib: ["es2031", "esnext.novelty"], strict: true } },
      "tsconfig.json": { extends: "./base.json", compilerOptions: { module: "node28", types: [] } },
    });
    expect((await app.migrate()).outcomes).toEqual({ find: "converted" });
  });
});

describe("another repository", () => {
  function withSubmodule(files: object) {
    const app = project({ "src/a.ts": FIND, ...files });
    app.git("init", "src/vendor");
    return app;
  }

  test("is never edited, as the declaring or as the calling side", async () => {
    const app = withSubmodule({
      "src/vendor/lib.ts": FIND.replaceAll("find", "theirs"),
      "src/vendor/use.ts": CALLER.replace("core", "../a.js"),
      "src/b.ts": FIND.replaceAll("find", "ours"),
    });
    const { outcomes, files } = await app.migrate();
    expect(outcomes).toEqual({ find: "other-repository", theirs: "other-repository", ours: "converted" });
    expect(files.map(({ file }) => file)).toEqual(["src/b.ts", "src/option-result.ts"]);
  });

  test("is migrated with the rest where it is a package in a folder that is no repository", async () => {
    const repo = packages(NPM);
    for (const name of ["packages/core", "apps/web"]) repo.git("init", name);
    expect((await repo.migrate()).outcomes).toEqual({ find: "converted" });
  });

  test("is the workspace around it, for a run inside a submodule", async () => {
    const repo = packages(NPM);
    repo.git("init", ".");
    repo.git("init", "packages/core");
    expect((await repo.migrate([], "packages/core")).outcomes).toEqual({ find: "other-repository" });
  });
});

describe("a bundle of the package's own", () => {
  const SOURCE = `class Scanner {
  word(text: string): string | undefined {
    return /^\\w+/.exec(text)?.[0];
  }
}
export const first = (text: string) => new Scanner().word(text) ?? "";
${FIND}`;
  const BUNDLE =
    'var s=class{word(e){return/^\\w+/.exec(e)?.[0]}},f=e=>new s().word(e)??"",g=e=>e?"found":null;export{f as first,g as find};';

  test.each([
    ["in an ignored folder", "lib/all.js", "lib", {}],
    ["that the tsconfig lists", "src/all.min.js", "*.min.js", { allowJs: true }],
    ["that is committed", "dist/all.js", "", {}],
  ])("%s blocks only what is imported from it", async (_, bundle, ignored, options) => {
    const files = {
      ".gitignore": ignored,
      "src/a.ts": SOURCE,
      [bundle]: BUNDLE,
      "test/a.test.js": `import { find, first } from "../${bundle}";\nconsole.log(first("a b"), find(0) === null);\n`,
    };
    expect((await project(files, options).commit().migrate()).outcomes).toEqual({
      "Scanner.word": "converted",
      find: "unresolved-import",
    });
  });

  test("is not the folder of scripts that build it", async () => {
    const app = project({ "src/a.ts": FIND, "build/pages.js": CALLER.replace("core", "../src/a.js") });
    await app.migrate(["--write"]);
    expect(app.read("build/pages.js")).toContain(UPDATED);
  });
});

test("Plug'n'Play is named, and its map is not taken for source", async () => {
  const app = project({ "src/a.ts": FIND, ".pnp.cjs": "state.find(1);\n" });
  expect(await app.migrate()).toMatchObject({
    outcomes: { find: "converted" },
    stderr: expect.stringContaining("Plug'n'Play is not supported"),
  });
  await expect(app.migrate(["--target", "neverthrow"])).rejects.toThrow(/neverthrow cannot be read.*nodeLinker/);
});

test("a target that the project's resolution cannot reach is refused or warned of, with the cause", async () => {
  const app = project({ "src/a.ts": FIND }, { module: "esnext", moduleResolution: "node10" });
  app.install("effect").install("true-myth");
  await expect(app.migrate(["--target", "effect"])).rejects.toThrow(/effect does not resolve under.*moduleResolution/);
  expect((await app.migrate(["--target", "true-myth"])).stderr).toContain("true-myth/result does not resolve");
});

test("unnull.config.json may have comments and trailing commas, and an error in it has a place", async () => {
  const app = project({ "src/a.ts": FIND, "unnull.config.json": '{\n  // not yet\n  "only": ["tuple",],\n}\n' });
  expect((await app.migrate()).outcomes).toEqual({});
  app.write({ "unnull.config.json": '{\n  "all": true\n  "only": []\n}\n' });
  await expect(app.migrate()).rejects.toThrow("comma expected at line 3, column 3");
});

test("a template's broken package.json ends no run", async () => {
  const app = project({ "src/a.ts": FIND, "templates/package.json": "{ {{name}} }", "templates/a.ts": "export {};" });
  expect((await app.migrate()).outcomes).toEqual({ find: "converted" });
});

test("a glob in an unknown code page is refused", async () => {
  const config = Buffer.from('{ "ignore": ["src/caf\xe9"] }', "latin1");
  await expect(project({ "src/a.ts": FIND, "unnull.config.json": config }).migrate()).rejects.toThrow("not UTF-8");
});
