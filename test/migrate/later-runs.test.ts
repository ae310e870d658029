// A later run takes up what an earlier one left.
import { expect, test } from "vitest";
import { project } from "../support/sandbox.js";

test("a Try.run from an earlier run gives way to the Result of a function that no longer throws", async () => {
  const app = project({
    "src/a.ts":
      'function half(n: number): number {\n  if (n === 1) throw new RangeError("odd");\n  return n;\n}\nexport function halved(n: number): number {\n  try {\n    return half(n);\n  } catch {\n    return n;\n  }\n}\n',
  });
  await app.migrate(["--write"]);
  await app.migrate(["--write", "--only", "throws"]);
  expect([app.read("src/a.ts"), app.tsc()]).toEqual([expect.stringContaining("return half(n).unwrapOr(n);"), ""]);
});

test("two statements that assign one variable are converted in one run, and reported where they stood", async () => {
  const app = project({
    "src/a.ts": `export function total(first: string, second: string): number {
  let sum: number;
  try {
    sum = JSON.parse(first);
  } catch {
    return -1;
  }
  try {
    sum = JSON.parse(second) + sum;
    console.log(sum);
  } catch {
    return -2;
  }
  return sum;
}
`,
  });
  const { converted, skipped } = (await app.migrate(["--write", "--all", "--only", "try-catch"])).transforms[0];
  expect([converted.map(({ line }) => line), skipped, (await app.migrate(["--all"])).files, app.tsc()]).toEqual([
    [3, 8],
    [],
    [],
    "",
  ]);
});

test("a site that only a rewrite inside it frees is converted in the same run", async () => {
  const app = project({
    "src/a.ts": `export function first(texts: string[]): number {
  try {
    try {
      if (JSON.parse(texts[0] ?? "") > 1) return 1;
    } catch {
      console.log("inner");
    }
    console.log(JSON.parse(texts[1] ?? ""));
  } catch {
    console.log("outer");
  }
  console.log("on");
  return texts.length;
}
`,
  });
  const flags = ["--all", "--only", "try-catch"];
  expect((await app.unnull("migrate", ...flags, "--format", "html")).stdout).toContain("make this one possible");
  const [{ skipped }] = (await app.migrate([...flags, "--except", "src/a.ts:2:3"])).transforms;
  expect(skipped.map(({ line, reason }) => [line, reason])).toEqual([[2, "not-chosen"]]);

  const { converted } = (await app.migrate(["--write", "--all", "--only", "try-catch"])).transforms[0];
  expect([
    converted.map(({ line, column }) => `${line}:${column}`),
    (await app.migrate(["--all"])).files,
    app.tsc(),
  ]).toEqual([["2:3", "3:5"], [], ""]);
});
