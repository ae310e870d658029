import { describe, expect, test } from "vitest";
import { FIND, project } from "../support/sandbox.js";

const NARROW = { ".prettierrc": { printWidth: 50 } };
const BROKEN_LINES = '  return id\n    ? Option.some("found")\n    : Option.none();\n';

test.each([
  ["prettier", NARROW],
  ["oxfmt", { ".oxfmtrc.json": { printWidth: 50 } }],
  ["@biomejs/biome", { "biome.json": { formatter: { indentStyle: "space", lineWidth: 50 } } }],
])(
  "a file that %s had formatted is formatted afterwards, in the preview too; another is not",
  async (formatter, config) => {
    const app = project({
      "src/tidy.ts": FIND,
      "src/untidy.ts": FIND.replace("export", "export  "),
      ...config,
    }).install(formatter);
    expect((await app.unnull("migrate")).stdout).toContain("+    : Option.none();");
    await app.migrate(["--write"]);
    expect([app.read("src/tidy.ts"), app.read("src/untidy.ts")]).toEqual([
      expect.stringContaining(BROKEN_LINES),
      expect.stringMatching(/export {3}function.*\n {2}return id \? Option/),
    ]);
  },
);

test.each([
  ["is switched off for the language", { javascript: { formatter: { enabled: false } } }],
  ["leaves the folder out", { formatter: { includes: ["**", "!src/**"] } }],
  ["cannot read its configuration", "{ not json"],
])("where Biome %s, Prettier formats", async (_, biome) => {
  const app = project({ "src/a.ts": FIND, "biome.json": biome, ...NARROW })
    .install("prettier")
    .install("@biomejs/biome");
  expect((await app.migrate(["--write"])).stderr).toBe("");
  expect(app.read("src/a.ts")).toContain(BROKEN_LINES);
});

test.each([
  ["a plugin is missing", { ".prettierrc": { plugins: ["prettier-plugin-absent"] } }, "prettier-plugin-absent"],
  ["its configuration exits", { ".prettierrc.cjs": 'console.log("bye"); process.exit(1);' }, "the formatter stopped"],
])("where Prettier fails because %s, the run goes on with one warning", async (_, config, cause) => {
  const app = project({ "src/a.ts": FIND, "src/b.ts": FIND, ...config }).install("prettier");
  const { stderr } = await app.migrate(["--write"]);
  expect(stderr).toMatch(new RegExp(`^unnull: warning: Could not format \\S+/a.ts and 1 more\\. .*${cause}.*\\n$`));
  expect(app.read("src/b.ts")).toContain("Option<string>");
});

test("of two formatters that accept a file, the one with a configuration is asked", async () => {
  const app = project({ "src/a.ts": FIND, ...NARROW })
    .install("prettier")
    .install("oxfmt");
  await app.migrate(["--write"]);
  expect(app.read("src/a.ts")).toContain(BROKEN_LINES);
});

test("a Prettier plugin is found from the file, wherever unnull is started", async () => {
  const app = project({
    "src/a.ts": FIND,
    "src/.prettierrc": { printWidth: 50, plugins: ["prettier-plugin-near"] },
    "src/node_modules/prettier-plugin-near/index.js": "exports.options = {};",
  }).install("prettier");
  expect((await app.migrate(["--write"])).stderr).toBe("");
  expect(app.read("src/a.ts")).toContain(BROKEN_LINES);
});

test.each([
  ["prettier", NARROW],
  ["oxfmt", { ".oxfmtrc.json": { printWidth: 50 } }],
])("%s formats a Vue component, which the preview shows as it is written", async (formatter, config) => {
  const component = `<script lang="ts">\n${FIND}</script>\n\n<template>\n  <p>{{ 1 }}</p>\n</template>\n`;
  const app = project({ "src/A.vue": component, "src/main.ts": "export {};\n", ...config }, { module: "preserve" })
    .install("vue")
    .install(formatter);
  const { files, stderr } = await app.migrate(["--write"]);
  expect([stderr, files[0].diff, app.read("src/A.vue")]).toEqual([
    "",
    expect.stringContaining(" </script>\n"),
    expect.stringContaining(BROKEN_LINES),
  ]);
});

describe("Biome 1", () => {
  // It cannot be installed beside Biome 2, so this stand-in prints as its console does.
  const CONSOLE = String.raw`const text = require("node:fs").readFileSync(0, "utf8").trimEnd().replace("\u200b", "\ufffd") + "\n";
const marked = text.replace("Option.none()", "Option.none() /* formatted */");
process.stdout.write(process.argv.includes("--colors=force") ? "\x1b[0m" + marked + "\x1b[0m" : marked.replace("\u2714", "\u221a"));`;
  const migrated = async (word: string) => {
    const app = project({
      "src/a.ts": FIND.replace("found", word),
      "node_modules/@biomejs/biome/package.json": { version: "1.9.4" },
      "node_modules/@biomejs/biome/bin/biome": CONSOLE,
    });
    return [(await app.migrate(["--write"])).stderr, app.read("src/a.ts")];
  };

  test("formats a file with a check mark", async () => {
    expect(await migrated("✔")).toEqual(["", expect.stringContaining('("✔") : Option.none() /* formatted */')]);
  });

  test("never replaces an invisible character", async () => {
    expect(await migrated("\u200b")).toEqual([
      expect.stringContaining("cannot print a character"),
      expect.stringContaining('("\u200b") : Option.none();'),
    ]);
  });
});

test("a file that would not type-check once formatted is left as it was verified, whatever errors it had", async () => {
  const expecting = `${FIND}// @ts-expect-error\nexport const sizes: string[] = [find(2) ?? "no size of any kind", "small", 3];\n`;
  const old = 'export const wrong: number = "old";\n';
  const app = project({ "src/a.ts": expecting + old, "src/b.ts": FIND + old, ".prettierrc": {} }).install("prettier");
  const { stderr } = await app.migrate(["--write"]);
  expect(stderr).toMatch(
    /^unnull: warning: \S+a\.ts is left unformatted, because it would not type-check\. TS\d+.*\n$/,
  );
  expect(app.tsc().match(/error TS/g)).toHaveLength(2);
});
