// The steps of the manual, in a shell, with the packed tarball installed into a copy of the demo.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import { expect, test } from "vitest";
import { blocks } from "../support/pages.js";
import { execute } from "../support/programs.js";
import { REPO, Sandbox, project } from "../support/sandbox.js";
import { environmentOf, withUnnull } from "../support/tarball.js";

const GIT_USER = Object.fromEntries(
  ["AUTHOR", "COMMITTER"].flatMap((role) => [
    [`GIT_${role}_NAME`, "test"],
    [`GIT_${role}_EMAIL`, "test@example.invalid"],
  ]),
);

function demoWithTarball() {
  // The demo's own tsconfig brings the browser's declarations, which take most of each command's time to read.
  const app = project({ ".gitignore": "node_modules\n" }).install("vitest");
  for (const part of ["package.json", "src"])
    fs.cpSync(`${REPO}/fixtures/demo/${part}`, app.path(part), { recursive: true });
  return withUnnull(app).link("node_modules/.bin/vitest", "../vitest/vitest.mjs").commit();
}

function printedBy(app: Sandbox) {
  const sources = Object.entries(app.snapshot("src")).map(([name, text]) => [name.replace("src/", "src/demo/"), text]);
  return execute(new Sandbox({ "package.json": { type: "module" }, ...Object.fromEntries(sources) }), ["demo"]).demo;
}

function follow(app: Sandbox, steps: string) {
  const { status, stderr } = spawnSync("bash", ["-ec", steps], {
    cwd: app.root,
    encoding: "utf8",
    env: { ...environmentOf(app), ...GIT_USER },
  });
  expect([steps, status, stderr.replace(/^unnull: Test run .*\n/gm, "")]).toEqual([steps, 0, ""]);
}

test("the demo goes from preview to CI gate in tested slices, and prints what it did", async () => {
  const app = demoWithTarball();
  const before = printedBy(app);
  let slices = 0;
  for (const { extra, text } of blocks("docs/guide/large-repository.md", "steps")) {
    // The demo is small, and so are its slices.
    do follow(app, text.replace("--limit 800", "--limit 24"));
    while (extra === "repeated" && ++slices < 5 && !app.read("../slice.md").includes("Nothing is left"));
  }
  expect([slices, (await app.migrate()).files, JSON.parse(app.read("unnull-baseline.json")).findings]).toEqual([
    3,
    [],
    [],
  ]);
  expect([printedBy(app), before.length, app.tsc()]).toEqual([before, 3, ""]);
});

test("the steps of the CI page run", () => {
  const app = demoWithTarball();
  for (const { text } of blocks("docs/guide/check.md", "steps")) follow(app, text);
  expect(app.has("unnull-baseline.json")).toBe(true);
});
