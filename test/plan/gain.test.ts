import { expect, test } from "vitest";
import { UNCALLED_FIND, project } from "../support/sandbox.js";

const IMPORT = 'import { find } from "./find.js";\n';

test("a skip gives its counts and its first bridge, and a few uses in tests count for nothing", async () => {
  const app = project({
    "src/find.ts": UNCALLED_FIND,
    "src/use.ts": `${IMPORT}export const label = find(1) ?? "none";\nexport const both = [find(1), find(2)];\n`,
    "src/find.test.ts": `${IMPORT}export const checks = [find(0) === null, find(1) !== null, find(2) !== null];\n`,
  });
  expect((await app.migrate()).transforms[0].skipped).toMatchObject([
    { reason: "no-gain", detail: "1 handled, 2 bridged", blocker: { file: "src/use.ts", line: 3 } },
  ]);
  expect((await app.migrate(["--all"])).outcomes).toEqual({ find: "converted" });
});

test.each([
  [10, []],
  [11, [{ reason: "no-gain", detail: "1 handled, 0 bridged; its tests would need 11 bridges" }]],
])("one handled use is weighed against %i bridges in tests", async (count, skipped) => {
  const app = project({
    "src/find.ts": UNCALLED_FIND,
    "src/use.ts": `${IMPORT}export const label = find(1) ?? "none";\n`,
    "src/find.test.ts": `${IMPORT}export const seen = [${"find(1), ".repeat(count)}];\n`,
  });
  expect((await app.migrate()).transforms[0].skipped).toMatchObject(skipped);
});

test("public API with no use of its own converts under --include-public, unless the diff would be all tests", async () => {
  const app = project({
    "package.json": { name: "lib", type: "module", exports: "./src/find.ts" },
    "src/find.ts": UNCALLED_FIND,
  });
  expect((await app.migrate(["--include-public"])).outcomes).toEqual({ find: "converted" });
  app.write({ "src/find.test.ts": `${IMPORT}export const seen = [${"find(1), ".repeat(11)}];\n` });
  expect((await app.migrate(["--include-public"])).outcomes).toEqual({ find: "no-gain" });
});
