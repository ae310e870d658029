import { expect, test } from "vitest";
import { UnnullError, check, migrate } from "../../dist/src/api/index.js";
import { FIND, project } from "../support/sandbox.js";

test("calls that run at once give what the CLI prints, and only `write` writes", async () => {
  const [one, other] = [project({ "src/a.ts": FIND }), project({ "src/a.ts": FIND, "src/b.ts": FIND })];
  other.write({ "unnull.config.json": { runtime: "src/fp.ts", ignore: ["src/a.ts"] } });
  const [before, phases] = [one.snapshot(), [] as string[]];
  const reports = await Promise.all([
    migrate({ cwd: one.root, onProgress: ({ message }) => phases.push(message) }),
    check({ cwd: one.root, paths: ["src"] }),
    migrate({ cwd: other.root, write: true, ignore: ["src/b.ts"] }),
  ]);
  const printed = async (command: string) => JSON.parse((await one.unnull(command, "--format", "json")).stdout);
  expect(reports.slice(0, 2)).toStrictEqual([await printed("migrate"), await printed("check")]);
  expect([one.snapshot(), phases]).toEqual([before, expect.arrayContaining(["Reading the code"])]);
  expect([reports[2].written, other.read("src/a.ts"), other.read("src/b.ts")]).toEqual([
    true,
    expect.stringContaining("./fp.js"),
    FIND,
  ]);
});

test.each([
  [migrate, { paths: ["scr"] }, "The path scr matches no source file of the project."],
  [migrate, { test: "true" }, "--test runs the command on changed files, so it needs --write."],
  [migrate, { cwd: "/no/such/folder" }, "The folder /no/such/folder does not exist."],
  [migrate, { wirte: true }, 'unknown key "wirte"'],
  [migrate, { write: "no" }, '"write" must be boolean, not "no"'],
  [migrate, { limit: 1.5 }, '"limit" must be a whole number'],
  [migrate, { paths: "src" }, '"paths" must be Array'],
  [check, { rules: ["nulls"] }, 'There is no rule "nulls"'],
  [check, { since: "HEAD", updateBaseline: true }, "Only one of"],
])("%o rejects %j", async (call, options, message) => {
  const error = await call({ cwd: project({ "src/a.ts": FIND }).root, ...options }).catch((reason) => reason);
  expect([error instanceof UnnullError, error.message]).toEqual([true, expect.stringContaining(message)]);
});

test.each(["", "Indexing names", "Tidying 2 files"])(
  "an abort at %j rejects with its reason, and changes nothing",
  async (moment) => {
    const [app, controller, reason] = [project({ "src/a.ts": FIND }), new AbortController(), new Error("enough")];
    const before = app.snapshot();
    const onProgress = ({ message }) => message === moment && controller.abort(reason);
    onProgress({ message: "" });
    await expect(
      migrate({ cwd: app.root, write: true, tidy: "true", signal: controller.signal, onProgress }),
    ).rejects.toBe(reason);
    expect(app.snapshot()).toEqual(before);
  },
);
