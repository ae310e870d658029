import { spawnSync } from "node:child_process";
import { describe, expect, test } from "vitest";
import { BIN, FIND, Sandbox, project } from "../support/sandbox.js";

const ESCAPE = "\u001B[";
const BLOCKED = "export function kept(): number | null {\n  return null;\n}\nconsole.log(kept);\n";
const app = () =>
  project({
    "src/find.ts": FIND,
    "src/use.ts": 'import { find } from "./find.js";\nconsole.log(find(1));\nconsole.log(find(2) ?? "");\n',
    "src/kept.ts": BLOCKED,
  });

describe("text", () => {
  test("is a plain diff, a summary and the next command, and writes nothing", async () => {
    const sandbox = app();
    const before = sandbox.snapshot();
    const { status, stdout, stderr } = await sandbox.unnull("migrate", "--only", "nullable");
    expect([status, stderr, sandbox.snapshot()]).toEqual([0, "", before]);
    expect(stdout).toMatch(/^-console.log\(find\(1\)\);\n.*\n\+console.log\(find\(1\).toNull\(\)\);$/m);
    expect(stdout).toMatch(/nullable +1 converted, 1 skipped, 1 bridge, 0 to review\n +1 passed-as-value/);
    expect(stdout).toContain("Next: unnull migrate --only nullable --write");
    expect(stdout).not.toContain(ESCAPE);
  });

  test("is coloured where colour is supported, unless NO_COLOR is set", () => {
    expect(app().run(["migrate"], { env: { FORCE_COLOR: "1" } }).stdout).toContain(`${ESCAPE}32m+`);
    expect(app().run(["migrate"], { env: { FORCE_COLOR: "1", NO_COLOR: "1" } }).stdout).not.toContain(ESCAPE);
  });

  test("--explain gives each skip its place, blocker and remedy", async () => {
    expect((await app().unnull("migrate", "--explain")).stdout).toMatch(
      /src\/kept.ts:1:17 kept: nullable skipped, passed-as-value\n.*\n {2}blocker: src\/kept.ts:4:13\n {2}remedy: +Wrap it/,
    );
  });

  test("a pipe that closes early is quiet", () => {
    const sandbox = project({
      "src/many.ts": FIND.replace("found", "more than a pipe holds ".repeat(10_000)),
    });
    const { stderr, stdout } = spawnSync(
      "bash",
      ["-o", "pipefail", "-c", '"$0" "$1" migrate | head -n 1; echo "$?"', process.execPath, BIN],
      { cwd: sandbox.root, encoding: "utf8" },
    );
    expect([stdout, stderr]).toEqual(["--- a/src/many.ts\n0\n", ""]);
  });

  test("progress shows on a terminal", () => {
    const pretend =
      "data:text/javascript,Object.assign(process.stderr,{isTTY:true,columns:80,cursorTo(){},moveCursor(){},clearLine(){}})";
    expect(app().run(["migrate"], { node: ["--import", pretend], env: { TERM: "xterm" } }).stderr).toMatch(
      /Reading the code|Type-checking/,
    );
  });
});

test("json has its documented fields", async () => {
  const { version, written, files, transforms } = await app().migrate(["--only", "nullable"]);
  expect([version, written, files.map(({ file, status }) => `${status} ${file}`)]).toEqual([
    1,
    false,
    ["modified src/find.ts", "created src/option-result.ts", "modified src/use.ts"],
  ]);
  expect(transforms).toEqual([
    {
      name: "nullable",
      converted: [{ name: "find", selector: "src/find.ts#find", file: "src/find.ts", line: 1, column: 17 }],
      skipped: [
        {
          name: "kept",
          file: "src/kept.ts",
          line: 1,
          column: 17,
          reason: "passed-as-value",
          blocker: { file: "src/kept.ts", line: 4, column: 13 },
          message: expect.any(String),
          remedy: expect.any(String),
        },
      ],
      skippedByReason: { "passed-as-value": 1 },
      bridges: [{ file: "src/use.ts", line: 2, column: 13 }],
      reviews: [],
    },
  ]);
});

test("markdown keeps names from the code as text", async () => {
  const hostile =
    'export class Tags {\n  "`<b>@all|x"(): string | null {\n    return null;\n  }\n}\nnew Tags()["`<b>@all|x"]() ?? 0;\n';
  const { stdout } = await project({ "src/[a]_b_.ts": hostile }).unnull("migrate", "--format", "markdown");
  expect(stdout).toContain("| nullable | 1 | 0 | 0 | 0 |");
  expect(stdout).toContain("- `` Tags.`<b>@all|x `` at `src/[a]_b_.ts:2:3`");
});

test("a patch made in a subfolder of the repository applies from its top", async () => {
  const repository = new Sandbox(
    Object.fromEntries(Object.entries(app().snapshot()).map(([name, text]) => [`web/${name}`, text])),
  ).commit();
  const { bytes } = await repository.unnullIn("web", "migrate", "--format", "patch");
  repository.git("apply", new Sandbox({ "it.patch": bytes }).path("it.patch"));
  expect(repository.read("web/src/find.ts")).toContain("Option<string>");
});

describe("the summary", () => {
  const shop = () =>
    project({
      "src/cart/find.ts": FIND,
      "src/Badge.ts": "interface ReactNode {}\nexport function Badge(): ReactNode | null {\n  return null;\n}\n",
      "src/shell.ts": `class Shell {
  user(): string | null { return null; }
  host(): string | null { return null; }
}
export const shown = (shell: Shell, name: keyof Shell) => [shell.user() ?? "", shell.host() ?? "", shell[name]()];
`,
      "src/kept.ts": BLOCKED,
    });

  test("has folders and blockers, and one line for what needs no action; the text report ends with it", async () => {
    const app = shop();
    const { stdout } = await app.unnull("migrate", "--format", "summary");
    expect(stdout).toMatch(/Converted +Lines +Folder\n +1 +8 +src\/cart\n/);
    expect(stdout).toMatch(
      /What holds back most\n +2 dynamic-access at src\/shell.ts:5:\d+\n +Call it by name.*\n +1 passed-as-value at/,
    );
    expect([stdout.match(/.*component.*/g), stdout]).toEqual([
      ["Right as they are: 1 component."],
      expect.not.stringContaining("+++"),
    ]);
    expect((await app.unnull("migrate")).stdout).toContain(stdout.replaceAll(" --format summary", ""));
  });

  test("ends the Markdown report too", async () => {
    const { stdout } = await shop().unnull("migrate", "--format", "markdown");
    expect(stdout).toMatch(
      /\| `src\/cart` \| 1 \| 8 \|[^]*`dynamic-access` at .* holds back 2 sites[^]*Right as they are: 1 `component`.\n$/,
    );
  });
});

test("markdown stays within what GitHub takes, unless --explain asks for all", async () => {
  const name = (at: number) => `${"veryLongName".repeat(24)}${at}`;
  const kinds = (at: number) =>
    `${FIND.replaceAll("find", name(at))}${BLOCKED.replaceAll("kept", `passed${name(at)}`)}export function typed${name(at)}(): number | null {\n  return null;\n}\nexport type T${at} = typeof typed${name(at)};\n`;
  const app = project({ [`src/${"deep/".repeat(60)}a.ts`]: Array.from({ length: 45 }, (_, at) => kinds(at)).join("") });
  const [cut, whole] = [
    await app.unnull("migrate", "--format", "markdown"),
    await app.unnull("migrate", "--format", "markdown", "--explain"),
  ];
  expect([cut.stdout.length <= 65_536, cut.stdout, whole.stdout.length > 65_536]).toEqual([
    true,
    expect.stringContaining("- and 25 more"),
    true,
  ]);
});

describe("bad input ends with status 2, the cause and no stack", () => {
  test.each([
    ["a missing tsconfig", {}, ["migrate", "-p", "nowhere.json"], /nowhere.json does not exist/],
    ["a malformed tsconfig", { "tsconfig.json": '{ "compilerOptions": ' }, ["migrate"], /tsconfig.json:1:\d+/],
    [
      "a tsconfig with a wrong value",
      { "tsconfig.json": { compilerOptions: { target: "es1" } } },
      ["check"],
      /--target/,
    ],
    ["a tsconfig that extends nothing", { "tsconfig.json": { extends: "./base.json" } }, ["migrate"], /base.json/],
    ["a reference to nothing", { "tsconfig.json": { references: [{ path: "./gone" }] } }, ["migrate"], /gone/],
    ["a malformed package.json", { "package.json": "{" }, ["migrate"], /package.json is not valid JSON/],
    ["a path that matches nothing", {}, ["migrate", "src/typo"], /src\/typo matches no source file/],
    ["an unknown transform", {}, ["migrate", "--only", "nullable,nulls"], /no transform "nulls".*try-catch/],
    ["an unknown rule", {}, ["check", "--rules", "nulls"], /no rule "nulls"/],
    ["an unknown format", {}, ["migrate", "--format", "xml"], /xml.*text, patch/],
    ["an unknown flag", {}, ["migrate", "--wirte"], /--wirte/],
    ["no command", {}, [], /Usage/],
    ["a runtime that is not TypeScript", {}, ["migrate", "--runtime", "src"], /must be a TypeScript source file/],
    [
      "another file in the runtime's place",
      { "src/option-result.ts": "export const mine = 1;\n" },
      ["migrate", "--write"],
      /does not export Option/,
    ],
  ])("%s", async (_, files, args, cause) => {
    const sandbox = project({ "src/find.ts": FIND, ...files });
    const before = sandbox.snapshot();
    const { status, stdout, stderr } = await sandbox.unnull(...args);
    expect([status, stdout, stderr, sandbox.snapshot()]).toEqual([2, "", expect.stringMatching(cause), before]);
    expect(stderr).not.toMatch(/^\s+at |internal error/m);
  });

  test("a folder with no TypeScript", async () => {
    const { status, stderr } = await new Sandbox({ "notes.txt": "" }).unnull("migrate");
    expect([status, stderr]).toEqual([2, expect.stringContaining("no tsconfig.json and no TypeScript files")]);
  });
});
