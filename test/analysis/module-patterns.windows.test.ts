// Patterns of module names, with the paths that Windows has.
import { expect, test, vi } from "vitest";
import { globMatcher } from "../../src/analysis/hazards/module-patterns.js";

vi.mock("node:path", async () => ({ default: (await vi.importActual<typeof import("node:path")>("node:path")).win32 }));

const FILES = ["C:/app/src/rules/a.ts", "C:/app/src/rules/deep/b.ts", "C:/app/src/other/c.ts", "D:/lib/rules/d.ts"];

test.each([
  ["./rules/*.ts", ["a"]],
  ["../src/rules/**", ["a", "b"]],
  ["/src/rules/*.ts", ["a"]],
  ["@/rules/**/*.ts", ["a", "b", "d"]],
])("%s", (pattern, names) => {
  const matched = FILES.filter(globMatcher(pattern, "C:/app/src/main.ts"));
  expect(matched.map((file) => file.at(-4))).toEqual(names);
});
