import { format } from "prettier";
import { describe, expect, test } from "vitest";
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

describe("a long file", () => {
  const many = (line: (at: number) => string) => Array.from({ length: 40 }, (_, at) => line(at)).join("\n");
  const SOURCE = `import { unit } from "./unit.js";
${many((at) => `/** Step ${at}. */\nexport function step${at}(size: number): number { return size * unit + ${at}; } // kept`)}
export class Shelf {
  first = 1;
  ${many((at) => `\nwidth${at}(size: number): number { return step${at}(size); }`)}
  label = this.find(1) ?? "nothing that anyone has ever put on this shelf";
  [Symbol.toStringTag] = "Shelf";
  ${many((at) => `height${at} = ${at};`)}
  find(id: number): string | null { return id ? "something that was put on this shelf" : null; }
}
export const found = new Shelf().find(2) ?? "nothing that anyone has ever put on this shelf";
;[found].forEach(String);
`;
  // Prettier, noting how much it is given.
  const SPY = `const prettier = require("real-prettier");
module.exports = { ...prettier, format(text, options) {
  if (options.filepath.endsWith("shelf.ts")) require("node:fs").appendFileSync(__dirname + "/sizes", text.length + " ");
  return prettier.format(text, options);
} };`;

  async function migrated(options: object, edit = (text: string) => text) {
    const tidy = (text: string) => format(text, { ...options, plugins: [], parser: "typescript" });
    const before = edit(await tidy(SOURCE));
    const app = project({
      "src/shelf.ts": before,
      "src/unit.ts": "export const unit = 2;\n",
      ".prettierrc": options,
      "plugin.mjs": "export const options = {};\n",
      "node_modules/prettier/package.json": { name: "prettier" },
      "node_modules/prettier/index.js": SPY,
    }).install("real-prettier", "prettier");
    expect((await app.migrate(["--write"])).outcomes).toEqual({ "Shelf.find": "converted" });
    const longest = Math.max(...app.read("node_modules/prettier/sizes").split(" ").map(Number));
    const after = app.read("src/shelf.ts");
    return { after, tidied: await tidy(after), isReadWhole: longest >= before.length };
  }

  test.each([
    ["only where it changes", { printWidth: 60 }, false],
    ["only where it changes, with tabs and CRLF", { useTabs: true, endOfLine: "crlf", printWidth: 60 }, false],
    ["whole where what stays decides a semicolon", { semi: false, printWidth: 60 }, true],
    ["whole where there is a plugin", { plugins: ["./plugin.mjs"], printWidth: 60 }, true],
  ])("goes to Prettier %s, and ends as Prettier would have it", async (_, options, isWhole) => {
    const { after, tidied, isReadWhole } = await migrated(options);
    expect([after, isReadWhole]).toEqual([tidied, isWhole]);
  });

  test("keeps an unformatted declaration that does not change", async () => {
    const untidy = (text: string) => text.replace("function step7", "function   step7");
    const { after, tidied } = await migrated({ printWidth: 60 }, untidy);
    expect(after).toBe(untidy(tidied));
  });

  test("is not formatted where a declaration that changes was not", async () => {
    const { after } = await migrated({ printWidth: 60 }, (text) => text.replace("const found", "const   found"));
    expect(after).toContain("const   found");
  });
});
