import { expect, test } from "vitest";
import { FIND, project } from "./support/sandbox.js";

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
