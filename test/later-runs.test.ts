// A later run takes up what an earlier one left.
import { expect, test } from "vitest";
import { project } from "./support/sandbox.js";

test("a Try.run from an earlier run gives way to the Result of a function that no longer throws", async () => {
  const app = project({
    "src/a.ts":
      'function half(n: number): number {\n  if (n % 2) throw new RangeError("odd");\n  return n / 2;\n}\nexport function halved(n: number): number {\n  try {\n    return half(n);\n  } catch {\n    return n;\n  }\n}\n',
  });
  await app.migrate(["--write"]);
  await app.migrate(["--write", "--only", "throws"]);
  expect([app.read("src/a.ts"), app.tsc()]).toEqual([expect.stringContaining("return half(n).unwrapOr(n);"), ""]);
});
