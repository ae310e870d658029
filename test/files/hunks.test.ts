import { applyPatch } from "diff";
import fc from "fast-check";
import { expect, test } from "vitest";
import { hunksOf, unifiedLines } from "../../src/files/hunks.js";

const text = fc
  .array(fc.constantFrom("a\n", "b\n", "c\n", "}\n", "\n", "d"), { maxLength: 60, size: "max" })
  .map((lines) => lines.join(""));
const applied = (before: string, after: string) =>
  applyPatch(before, `--- a\n+++ b\n${unifiedLines(hunksOf(before, after)).join("")}`);

test("the hunks between two texts turn one into the other", () => {
  fc.assert(
    fc.property(text, text, text, text, (start, before, after, end) => {
      expect(applied(start + before + end, start + after + end)).toBe(start + after + end);
    }),
    { seed: 3, numRuns: 500 },
  );
});

test("so do they where there are too many differences to search at once", () => {
  const lines = Array.from({ length: 3_000 }, (_, at) => `${at}\n`);
  expect(applied(lines.join(""), lines.toReversed().join(""))).toBe(lines.toReversed().join(""));
});
