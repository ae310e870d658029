import { beforeAll, describe, expect, test } from "vitest";
import { GROUPS, reported } from "./support/cases.js";
import { migrateAndRun } from "./support/programs.js";

describe.each(GROUPS)("$name", ({ cases, programs, only, afterFile }) => {
  let run: ReturnType<typeof migrateAndRun>;
  beforeAll(() => {
    run = migrateAndRun(programs, { only });
  });

  test.each(cases)("$name behaves as before, with the expected skips and review marks", ({ name, skips, reviews }) => {
    expect(run.before[name].join("\n")).toMatch(/^(?![^]*CRASH)./);
    expect(run.after[name]).toEqual(run.before[name]);
    expect(reported(run.report, "skipped", "reason", name)).toEqual(skips.toSorted());
    expect(reported(run.report, "reviews", "review", name)).toEqual(reviews.toSorted());
  });

  test("type-checks before and after", () => expect([run.errorsBefore, run.errorsAfter]).toEqual(["", ""]));

  test("no comment is lost", () => {
    const comments = (texts: string[]) => new Set(texts.join("").match(/\/\/ .*|\/\* .*? \*\//g));
    const kept = comments(Object.values(run.sources));
    expect(
      [...comments(cases.flatMap(({ files }) => Object.values(files)))].filter((comment) => !kept.has(comment)),
    ).toEqual([]);
  });

  test("a second run changes nothing", () => expect(run.secondRun).toEqual([]));

  test("reads as recorded", async () => {
    const shown = cases.map(
      ({ name, files }) =>
        `=== ${name}\n${Object.keys(files)
          .map((file) => `--- ${file}\n${run.sources[`src/${name}/${file}`]}`)
          .join("")}`,
    );
    await expect(shown.join("")).toMatchFileSnapshot(afterFile);
  });
});
