import { getLibFiles } from "@ts-morph/common";
import { expect, test } from "vitest";
import { standardLibraryText } from "../dist/src/bundled.js";

test("each file of the standard library is read as ts-morph has it", () => {
  const files = getLibFiles();
  expect(files.length).toBeGreaterThan(90);
  expect(files.filter(({ fileName, text }) => standardLibraryText(fileName) !== text)).toEqual([]);
  expect(standardLibraryText("lib.none.d.ts")).toBeUndefined();
});
