// The tests that every fixture gets, on every target.
import fs from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { type Fixture, fixturesIn, recordedPathOf } from "./fixtures.js";
import { type Migrated, TARGETS, migrateAndRun } from "./programs.js";

const COMMENT = /\/\/ .*|\/\* .*? \*\//g;

const folderOf = ({ name }: Fixture) => name.replaceAll("/", "--");

/**
 * A run costs about the same for one program as for fifty, so programs share one. What is recorded for a program can
 * depend on the others, so with the builtin target only those of one folder do.
 */
const batchOf = ({ name, flags, isAlone }: Fixture, target: string) =>
  isAlone ? name : [target === "builtin" ? path.dirname(name) : "", ...flags].join(" ");

export function testFixtures(
  transform: string,
  { only = "nullable,try-catch,tuple", targets = Object.keys(TARGETS) } = {},
) {
  describe.each(targets)("%s", (target) => {
    // The other libraries are about spelling, so they get all that can be spelled. That also halves their runs.
    const fixtures = fixturesIn(transform).map((fixture) =>
      target === "builtin" ? fixture : { ...fixture, flags: [...new Set(["--all", ...fixture.flags])] },
    );
    const runs = new Map<string, Promise<Migrated>>();
    const migrate = (batch: Fixture[]) =>
      migrateAndRun(Object.fromEntries(batch.map((fixture) => [folderOf(fixture), fixture.files])), {
        target,
        only,
        flags: batch[0].flags,
        installs: batch.flatMap(({ installs }) => installs),
        compilerOptions: { lib: ["esnext"] },
      });

    for (const fixture of fixtures) {
      test(`${fixture.name}`, async ({ task }) => {
        // `vitest -t` marks the tests that it leaves out, and their programs are then not migrated either.
        const chosen = new Set(task.suite.tasks.filter(({ mode }) => mode !== "skip").map(({ name }) => name));
        const key = batchOf(fixture, target);
        if (!runs.has(key))
          runs.set(key, migrate(fixtures.filter((it) => chosen.has(it.name) && batchOf(it, target) === key)));
        const run = await runs.get(key);
        expectSameProgram(fixture, run);
        await (target === "builtin" ? expectAsRecorded : expectNoFurtherSkips)(fixture, run);
      });
    }
  });
}

function expectSameProgram(fixture: Fixture, run: Migrated) {
  const name = folderOf(fixture);
  const isAnothers = (text: string) => /^src\/[^/(]+\//.test(text) && !text.startsWith(`src/${name}/`);
  const ours = (errors: string) => errors.split(/\n(?! )/).filter((line) => line && !isAnothers(line));
  expect(run.before[name].join("\n"), "prints something and does not crash").toMatch(/^(?![^]*CRASH)./);
  expect(run.after[name], "behaves as before").toEqual(run.before[name]);
  expect([ours(run.errorsBefore), ours(run.errorsAfter)], "type-checks before and after").toEqual([[], []]);
  expect(
    run.secondRun.filter(({ file }) => !isAnothers(file)),
    "a second run changes nothing",
  ).toEqual([]);
  expect(
    run.misuses.filter(({ file }) => !isAnothers(file)),
    "check finds no misuse in it",
  ).toEqual([]);
  const kept =
    Object.keys(fixture.files)
      .map((file) => run.sources[`src/${name}/${file}`])
      .join("")
      .match(COMMENT) ?? [];
  const comments = Object.values(fixture.files).join("").match(COMMENT) ?? [];
  expect(
    comments.filter((comment) => !kept.includes(comment)),
    "no comment is lost",
  ).toEqual([]);
}

function expectNoFurtherSkips(fixture: Fixture, run: Migrated) {
  expect(reported(fixture, run, "skipped").filter(({ reason }) => !fixture.skips.includes(reason))).toEqual([]);
}

async function expectAsRecorded(fixture: Fixture, run: Migrated) {
  const codes = (list: "skipped" | "reviews", key: string) =>
    reported(fixture, run, list)
      .map((site) => site[key])
      .sort();
  expect(codes("skipped", "reason"), "skips").toEqual(fixture.skips.toSorted());
  expect(codes("reviews", "review"), "reviews").toEqual(fixture.reviews.toSorted());
  const files = Object.entries(fixture.files).map(([file, before]) => ({
    before,
    after: run.sandbox.read(`src/${folderOf(fixture)}/${file}`),
    recorded: recordedPathOf(fixture.paths[file]),
  }));
  const stale = files.filter(({ before, after, recorded }) => before === after && fs.existsSync(recorded));
  expect(
    stale.map(({ recorded }) => recorded),
    "an unchanged file has no record",
  ).toEqual([]);
  for (const { after, recorded } of files.filter((file) => file.before !== file.after))
    await expect(after).toMatchFileSnapshot(recorded);
}

function reported(fixture: Fixture, { report }: Migrated, list: "skipped" | "reviews") {
  const sites = report.transforms.flatMap((transform) => transform[list]);
  return sites.filter(({ file }) => file.startsWith(`src/${folderOf(fixture)}/`));
}
