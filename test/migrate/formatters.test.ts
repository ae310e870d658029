import { expect, test } from "vitest";
import { FIND, project } from "../support/sandbox.js";

const NARROW = { ".prettierrc": { printWidth: 50 } };
const BROKEN_LINES = '  return id\n    ? Option.some("found")\n    : Option.none();\n';

test.each([
  ["prettier", NARROW],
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
