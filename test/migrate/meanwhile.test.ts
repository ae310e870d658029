// `--tidy`, and what may happen to the tree while `--test` runs. The command plays the fixer or the person.
import fs from "node:fs";
import { describe, expect, test } from "vitest";
import { FIND, UNCALLED_FIND, project } from "../support/sandbox.js";

const USER = 'import { find } from "./a.js";\nexport const found = find(1) ?? "none";\n';
const app = (files = {}) =>
  project({ "src/a.ts": UNCALLED_FIND, "src/b.ts": USER, "src/c.ts": "export const c = 1;\n", ...files }).commit();
const OTHER = { "src/d.ts": FIND.replaceAll("find", "other") };
const inTrial = (command: string) => `if grep -qs Option src/a.ts; then ${command}; fi`;
const replace = (pattern: string, files: string) => `perl -pi -e 's/${pattern}/' ${files}`;
const COMMIT = "git -c user.name=test -c user.email=test@example.invalid commit -q -m meanwhile";

describe("--tidy", () => {
  test("gets the written files and no others, once, and the report shows its work", async () => {
    const sandbox = app({ "-it's (odd)/e.ts": USER.replace("./a", "../src/a") });
    const report = await sandbox.migrate([
      "--write",
      "--tidy",
      `perl -pi -e 'print "// tidied\\n" if $. == 1; close ARGV if eof'`,
    ]);
    const tidied = Object.entries(sandbox.snapshot()).flatMap(([name, text]) =>
      (text.match(/tidied/g) ?? []).map(() => name),
    );
    expect(tidied).toEqual(["-it's (odd)/e.ts", "src/a.ts", "src/b.ts", "src/option-result.ts"]);
    expect([report.files[1].diff, report.warnings, sandbox.has(".git/unnull")]).toEqual([
      expect.stringContaining("+// tidied"),
      [],
      false,
    ]);
  });

  test("runs before each test run, and what passed is kept", async () => {
    const sandbox = app(OTHER);
    const command = `! grep -q Option src/d.ts && { ! grep -q Option src/a.ts || grep -q tidied src/a.ts; }`;
    const report = await sandbox.migrate(["--write", "--tidy", replace("found/tidied", ""), "--test", command]);
    expect([report.outcomes, sandbox.read("src/a.ts"), sandbox.read("src/d.ts"), report.warnings]).toEqual([
      { find: "converted", other: "test-failure" },
      expect.stringContaining('Option.some("tidied")'),
      OTHER["src/d.ts"],
      [],
    ]);
  });

  test("that fails half way gives the originals back, and its output is shown", async () => {
    const sandbox = app();
    const before = sandbox.snapshot();
    const { status, stderr } = await sandbox.unnull(
      "migrate",
      "--write",
      "--tidy",
      "echo // half >> src/a.ts; echo 2 problems; false",
    );
    expect([status, stderr, sandbox.snapshot()]).toEqual([
      2,
      expect.stringMatching(/tidy command failed[^]*2 problems\nEvery file is as it was/),
      before,
    ]);
  });
});

test("a test command that begins with a fixer is ordinary, in a search too", async () => {
  const sandbox = app(OTHER);
  const fixer = replace(`"(.*option-result.js)";/"$1"`, "src/*.ts");
  const { outcomes } = await sandbox.migrate(["--write", "--test", `${fixer} && ! grep -q Option src/d.ts`]);
  expect([outcomes, sandbox.read("src/a.ts"), sandbox.read("src/d.ts")]).toEqual([
    { find: "converted", other: "test-failure" },
    expect.stringContaining('option-result.js"\n'),
    OTHER["src/d.ts"],
  ]);
});

test("an edit of a written file is kept with a trial that passes", async () => {
  const sandbox = app();
  const { warnings } = await sandbox.migrate(["--write", "--test", inTrial("echo // mine >> src/a.ts")]);
  expect([warnings, sandbox.read("src/a.ts")]).toEqual([
    [expect.stringContaining("src/a.ts")],
    expect.stringMatching(/Option[^]*mine\n$/),
  ]);
});

test.each([
  [
    "an edit during a trial that fails",
    "echo // mine >> src/a.ts; false",
    /later edits kept: src\/a.ts/,
    { "src/a.ts": `${UNCALLED_FIND}// mine\n` },
  ],
  [
    "a save from an old buffer",
    "git show HEAD:src/b.ts > src/b.ts; echo // mine >> src/b.ts",
    /Not migrated, and changed since: src\/b.ts/,
    { "src/b.ts": `${USER}// mine\n` },
  ],
  ["git checkout", "git checkout -q src/b.ts", /src\/b.ts changed while the test command ran/, {}],
  [
    "a rename",
    "mv src/b.ts src/moved.ts",
    /src\/b.ts is now src\/moved.ts/,
    { "src/b.ts": undefined, "src/moved.ts": USER },
  ],
  ["a commit of something else", `${COMMIT} --allow-empty`, /HEAD has moved/, {}],
  [
    "a new call in another file",
    "git show HEAD:src/b.ts > src/c.ts",
    /src\/c.ts changed during the run/,
    { "src/c.ts": USER },
  ],
  [
    "a call in a new file",
    "git show HEAD:src/b.ts > src/new.ts",
    /src\/new.ts changed during the run/,
    { "src/new.ts": USER },
  ],
])("after %s, unnull stops and the migration is gone", async (_, command, message, changed) => {
  const sandbox = app();
  const before = sandbox.snapshot();
  const { status, stderr } = await sandbox.unnull("migrate", "--write", "--test", inTrial(command));
  expect([status, stderr, sandbox.snapshot()]).toEqual([2, expect.stringMatching(message), { ...before, ...changed }]);
});

test.each([
  ["a commit of the trial", `${COMMIT} -a`],
  ["a new call in a written file", "echo 'export const more = find(2).isSome();' >> src/b.ts"],
])("after %s, unnull stops and the migration stays whole", async (_, command) => {
  const sandbox = app();
  const { status, stderr } = await sandbox.unnull("migrate", "--write", "--test", inTrial(command));
  const folder = /The originals are in (\S+),/.exec(stderr)[1];
  expect([
    status,
    fs.readFileSync(`${folder}/src/b.ts.original`, "utf8"),
    sandbox.read("src/a.ts"),
    sandbox.tsc(),
  ]).toEqual([2, USER, expect.stringContaining("Option"), ""]);
});

test("work on something else, even a new nullable function, does not stop the run", async () => {
  const sandbox = app({ "next.txt": OTHER["src/d.ts"] });
  const { outcomes, warnings } = await sandbox.migrate(["--write", "--test", inTrial("cp next.txt src/c.ts")]);
  expect([outcomes, warnings, sandbox.read("src/c.ts")]).toEqual([
    { find: "converted" },
    [expect.stringContaining("Saved during the run: src/c.ts")],
    OTHER["src/d.ts"],
  ]);
});

test("a trial is undone even if the command deletes the journal", async () => {
  const sandbox = app();
  const before = sandbox.snapshot();
  const { outcomes } = await sandbox.migrate([
    "--write",
    "--test",
    inTrial("git clean -fdXq; rm -r .git/unnull; false"),
  ]);
  expect([outcomes, sandbox.snapshot()]).toEqual([{ find: "test-failure" }, before]);
});
