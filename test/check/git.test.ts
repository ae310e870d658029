// Checkouts as people have them: refused, nested, linked, or without a commit.
import fs from "node:fs";
import { afterEach, describe, expect, test, vi } from "vitest";
import { runInProcess } from "../support/in-process.js";
import { BIN, FIND, OPTIONS, Sandbox, UNCALLED_FIND, project } from "../support/sandbox.js";

afterEach(() => vi.unstubAllEnvs());

const scopesOf = ({ stdout }) => JSON.parse(stdout).findings.map(({ scope }) => scope);
const since = (ref: string) => ["check", "--since", ref, "--format", "json"];

function withSubmodule(files: object) {
  const manifest = { private: true, type: "module" };
  const app = project({
    "package.json": { ...manifest, workspaces: ["src/lib"] },
    "src/a.ts": "export {};\n",
  }).commit();
  const inner = new Sandbox({
    "package.json": manifest,
    "tsconfig.json": { compilerOptions: OPTIONS },
    ...files,
  }).commit();
  app.git("-c", "protocol.file.allow=always", "submodule", "add", inner.root, "src/lib");
  return app.commit();
}

describe("when git refuses the checkout", () => {
  test.each([
    ["another user owns it", () => vi.stubEnv("GIT_TEST_ASSUME_DIFFERENT_OWNER", "1"), /dubious ownership/],
    ["it is damaged", (app: Sandbox) => fs.rmSync(app.path(".git/HEAD")), /not a git repository \(or/],
    ["git is not installed", (app: Sandbox) => vi.stubEnv("PATH", app.root), /git did not run/],
  ])("because %s, so do --write and --since", async (_, spoil, cause) => {
    const app = project({ "src/a.ts": FIND }).commit();
    spoil(app);
    for (const args of [["migrate", "--write"], since("HEAD")])
      expect(await app.unnull(...args)).toMatchObject({ status: 2, stderr: expect.stringMatching(cause) });
    expect(app.read("src/a.ts")).toBe(FIND);
    expect((await app.unnull("migrate", "--write", "--allow-dirty")).stderr).toContain("which files it ignores");
    expect(app.read("src/a.ts")).toContain("Option<string>");
  });
});

describe("--write refuses an edit that the status hides", () => {
  const REFUSED = { status: 2, stderr: expect.stringContaining("uncommitted changes") };

  test("in the submodule that it runs in", async () => {
    const app = withSubmodule({ "find.ts": FIND });
    app.git("config", "submodule.src/lib.ignore", "all");
    const write = (text: string) =>
      runInProcess(app.write({ "src/lib/find.ts": text }).path("src/lib"), ["migrate", "--write"]);
    expect(await write(`${FIND}// mine\n`)).toMatchObject(REFUSED);
    expect([(await write(FIND)).status, app.read("src/lib/find.ts")]).toEqual([0, expect.stringContaining("Option<")]);
  });

  test.each(["--assume-unchanged", "--skip-worktree"])("behind %s", async (flag) => {
    const app = project({ "src/a.ts": FIND }).commit();
    app.git("update-index", flag, "src/a.ts");
    expect(await app.write({ "src/a.ts": `${FIND}// mine\n` }).unnull("migrate", "--write")).toMatchObject(REFUSED);
    expect((await app.write({ "src/a.ts": FIND }).unnull("migrate", "--write")).status).toBe(0);
  });
});

describe("--since", () => {
  test("before the first commit, everything is new", async () => {
    const app = project({ "src/a.ts": UNCALLED_FIND, "src/b.ts": "export const b = null;\n" });
    app.git("init", "-b", "main");
    app.git("add", "src/a.ts");
    for (const ref of ["HEAD", "main"]) expect(scopesOf(await app.unnull(...since(ref)))).toEqual(["find", "b"]);
    expect((await app.unnull(...since("other"))).status).toBe(2);
  });

  test("inside a submodule takes that one's ref, and from above sees what its new types bring about", async () => {
    const app = withSubmodule({ "row.ts": "export const row = 1;\n" });
    app.write({ "src/a.ts": 'import { row } from "./lib/row.js";\nexport const first = () => row;\n' }).commit();
    app.write({ "src/lib/row.ts": "export const row = Math.random() ? 1 : null;\n" });
    app.git("-C", "src/lib", "commit", "-am", "more");
    app.write({ "src/lib/new.ts": "export const untracked = null;\n" });
    expect(scopesOf(await app.unnull(...since("HEAD")))).toEqual(["first"]);
    expect(scopesOf(await runInProcess(app.path("src/lib"), since("HEAD")))).toEqual(["untracked"]);
  });

  test("works as the pre-commit hook of a linked worktree, from a subfolder", () => {
    const app = project({ "src/a.ts": UNCALLED_FIND }).commit();
    const hook = `#!/bin/sh\ncd src && "${process.execPath}" "${BIN}" check --since HEAD\n`;
    fs.chmodSync(app.write({ ".git/hooks/pre-commit": hook }).path(".git/hooks/pre-commit"), 0o755);
    const linked = new Sandbox();
    app.git("worktree", "add", linked.root);
    linked.write({ "src/a.ts": `// moved down\n${UNCALLED_FIND}` }).commit();
    expect(() => linked.write({ "src/b.ts": "export const b = null;\n" }).commit()).toThrow(/1 new finding/);
  });
});

test("a patch that leaves the working directory says where to apply it", async () => {
  const app = project({ "src/lib/a.ts": FIND }).commit();
  const patchFrom = (cwd: string) => runInProcess(app.path(cwd), ["migrate", "--format", "patch"]);
  app.write({ "src/main.ts": 'import { find } from "./lib/a.js";\nconsole.log(find(2) ?? "");\n' });
  expect((await patchFrom("src/lib")).stderr).toContain("git -C ../.. apply");
  expect([(await patchFrom("src")).stderr, (await patchFrom("")).stderr]).toEqual(["", ""]);
});
