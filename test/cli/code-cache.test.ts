import fs from "node:fs";
import { expect, test } from "vitest";
import { FIND, Sandbox, project } from "../support/sandbox.js";

test("the cache of compiled code grows with a run that needs more, and is then left alone", () => {
  const [app, cache] = [project({ "src/a.ts": "export const a = 1;\n" }), new Sandbox()];
  const entriesAfterRun = () => {
    expect(app.run(["migrate"], { env: { XDG_CACHE_HOME: cache.root } }).status).toBe(0);
    return fs.readdirSync(cache.path("unnull")).map((name) => {
      const { size, ino } = fs.statSync(cache.path(`unnull/${name}`));
      return { size, ino };
    });
  };
  const idle = entriesAfterRun();
  app.write({ "src/a.ts": `${FIND}console.log(find(1) ?? "none");\n` });
  const working = entriesAfterRun();
  const total = (entries) => entries.reduce((sum, { size }) => sum + size, 0);
  expect([working.length, total(working) > total(idle)]).toEqual([idle.length, true]);
  expect(entriesAfterRun()).toEqual(working);
});

test("a damaged cache of compiled code is replaced, and a relative place for it is not used", () => {
  const [app, home] = [project({ "src/a.ts": "export const a = 1;\n" }), new Sandbox()];
  const check = () => app.run(["check"], { env: { HOME: home.root, XDG_CACHE_HOME: "cache" } }).status;
  check();
  const entry = fs.readdirSync(home.path(".cache/unnull")).find((name) => name.includes("typescript"));
  const file = home.path(`.cache/unnull/${entry}`);
  const damaged = fs.readFileSync(file).fill(0, 400_000, 500_000);
  fs.writeFileSync(file, damaged);
  expect([check(), fs.readFileSync(file).equals(damaged), app.has("cache")]).toEqual([0, false, false]);
});

test("entries of other versions are dropped, and those of the other command and other files stay", () => {
  const app = project({ "src/a.ts": "export const a = 1;\n" });
  const cache = new Sandbox({ "unnull/notes.txt": "" });
  const namesAfter = (command: string) => {
    app.run([command], { env: { XDG_CACHE_HOME: cache.root } });
    return fs.readdirSync(cache.path("unnull"));
  };
  const ofCheck = namesAfter("check");
  cache.write({ "unnull/typescript-1-2-3.bin": "old", "unnull/check-jobs.cjs-1-2-3.code.77": "cut off" });
  expect(namesAfter("migrate").filter((name) => !name.startsWith("migrate-"))).toEqual(ofCheck);
  expect(ofCheck).toContain("notes.txt");
});
