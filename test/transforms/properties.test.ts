// Generated programs are migrated in one batch, since a run costs the same for one file as for a hundred.
import fc from "fast-check";
import fs from "node:fs";
import os from "node:os";
import { expect, test } from "vitest";
import { nullablePrograms } from "../generators/nullable.js";
import { tryPrograms } from "../generators/try-catch.js";
import { tuplePrograms } from "../generators/tuple.js";
import { execute, migrateAndRun, sandboxFor } from "../support/programs.js";
import { REPO, Sandbox } from "../support/sandbox.js";

const SEED = Number(process.env.SEED ?? 20_261_220);
const RUNS = Number(process.env.RUNS ?? 120);

function sampled(programs: fc.Arbitrary<string>, numRuns = RUNS) {
  return Object.fromEntries(
    fc.sample(programs, { seed: SEED, numRuns }).map((text, at) => [`p${at}`, { "main.ts": text }]),
  );
}

/** The errors that were not there before, told apart by file and code: a rewrite moves lines, and renames what a message quotes. */
function newErrors(before: string, after: string) {
  const errorsIn = (output: string) => output.split(/\n(?! )/).filter(Boolean);
  const keyOf = (error: string) => error.replace(/\(\d+,\d+\): error (TS\d+)[^]*/, " $1");
  const known = errorsIn(before).map(keyOf);
  return errorsIn(after).filter((error) => {
    const at = known.indexOf(keyOf(error));
    return at < 0 || !known.splice(at, 1);
  });
}

test.each([
  ["nullable", nullablePrograms, 0.5],
  ["try-catch", tryPrograms, 0.3],
  ["tuple", tuplePrograms, 0.8],
])(
  "generated %s programs give the same results and effects, in the same order",
  async (transform, generator, share) => {
    const programs = sampled(generator);
    const { before, after, sources, report, secondRun, errorsBefore, errorsAfter } = await migrateAndRun(programs, {
      target: process.env.TARGET,
      compilerOptions: { noUnusedLocals: false, lib: ["esnext"] },
    });
    for (const name of Object.keys(programs)) {
      expect(after[name], `${programs[name]["main.ts"]}\nbecame\n${sources[`src/${name}/main.ts`]}`).toEqual(
        before[name],
      );
    }
    const notes = (text: string) => text.match(/note \w+/g) ?? [];
    for (const [name, files] of Object.entries(programs))
      expect(notes(sources[`src/${name}/main.ts`]), files["main.ts"]).toEqual(
        expect.arrayContaining(notes(files["main.ts"])),
      );
    const { converted, skipped } = report.transforms.find(({ name }) => name === transform);
    expect(converted.length / (converted.length + skipped.length)).toBeGreaterThan(share);
    expect(newErrors(errorsBefore, errorsAfter)).toEqual([]);
    expect(secondRun).toEqual([]);
  },
);

test("the comparison catches a wrong rule that type-checks: no value is falsy", () => {
  const mutant = new Sandbox().link("node_modules", `${REPO}/node_modules`);
  for (const part of ["dist", "src/runtime", "package.json"])
    fs.cpSync(`${REPO}/${part}`, mutant.path(part), { recursive: true });
  const bundle = "dist/bin/jobs.cjs";
  mutant.write({ [bundle]: mutant.read(bundle).replace("canBeFalsy(type) {", "$& return false;") });

  const programs = sampled(nullablePrograms, 30);
  const sandbox = sandboxFor(programs, { noUnusedLocals: false });
  const before = execute(sandbox, Object.keys(programs));
  const options = { bin: mutant.path("dist/bin/unnull.js"), env: { XDG_CACHE_HOME: os.devNull } };
  expect(sandbox.run(["migrate", "--write", "--all"], options).status).toBe(0);
  expect(execute(sandbox, Object.keys(programs))).not.toEqual(before);
});
