import fs from "node:fs";
import { describe, expect, test } from "vitest";
import { type PackageSpec, workspaceWith } from "../support/packages.js";
import { FIND, REPO, project } from "../support/sandbox.js";

const PARSE =
  "export function parse(text: string) {\n  try {\n    return JSON.parse(text) as number;\n  } catch {\n    return 0;\n  }\n}\n";
const LEAF = "export const one = 1;\nexport type One = 1;\n";
const ALIAS = { paths: { "@/*": ["./src/*"] } };
const NODE = { module: "nodenext" };

const using = (from: string) => `import { one } from "${from}";\nexport const two = one + 1;\n`;

/** Migrates all cases in one run, when the first of them is asked for. */
function migratedTogether(cases: Record<string, PackageSpec>, file: string) {
  const names = Object.keys(cases);
  const sandbox = workspaceWith(
    Object.fromEntries(
      names.map((name, at) => [
        `p${at}`,
        {
          ...cases[name],
          options: { noUnusedLocals: false, ...cases[name].options },
          files: { "src/a.ts": LEAF, "src/z.ts": LEAF, "src/lib/b.ts": LEAF, ...cases[name].files },
        },
      ]),
    ),
  );
  let run: Promise<unknown> | undefined;
  return async (name: string) => {
    await (run ??= sandbox.migrate(["--write"]));
    const found = Object.keys(cases[name].files).find((it) => it.endsWith(file));
    return sandbox.read(`p${names.indexOf(name)}/${found}`);
  };
}

describe("the import's module name", () => {
  const CASES: Record<string, PackageSpec & { is: string }> = {
    "ends in .js where Node.js needs an ending": {
      options: NODE,
      files: { "src/it.ts": FIND },
      is: "./option-result.js",
    },
    "has no ending in CommonJS, where Jest and ts-node would not find one": {
      options: { ...NODE, verbatimModuleSyntax: false },
      manifest: { type: "commonjs" },
      files: { "src/it.ts": FIND },
      is: "./option-result",
    },
    "ends in .js where the compiler's output is an ES module": {
      options: { noEmit: false, outDir: "dist", rootDir: "src" },
      files: { "src/it.ts": FIND },
      is: "./option-result.js",
    },
    "ends in .ts where Node.js runs the source": {
      options: { ...NODE, allowImportingTsExtensions: true },
      files: { "src/it.ts": FIND },
      is: "./option-result.ts",
    },
    "follows the majority, not the first import": {
      files: { "src/it.ts": FIND, "src/c.ts": using("./a.js"), "src/d.ts": using("./a"), "src/e.ts": using("./a") },
      is: "./option-result",
    },
    "follows the file against the project": {
      options: { allowImportingTsExtensions: true },
      files: { "src/it.ts": using("./a.ts") + FIND, "src/d.ts": using("./a"), "src/e.ts": using("./a") },
      is: "./option-result.ts",
    },
    "learns nothing from types, declaration files, JavaScript or tests": {
      options: { allowJs: true },
      files: {
        "src/it.ts": `import type { One } from "./a.ts";\n${using("./old.js")}${FIND}`,
        "src/old.js": "export const one = 1;\n",
        "src/env.d.ts": 'import "./a.js";\n',
        "src/a.test.ts": using("./a.js"),
      },
      is: "./option-result",
    },
    "takes the file's alias, with its ending": {
      options: { ...NODE, paths: { "~/*": ["./src/*"] } },
      files: { "src/x/y/it.ts": using("~/lib/b.js") + FIND },
      is: "~/option-result.js",
    },
    "takes a subpath import of the manifest": {
      options: NODE,
      manifest: { imports: { "#src/*": "./src/*.ts" } },
      files: { "src/x/it.ts": using("#src/lib/b") + FIND },
      is: "#src/option-result",
    },
    "takes the alias that all of its importers use": {
      options: ALIAS,
      files: { "src/x/it.ts": `${LEAF}${FIND}`, "src/page.ts": using("@/x/it") },
      is: "@/option-result",
    },
    "stays relative in a file that a config loads without aliases": {
      options: ALIAS,
      files: { "src/x/it.ts": `${LEAF}${FIND}`, "src/page.ts": using("@/x/it"), "db.config.ts": using("./src/x/it") },
      is: "../option-result",
    },
    "stays relative where the alias does not reach the runtime": {
      options: { paths: { "@/lib/*": ["./src/lib/*"] } },
      files: { "src/x/it.ts": using("@/lib/b") + FIND },
      is: "../option-result",
    },
    "stays relative for a neighbour where the file writes those so": {
      options: ALIAS,
      files: { "src/it.ts": `import "./a";\n${using("@/lib/b")}${FIND}` },
      is: "./option-result",
    },
  };
  const textOf = migratedTogether(CASES, "/it.ts");
  test.each(Object.keys(CASES))("%s", async (name) =>
    expect(/import \{ Option \} from "(.*)"/.exec(await textOf(name))?.[1]).toBe(CASES[name].is),
  );
});

describe("the import's place", () => {
  const from = (name: string, at = 0) => `import * as m${name.replace(/\W/g, "")}${at || ""} from "${name}";`;
  const NEW = 'import { Option } from "./option-result";';
  const CASES: Record<string, { head: string[]; files?: object; options?: object }> = {
    "is in order among sorted imports": { head: [from("./a"), from("./lib/b"), NEW, from("./z")] },
    "is last among unsorted ones": { head: [from("./z"), from("./a"), NEW] },
    "keeps a comment with its import": { head: [from("./a"), NEW, "// Only for the demo.", from("./z")] },
    "is below the file's header": {
      head: ["// Finds things.", NEW, from("./y"), from("./z")],
      files: { "src/y.ts": LEAF },
    },
    "is above a stylesheet that ends a sorted list": {
      head: [from("./a"), from("./lib/b"), NEW, 'import "./it.css";'],
      files: { "src/css.d.ts": 'declare module "*.css";\n' },
    },
    "is sorted as the other files are": {
      head: [NEW, from("./z")],
      files: Object.fromEntries(["c", "d", "e"].map((name) => [`src/${name}.ts`, `${from("./a")}\n${from("./z")}\n`])),
    },
    "is above an import that leads back, in spite of the order": {
      head: [from("./z"), NEW, from("./back"), from("./a")],
      files: { "src/back.ts": 'import "./it";\nexport {};\n' },
    },
    "is above a component, whose imports are not known": {
      head: [NEW, 'import Form from "./Form.vue";'],
      files: { "src/vue.d.ts": 'declare module "*.vue";\n' },
    },
    "is not moved by a cycle of types": {
      head: [from("./back"), NEW],
      files: { "src/back.ts": 'import type {} from "./it";\nexport {};\n' },
    },
  };
  const textOf = migratedTogether(
    Object.fromEntries(
      Object.entries(CASES).map(([name, { head, files }]) => [
        name,
        { files: { ...files, "src/it.ts": `${head.filter((line) => line !== NEW).join("\n")}\n\n${FIND}` } },
      ]),
    ),
    "/it.ts",
  );
  test.each(Object.keys(CASES))("%s", async (name) =>
    expect((await textOf(name)).split("\n\n")[0].split("\n")).toEqual(CASES[name].head),
  );
});

describe("an import that is there already", () => {
  const RUNTIME = { "src/option-result.ts": fs.readFileSync(`${REPO}/src/runtime/option-result.ts`, "utf8") };
  const NULLABLE = "export type Nullable<T> = T | null;\nPromise.resolve();\n";
  const TYPED_FIND = FIND.replace("string | null", "Nullable<string>");
  const CASES: Record<string, PackageSpec & { is: string }> = {
    "takes a new name in order": {
      files: { ...RUNTIME, "src/it.ts": `import { type Ok, Try } from "./option-result";\n\n${FIND}` },
      is: 'import { type Ok, Option, Try } from "./option-result";',
    },
    "moves above an import that leads back, with its comment": {
      files: {
        ...RUNTIME,
        "src/back.ts": 'import "./it";\n',
        "src/it.ts": `import "./back";\nimport { Option } from "./option-result"; // ours\n\n${FIND}${PARSE}`,
      },
      is: 'import { Option, Try } from "./option-result"; // ours\nimport "./back";',
    },
    "moves above code that will now use it": {
      files: { ...RUNTIME, "src/it.ts": `${FIND}import { Try } from "./option-result";\n` },
      is: 'import { Option, Try } from "./option-result";',
    },
    "goes with its last use": {
      files: {
        ...RUNTIME,
        "src/find.ts": FIND,
        "src/it.ts":
          'import { find } from "./find";\nimport { Option } from "./option-result";\n\nexport const size = Option.from(find(1)).map((text) => text.length);\n',
      },
      is: 'import { find } from "./find";',
    },
    "of a type leaves nothing where the compiler dropped it anyway": {
      options: { verbatimModuleSyntax: false },
      files: { "src/setup.ts": NULLABLE, "src/it.ts": `import { Nullable } from "./setup";\n\n${TYPED_FIND}` },
      is: 'import { Option } from "./option-result";',
    },
    "of a type still loads its module where Node.js strips types, and only there": {
      options: { ...NODE, verbatimModuleSyntax: false, allowImportingTsExtensions: true },
      files: { "src/setup.ts": NULLABLE, "src/it.ts": `import { type Nullable } from "./setup.ts";\n\n${TYPED_FIND}` },
      is: 'import {} from "./setup.ts";\nimport { Option } from "./option-result.ts";',
    },
    "leaves the file's header and a section's marks where they are": {
      files: {
        "src/setup.ts": NULLABLE,
        "src/it.ts": `// Finds.\nimport type { Nullable } from "./setup";\n\n// #region Types\ntype Found = Nullable<string>;\n// #endregion\n\n${FIND.replace("string | null", "Found")}`,
      },
      is: '// Finds.\nimport { Option } from "./option-result";\n\n// #region Types\n// #endregion',
    },
    "loses only the dead name": {
      files: {
        "src/setup.ts": `${NULLABLE}${LEAF}`,
        "src/it.ts": `import { one, type Nullable } from "./setup"; // both\n\n${TYPED_FIND}`,
      },
      is: 'import { one } from "./setup"; // both\nimport { Option } from "./option-result";',
    },
  };
  const textOf = migratedTogether(CASES, "/it.ts");
  test.each(Object.keys(CASES))("%s", async (name) =>
    expect((await textOf(name)).split("\n\nexport")[0]).toBe(CASES[name].is),
  );
});

test.each([
  ["a library's function", '"a".replace(/a/, () => find(1) ?? "")', "import-cycle"],
  ["a getter", "({ get a() { return find(1) ?? ''; } }).a", "import-cycle"],
  ["a promise", 'Promise.resolve().then(() => find(1) ?? "")', "converted"],
])("a function that a cycle may call through %s, before its file has begun to load", async (_, call, outcome) => {
  const app = project({
    "src/index.ts": 'export * from "./early.js";\nexport * from "./find.js";\n',
    "src/early.ts": `import { find } from "./index.js";\nexport const early = ${call};\n`,
    "src/find.ts": FIND,
  });
  expect((await app.migrate()).outcomes).toEqual({ find: outcome });
});

test("an alias is used in a file that only a component leads to, and not in one that a script loads too", async () => {
  const app = project(
    {
      "src/A.vue":
        '<script setup lang="ts">\nimport "./a/middle";\nimport "./b/shared";\nimport "@/a/other";\n</script>\n',
      "src/a/other.ts": "export {};\n",
      "src/a/middle.ts": 'import "./bundled";\n',
      "src/a/bundled.ts": FIND,
      "src/b/script.ts": 'import "./shared";\n',
      "src/b/shared.ts": FIND,
    },
    { module: "preserve", paths: { "@/*": ["./src/*"] } },
  );
  await app.migrate(["--write"]);
  expect(["a/bundled", "b/shared"].map((name) => /from "(.*)"/.exec(app.read(`src/${name}.ts`))?.[1])).toEqual([
    "@/option-result",
    "../option-result",
  ]);
});
