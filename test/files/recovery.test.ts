// What the next run makes of a write that was killed.
import { spawn } from "node:child_process";
import fs from "node:fs";
import { describe, expect, onTestFinished, test } from "vitest";
import { undoInterruptedWrite } from "../../dist/src/files/journal/recovery.js";
import { Journal } from "../../dist/src/files/journal/journal.js";
import { REPO, Sandbox } from "../support/sandbox.js";

/** The tree that release 0.1 left when it was killed during a test run. It is never regenerated. */
const RELEASED = JSON.parse(fs.readFileSync(`${REPO}/fixtures/interrupted-write-0.1.json`, "utf8"));
const SETTINGS = { "package.json": RELEASED["package.json"], "tsconfig.json": RELEASED["tsconfig.json"] };
const BEFORE = { ...SETTINGS, "src/a.ts": RELEASED[".unnull-write/0"], "src/b.ts": RELEASED[".unnull-write/1"] };
const WRITTEN = ["src/a.ts", "src/b.ts", "src/lib/runtime.ts"];
const AFTER = { ...SETTINGS, ...Object.fromEntries(WRITTEN.map((name) => [name, RELEASED[name]])) };

function recover(root: string) {
  const warnings: string[] = [];
  undoInterruptedWrite(root, (text) => warnings.push(text));
  return warnings.join("\n");
}

function write(app: Sandbox, folder = "") {
  const entries = WRITTEN.map((name) => ({
    file: app.path(folder + name),
    before: BEFORE[name] && Buffer.from(BEFORE[name]),
    after: Buffer.from(AFTER[name]),
  }));
  const journal = Journal.open(app.path(folder.slice(0, -1)), entries);
  app.write(Object.fromEntries(WRITTEN.map((name) => [folder + name, AFTER[name]])));
  return journal;
}

function killed(app = new Sandbox(BEFORE).commit()) {
  return { app, journal: write(app).abandon() };
}

const copiesIn = (warning: string) => /(?:are|originals) in (\/[^\s,]*\w)/.exec(warning)[1];

describe("a journal of release 0.1", () => {
  test.each(["journal", "journal.json"])("is undone, with its manifest as %s", async (name) => {
    const app = new Sandbox({ ...RELEASED, ".unnull-write/journal": undefined });
    app.write({ [`.unnull-write/${name}`]: RELEASED[".unnull-write/journal"] });
    const { stderr } = await app.unnull("check");
    expect([stderr, app.snapshot(), app.has("src/lib")]).toEqual([expect.stringContaining("undone"), BEFORE, false]);
  });

  test("is not undone once it has been committed", () => {
    const app = new Sandbox(BEFORE).commit().write(RELEASED).commit();
    expect([recover(app.root), app.snapshot()]).toEqual([expect.stringContaining("committed"), AFTER]);
  });

  test("is undone when its process id is another program's, and not while unnull has it", async () => {
    const ownedBy = async (name: string) => {
      const child = spawn(process.execPath, ["-e", "console.log(); setTimeout(() => {}, 60_000)", name]);
      onTestFinished(() => void child.kill());
      // Its command line can be read only once it runs.
      await new Promise((resolve) => child.stdout.once("data", resolve));
      const manifest = { ...JSON.parse(RELEASED[".unnull-write/journal"]), pid: child.pid };
      return new Sandbox({ ...RELEASED, ".unnull-write/journal": manifest }).root;
    };
    expect(recover(await ownedBy("stranger"))).toContain("undone");
    const busy = await ownedBy("unnull migrate --write");
    expect(() => recover(busy)).toThrow(/Another unnull.*\.unnull-write/);
  });

  test.each([
    ["an empty manifest", { ".unnull-write/journal": "" }],
    ["an empty original", { ".unnull-write/1": "" }],
    [
      "a path outside the project",
      { ".unnull-write/journal": RELEASED[".unnull-write/journal"].replace("src/a", "../a") },
    ],
  ])("with %s changes nothing, and says where the originals are", (_, damage) => {
    const app = new Sandbox({ ...RELEASED, ...damage });
    const warning = recover(app.root);
    expect([app.snapshot(), fs.readFileSync(`${copiesIn(warning)}/0`, "utf8")]).toEqual([AFTER, BEFORE["src/a.ts"]]);
  });
});

test("the originals outlive git clean and a move of the checkout, in git and outside it", () => {
  for (const app of [new Sandbox(BEFORE).commit(), new Sandbox(BEFORE)]) {
    killed(app);
    if (app.has(".git")) app.git("clean", "-fdx");
    const elsewhere = new Sandbox();
    fs.renameSync(app.root, elsewhere.path("moved"));
    expect([recover(elsewhere.path("moved")), elsewhere.snapshot("moved")["moved/src/a.ts"]]).toEqual([
      expect.stringContaining("Every file is as it was."),
      BEFORE["src/a.ts"],
    ]);
  }
});

test("in a linked work tree the journal is that tree's own", () => {
  const [main, linked] = [new Sandbox(BEFORE).commit(), new Sandbox()];
  main.git("worktree", "add", linked.root);
  expect(killed(linked).journal).toContain(main.path(".git/worktrees"));
  expect([recover(main.root), recover(linked.root), linked.snapshot()]).toEqual([
    "",
    expect.stringContaining("undone"),
    BEFORE,
  ]);
});

test.each([
  ["committed", (app: Sandbox) => app.commit()],
  [
    "committed without the runtime, and edited",
    (app: Sandbox) => app.git("commit", "-am", "it") && app.write({ "src/a.ts": `${AFTER["src/a.ts"]}// more\n` }),
  ],
  ["staged", (app: Sandbox) => app.git("add", "src/b.ts")],
  [
    "built on",
    (app: Sandbox) => app.write({ "src/b.ts": `${AFTER["src/b.ts"]}export const more = find(2).isSome();\n` }),
  ],
])("a migration that has been %s stays, and the originals are kept", (_, act) => {
  const { app } = killed();
  act(app);
  const left = app.snapshot();
  const warning = recover(app.root);
  expect([
    warning,
    app.snapshot(),
    fs.readFileSync(`${copiesIn(warning)}/src/b.ts.original`, "utf8"),
    recover(app.root),
  ]).toEqual([expect.stringMatching(/stays in the tree[^]*Migrated.*src\/a.ts/), left, BEFORE["src/b.ts"], ""]);
});

test("an edit that has nothing to do with the migration is carried over to the original", () => {
  const { app } = killed();
  app.write({ "src/a.ts": `${AFTER["src/a.ts"]}export const mine = 1;\n` });
  expect([recover(app.root), app.snapshot()]).toEqual([
    expect.stringContaining("with the later edits kept: src/a.ts"),
    { ...BEFORE, "src/a.ts": `${BEFORE["src/a.ts"]}export const mine = 1;\n` },
  ]);
});

test("a file that a power cut has emptied is restored", () => {
  const { app } = killed();
  recover(app.write({ "src/a.ts": "" }).root);
  expect(app.snapshot()).toEqual(BEFORE);
});

test.each([
  ["journal", ""],
  ["journal", '{"root":"","entries":[{"fi'],
])("a journal whose %s is %j changes nothing, and is reported once", (name, text) => {
  const { app, journal } = killed();
  fs.writeFileSync(`${journal}/${name}`, text);
  const warning = recover(app.root);
  expect([
    app.snapshot(),
    fs.readFileSync(`${copiesIn(warning)}/src/b.ts.original`, "utf8"),
    recover(app.root),
  ]).toEqual([AFTER, BEFORE["src/b.ts"], ""]);
});

test("a process id that now belongs to another process does not hold the journal", () => {
  const { app, journal } = killed();
  fs.renameSync(journal, journal.replace("open-0-0", `open-${process.ppid}-12345678`));
  expect([recover(app.root), app.snapshot()]).toEqual([expect.stringContaining("undone"), BEFORE]);
});

test("a write that is under way stops runs on its project, and no others in the checkout", () => {
  const app = new Sandbox({ "one/src/a.ts": BEFORE["src/a.ts"], "two/src/a.ts": "" }).commit();
  write(app, "one/");
  expect(recover(app.path("two"))).toBe("");
  for (const root of [app.root, app.path("one")]) expect(() => recover(root)).toThrow(`process ${process.pid}`);
});
