import { expect, test } from "vitest";
import { project } from "./support/sandbox.js";

test.each([
  ["prettier", { ".prettierrc": { printWidth: 50 } }],
  ["@biomejs/biome", { "biome.json": { formatter: { indentStyle: "space", lineWidth: 50 } } }],
])(
  "a file that %s had formatted is formatted afterwards, in the preview too; another is not",
  async (formatter, config) => {
    const tidy = 'export function get(id: number): string | null {\n  return id ? "found" : null;\n}\n';
    const app = project({
      "src/tidy.ts": tidy,
      "src/untidy.ts": tidy.replace("export", "export  "),
      ...config,
    }).install(formatter);
    const broken = '  return id\n    ? Option.some("found")\n    : Option.none();\n';
    expect((await app.unnull("migrate")).stdout).toContain("+    : Option.none();");
    await app.migrate(["--write"]);
    expect([app.read("src/tidy.ts"), app.read("src/untidy.ts")]).toEqual([
      expect.stringContaining(broken),
      expect.stringMatching(/export {3}function.*\n {2}return id \? Option/),
    ]);
  },
);
