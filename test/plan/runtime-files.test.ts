import { execFileSync } from "node:child_process";
import fs from "node:fs";
import { format } from "prettier";
import { describe, expect, test } from "vitest";
import { copyOf } from "../../src/plan/runtime/copies.js";
import { parseRuntime } from "../../src/plan/runtime/fingerprint.js";
import { PARTS, runtimeText } from "../../src/plan/runtime/text.js";
import { copiesIn, workspaceWith } from "../support/packages.js";
import { FIND, OPTIONS, REPO, Sandbox, project } from "../support/sandbox.js";

const PARSE =
  "export function parse(text: string) {\n  try {\n    return JSON.parse(text) as number;\n  } catch {\n    return 0;\n  }\n}\n";
const COMPARED = `${FIND}export const isFound = find(2) === "found";\n`;
const BUILT = { noEmit: false, outDir: "dist" };

test("a runtime file that the user has edited is used and never overwritten", async () => {
  const app = project({ "src/a.ts": FIND });
  await app.migrate(["--write", "--runtime", "src/lib/fp.ts"]);
  const edited = `${app.read("src/lib/fp.ts")}export const mine = 1;\n`;
  await app.write({ "src/lib/fp.ts": edited, "src/b.ts": FIND.replaceAll("find", "other") }).migrate(["--write"]);
  expect([app.read("src/lib/fp.ts"), app.read("src/b.ts"), app.has("src/option-result.ts")]).toEqual([
    edited,
    expect.stringContaining('"./lib/fp.js"'),
    false,
  ]);
});

test("no runtime is written when nothing uses it", async () => {
  expect((await project({ "src/a.ts": "export const one = 1;\n" }).migrate(["--write"])).files).toEqual([]);
});

test("a copy stays out of the folders that tools scan, and within what the build reads", async () => {
  const packages = {
    next: { files: { "pages/api/user.ts": FIND.replace("export function", "function") } },
    expo: {
      files: { "app/(tabs)/find.ts": FIND.replace("export function", "function") },
      manifest: { dependencies: { "expo-router": "*" } },
    },
    remix: { files: { "app/routes/find.ts": FIND.replace("export function", "function") } },
    functions: { files: { "api/find.ts": FIND }, options: { ...BUILT, rootDir: "api" } },
    plain: { files: { "source/users/find.ts": FIND, "source/main.ts": "export {};\n" } },
  };
  const sandbox = workspaceWith(packages);
  await sandbox.migrate(["--write"]);
  expect(copiesIn(sandbox, Object.keys(packages))).toEqual([
    "next/option-result.ts",
    "expo/option-result.ts",
    "remix/app/option-result.ts",
    "functions/api/_option-result.ts",
    "plain/source/option-result.ts",
  ]);
});

test("a routes folder that --runtime names gets a warning", async () => {
  const { stderr } = await project({ "src/a.ts": FIND }).migrate(["--runtime", "src/pages/fp.ts"]);
  expect(stderr).toContain("src/pages/fp.ts is in a routes folder");
});

test("a copy in Convex's folder has a name that Convex accepts", async () => {
  const manifest = { dependencies: { convex: "*" } };
  const packages = {
    usual: { files: { "convex/find.ts": FIND }, manifest },
    moved: { files: { "convex.json": { functions: "backend/" }, "backend/find.ts": FIND }, manifest },
    other: { files: { "convex/find.ts": FIND } },
  };
  const sandbox = workspaceWith(packages);
  await expect(sandbox.migrate(["--runtime", "usual/convex/a-b.ts"])).rejects.toThrow(/would refuse that name/);
  await sandbox.migrate(["--write"]);
  expect(copiesIn(sandbox, Object.keys(packages))).toEqual([
    "usual/convex/optionResult.ts",
    "moved/backend/optionResult.ts",
    "other/convex/option-result.ts",
  ]);
});

test("every composite project that imports a copy lists it", async () => {
  const compilerOptions = { ...OPTIONS, noEmit: false, composite: true, emitDeclarationOnly: true };
  const config = (name: string, lists: string) =>
    `{\n  "compilerOptions": ${JSON.stringify({ ...compilerOptions, outDir: `out/${name}` })},\n  ${lists}\n}\n`;
  const lists = {
    files: '"files": [\n    "src/files/a.ts" // the entry\n  ]',
    ending: '"include": ["src/**/*.tsx"]',
    excluded: '"include": ["src/excluded"],\n  "exclude": ["src/*.ts"]',
    inherited: '"extends": "./base.json"',
  };
  const app = project({
    "tsconfig.json": { files: [], references: Object.keys(lists).map((name) => ({ path: `tsconfig.${name}.json` })) },
    ...Object.fromEntries(Object.entries(lists).map(([name, text]) => [`tsconfig.${name}.json`, config(name, text)])),
    "base.json": { files: ["src/inherited/a.ts"] },
    "src/files/a.ts": FIND,
    "src/ending/a.tsx": FIND,
    "src/excluded/a.ts": FIND,
    "src/inherited/a.ts": FIND,
  });
  await app.migrate(["--write"]);
  expect(Object.keys(lists).map((name) => app.read(`tsconfig.${name}.json`))).toEqual([
    config("files", '"files": [\n    "src/files/a.ts", // the entry\n    "src/option-result.ts"\n  ]'),
    config("ending", '"include": ["src/**/*.tsx", "src/option-result.ts"]'),
    config("excluded", `${lists.excluded},\n  "files": ["src/option-result.ts"]`),
    config("inherited", `${lists.inherited},\n  "files": ["src/inherited/a.ts", "src/option-result.ts"]`),
  ]);
  expect(app.tsc(["-b"])).toBe("");
});

describe("without the ES2015 library", () => {
  test("the run is refused with the cause", async () => {
    const app = new Sandbox({
      "package.json": { private: true },
      "tsconfig.json": { compilerOptions: { strict: true, types: [] } },
      "src/a.ts": FIND,
    }).install("typescript", "typescript-5");
    expect(await app.unnull("migrate")).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/needs the ES2015 library, and its target is ES5.*Set "lib"/),
    });
  });

  test("one project of several is left alone, unless a file of its own brings the library in", async () => {
    const sandbox = workspaceWith({
      old: { files: { "src/a.ts": FIND.replaceAll("find", "old") }, options: { lib: ["es5"] } },
      helped: {
        files: { "src/a.ts": FIND, "src/env.d.ts": '/// <reference lib="es2015" />\n' },
        options: { lib: ["es5"] },
      },
    });
    expect(await sandbox.migrate()).toMatchObject({
      outcomes: { old: "no-runtime", find: "converted" },
      stderr: expect.stringMatching(/old\/tsconfig.json.*its "lib" does not have it/),
    });
  });
});

describe("--runtime in a package that others depend on", () => {
  const user = (dependencies: object, options = {}) => ({
    files: { "src/a.ts": FIND },
    manifest: { dependencies },
    options,
  });
  const CORE = { "@shop/core": "*" };
  const FLAGS = ["--write", "--runtime", "core/src/fp/runtime.ts"];
  const importIn = (sandbox: Sandbox, file: string) => /from "(.*)"/.exec(sandbox.read(file))?.[1];

  test("is shared through a build that does not have it yet, by later runs too", async () => {
    const sandbox = workspaceWith({
      core: {
        files: { "src/index.ts": "export {};\n" },
        options: { ...BUILT, rootDir: "src", declaration: true },
        manifest: { exports: { "./*": { types: "./dist/*.d.ts", default: "./dist/*.js" } } },
      },
      web: user(CORE),
      required: {
        ...user(CORE, { module: "nodenext", verbatimModuleSyntax: false }),
        manifest: { dependencies: CORE, type: "commonjs" },
      },
      stranger: user({}),
    });
    await sandbox.migrate(FLAGS);
    await sandbox.write({ "web/src/b.ts": PARSE }).migrate(["--write"]);
    expect([
      copiesIn(sandbox, ["core", "web", "required", "stranger"]),
      ["web/src/a.ts", "web/src/b.ts"].map((file) => importIn(sandbox, file)),
      sandbox.tsc(["-p", "core"]) + sandbox.tsc(["-p", "web"]),
    ]).toEqual([
      ["core/src/fp/runtime.ts", "required/src/fp/runtime.ts", "stranger/src/fp/runtime.ts"],
      ["@shop/core/fp/runtime", "@shop/core/fp/runtime"],
      "",
    ]);
  });

  test.each([
    [{ main: "src/index.ts" }, "@shop/core/src/fp/runtime"],
    [{ exports: { "./option": "./src/fp/runtime.ts" } }, "@shop/core/option"],
    [{ exports: { "./*": "./src/*.ts", "./fp/*": null } }, "./fp/runtime"],
  ])("with %j is imported as %s", async (manifest, name) => {
    const sandbox = workspaceWith({ core: { files: { "src/index.ts": "export {};\n" }, manifest }, web: user(CORE) });
    const { stderr } = await sandbox.migrate(FLAGS);
    expect([importIn(sandbox, "web/src/a.ts"), stderr.includes("not shared with @shop/web")]).toEqual([
      name,
      name.startsWith("."),
    ]);
  });
});

test("a copy takes the project's style, and does not count as edited for that", async () => {
  const styled = (FIND + PARSE)
    .replaceAll('"', "'")
    .replaceAll(";", "")
    .replaceAll("  ", "\t")
    .replaceAll("\n", "\r\n");
  const app = project({ "src/a.ts": styled });
  await app.migrate(["--write"]);
  const text = app.read("src/option-result.ts");
  const code = text.replace(/\/\/.*|\/\*[^]*?\*\//g, "");
  expect([/"|;\r|^ {2}|[^\r]\n/m.exec(code)?.[0], copyOf(parseRuntime(text)).state, app.tsc()]).toEqual([
    undefined,
    "current",
    "",
  ]);
});

test.each([[[]], [["Result"]], [["contains", "isSomeAnd"]], [PARTS]])(
  "a copy of the second release with %j is upgraded, unless it is edited",
  async (parts: readonly string[]) => {
    const released = fs
      .readFileSync(`${REPO}/fixtures/runtime/released-second.txt`, "utf8")
      .replace(/^ *\/\/ #region (\w+)\n([^]*?)^ *\/\/ #endregion\n/gm, (_, name, body) =>
        parts.includes(name) ? body : "",
      );
    const app = project({ "src/option-result.ts": released, "src/a.ts": FIND });
    await app.migrate(["--write"]);
    expect(app.read("src/option-result.ts")).toBe(
      runtimeText(PARTS.filter((part) => part !== "Result" || parts.includes(part))),
    );
    app.write({ "src/option-result.ts": `// Ours.\n${released}`, "src/a.ts": FIND });
    expect((await app.migrate(["--write"])).outcomes).toEqual({ find: "converted" });
    expect(app.read("src/option-result.ts")).toBe(`// Ours.\n${released}`);
  },
);

test("a file with no string and no import takes the quotes and the padding of its package", async () => {
  const app = project({ "src/a.ts": PARSE, "src/b.ts": "import {parse} from './a.js';\nparse('1');\n" });
  await app.migrate(["--write", "--all"]);
  expect(app.read("src/a.ts")).toContain("import {Try} from './option-result.js';");
});

describe("a copy of the first release", () => {
  const source = fs.readFileSync(`${REPO}/fixtures/runtime/released-0.1.0.txt`, "utf8");
  const WHOLE = source.replace(/^ *\/\/ #.*\n/gm, "");
  const ONLY_OPTION = source.replace(/^ *\/\/ #region[^]*?#endregion\n/gm, "");
  const EDITED = WHOLE.replace("True when there is no value.", "True when there is no value, ever.");
  const stateOf = (text: string) => copyOf(parseRuntime(text)).state;

  test("is known in any layout, and so is today's", async () => {
    const biome = (input: string) =>
      execFileSync(
        process.execPath,
        [`${REPO}/node_modules/@biomejs/biome/bin/biome`, "format", "--stdin-file-path=a.ts", "--line-width=50"],
        { input, encoding: "utf8", cwd: new Sandbox().root },
      );
    const narrow = {
      printWidth: 30,
      semi: false,
      singleQuote: true,
      arrowParens: "avoid",
      trailingComma: "none",
    } as const;
    for (const [text, state] of [
      [WHOLE, "outdated"],
      [ONLY_OPTION, "outdated"],
      [runtimeText(PARTS), "current"],
    ]) {
      const layouts = [
        text.replaceAll("\n", "\r\n"),
        biome(text),
        await format(text, { parser: "typescript", ...narrow }),
      ];
      expect(layouts.map(stateOf)).toEqual([state, state, state]);
    }
  });

  test("counts as edited after any change of a comment, a string or the code", () => {
    const edits = [
      EDITED,
      WHOLE.replace("is yours: unnull", "is yours; unnull"),
      WHOLE.replace("Called unwrap() on", "Called unwrap on"),
      WHOLE.replace("this : other()", "this : other"),
      `/* eslint-disable */\n${WHOLE}`,
    ];
    expect(edits.map(stateOf)).toEqual(edits.map(() => "edited"));
  });

  test("is upgraded with the others, and keeps its extent", async () => {
    const sandbox = workspaceWith({
      a: { files: { "src/option-result.ts": WHOLE, "src/a.ts": COMPARED } },
      b: { files: { "src/option-result.ts": ONLY_OPTION, "src/b.ts": "export {};\n" } },
    });
    await sandbox.migrate(["--write"]);
    expect([
      sandbox.read("a/src/option-result.ts"),
      sandbox.read("b/src/option-result.ts"),
      sandbox.read("a/src/a.ts"),
    ]).toEqual([
      runtimeText(PARTS),
      runtimeText(["contains", "isSomeAnd"]),
      expect.stringContaining('.contains("found")'),
    ]);
    expect((await sandbox.migrate()).files).toEqual([]);
  });

  test("is upgraded where nothing is left to convert, unless the run is about other files", async () => {
    const app = project({ "src/option-result.ts": WHOLE, "src/b.ts": "export {};\n" });
    expect((await app.migrate(["src/b.ts"])).files).toEqual([]);
    await app.migrate(["--write"]);
    expect(app.read("src/option-result.ts")).toBe(runtimeText(PARTS));
  });

  test("stays if it is edited, and its Options fit the new copies", async () => {
    const sandbox = workspaceWith({
      core: {
        files: { "src/option-result.ts": EDITED, "src/index.ts": COMPARED },
        manifest: { exports: "./src/index.ts" },
      },
      web: {
        files: {
          "src/a.ts": `import { find } from "@shop/core";\nconst first = (): string | null => find(1);\nexport const name = first() ?? "";\n`,
        },
        manifest: { dependencies: { "@shop/core": "*" } },
      },
    });
    expect((await sandbox.migrate(["--write"])).outcomes).toEqual({ find: "converted", first: "converted" });
    expect([sandbox.read("core/src/option-result.ts"), sandbox.read("web/src/option-result.ts")]).toEqual([
      EDITED,
      runtimeText(["Result"]),
    ]);
    expect(sandbox.read("core/src/index.ts")).not.toContain("contains");
  });

  test("that is edited gives only the names that it has", async () => {
    const app = project({ "src/option-result.ts": `// Ours.\n${ONLY_OPTION}`, "src/a.ts": FIND + PARSE });
    expect((await app.migrate()).outcomes).toEqual({ find: "converted", parse: "no-runtime" });
  });
});
