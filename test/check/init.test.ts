import { expect, test } from "vitest";
import { REPO, UNCALLED_FIND, project } from "../support/sandbox.js";

const [CONFIG, BASELINE] = ["unnull.config.json", "unnull-baseline.json"];
const RULES = ["nullable-return", "null-literal", "option-misuse", "unused-result"];
const DROPS = 'import { ok } from "neverthrow";\nok(1);\n';
const dependingOn = (...names: string[]) => ({
  private: true,
  type: "module",
  dependencies: Object.fromEntries(names.map((name) => [name, "*"])),
});

test("init writes the config and the baseline, after which only new findings fail", async () => {
  const app = project({ "package.json": dependingOn("neverthrow"), "src/a.ts": UNCALLED_FIND, "src/b.ts": DROPS });
  app.install("neverthrow").link("node_modules/unnull", REPO);
  const { status, stdout } = await app.unnull("init");
  expect([status, stdout]).toEqual([
    0,
    expect.stringMatching(/2 findings accepted[^]*1 likely bug:\n {2}src\/b.ts:2:1[^]*- run: npx unnull check/),
  ]);
  expect(JSON.parse(app.read(CONFIG))).toEqual({
    $schema: "./node_modules/unnull/unnull.schema.json",
    target: "neverthrow",
    rules: RULES,
  });
  expect((await app.unnull("check")).status).toBe(0);
  expect((await app.unnull("init")).stdout).toMatch(/json needs no change.\n.*json needs no change/);
  expect((await app.write({ "src/c.test.ts": DROPS }).unnull("check")).status).toBe(1);
});

test("a file that exists is described and left, and --force keeps what is in it", async () => {
  const config = '{\n\t// ours\n\t"target": "builtin",\n\t"rules": ["try-catch", "nullable-return"],\n}\n';
  const app = project({ "src/a.ts": UNCALLED_FIND, [CONFIG]: config }).install("neverthrow");
  await app.unnull("check", "--update-baseline");
  const before = app.write({ "src/a.ts": DROPS }).snapshot();
  expect((await app.unnull("init")).stdout).toMatch(
    /would change it:\n {2}"rules": .*"unused-result"]\n.*would change it:\n {2}1 more finding accepted[^]*init --force/,
  );
  expect(app.snapshot()).toEqual(before);
  await app.unnull("init", "--force");
  expect(app.read(CONFIG)).toMatch(
    /^{\n\t\/\/ ours\n\t"target": "builtin",\n\t"rules": \[\s*"try-catch",[^]*"unused-result"/,
  );
  expect(JSON.parse(app.read(BASELINE)).findings.map(({ rule }) => rule)).toEqual(["nullable-return", "unused-result"]);
});

test("with two libraries it chooses neither, and the step fits the package manager and the folder", async () => {
  const app = project({
    "web/package.json": dependingOn("neverthrow", "true-myth"),
    "web/pnpm-lock.yaml": "",
    "web/tsconfig.app.json": { extends: "../tsconfig.json", include: ["src"] },
    "web/src/a.ts": UNCALLED_FIND,
  });
  app.install("neverthrow").install("true-myth").commit();
  expect((await app.unnullIn("web/src", "init", "-p", "../tsconfig.app.json")).stdout).toMatch(
    /neverthrow and true-myth are installed[^]*pnpm exec unnull check --format github\n {4}working-directory: "web"\n$/,
  );
  expect(JSON.parse(app.read(`web/${CONFIG}`))).toEqual({ project: ["tsconfig.app.json"], rules: RULES });
});

test("at a workspace's root, the target is the library that every package has", async () => {
  const app = project({
    "package.json": { private: true, workspaces: ["src/*"] },
    "src/a/package.json": dependingOn("neverthrow", "true-myth"),
    "src/b/package.json": dependingOn("neverthrow"),
  });
  await app.install("neverthrow").install("true-myth").unnull("init");
  expect(app.read(CONFIG)).toBe(`{\n  "target": "neverthrow",\n  "rules": ["${RULES.join('", "')}"]\n}\n`);
});

test.each([
  [CONFIG, { rule: [] }, /unknown key "rule"/],
  [BASELINE, "{", /corrupt/],
])("a bad %s is status 2, and nothing is written", async (name, content, cause) => {
  const app = project({ "src/a.ts": UNCALLED_FIND, [name]: content });
  const before = app.snapshot();
  expect(await app.unnull("init", "--force")).toMatchObject({ status: 2, stderr: expect.stringMatching(cause) });
  expect(app.snapshot()).toEqual(before);
});
