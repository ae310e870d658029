// The search for the changes that fail a command, against commands that are invented here.
import fc from "fast-check";
import { expect, test } from "vitest";
import { search } from "../../dist/src/migrate/testing/search.js";

async function searched(
  count: number,
  fails: (items: number[], run: number) => boolean,
  { most = Infinity, named = [] } = {},
) {
  const verdicts = new Map<string, object>([["", { hasPassed: true, output: "" }]]);
  let runs = 0;
  const found = await search({
    widest: async (culprits) => [...Array(count).keys()].filter((item) => !culprits.has(item)),
    namedIn: (_, items) => items.filter((item) => named.includes(item)),
    async run(items, _, isRepeat) {
      const key = items.toSorted().join();
      if (!isRepeat && verdicts.has(key)) return verdicts.get(key);
      if (runs >= most) return undefined;
      return verdicts.set(key, { hasPassed: !fails(items, ++runs), output: `run ${runs}` }).get(key);
    },
  });
  return { ...found, runs, kept: found.passing.at(-1), blamed: [...found.culprits.keys()] };
}

const items = fc.integer({ min: 0, max: 199 });

test("it keeps all but one item of each failing group, in under 2·log2(n) runs for each", () =>
  fc.assert(
    fc.asyncProperty(
      fc.array(fc.uniqueArray(items, { minLength: 1, maxLength: 3 }), { maxLength: 4 }),
      fc.array(items),
      async (groups, named) => {
        const fails = (kept: number[]) => groups.some((group) => group.every((item) => kept.includes(item)));
        const { kept, blamed, runs, isComplete, isFlaky } = await searched(200, fails, { named });
        expect([isComplete, isFlaky, fails(kept), kept.length + blamed.length]).toEqual([true, false, false, 200]);
        expect(blamed.filter((item) => !groups.flat().includes(item))).toEqual([]);
        expect(blamed.length).toBeLessThanOrEqual(groups.length);
        expect(runs).toBeLessThanOrEqual(1 + blamed.length * 2 * Math.log2(200));
      },
    ),
    { seed: 19, numRuns: 200 },
  ));

test("what the output names is found in a handful of runs", async () => {
  expect(await searched(500, (kept) => kept.includes(321), { named: [321] })).toMatchObject({ blamed: [321], runs: 3 });
});

test("a failure that does not repeat blames nothing", async () => {
  const { blamed, isFlaky, kept } = await searched(16, (_, run) => run === 1);
  expect([blamed, isFlaky, kept.length]).toEqual([[], true, 16]);
});

test("a command that has begun to fail whatever it is given blames nothing, and ends the search", async () => {
  expect(await searched(16, () => true)).toMatchObject({ blamed: [], isFlaky: true, isComplete: false, kept: [] });
});

test("out of runs, what has passed so far is kept", async () => {
  const { kept, isComplete, runs } = await searched(64, (tried) => tried.includes(63), { most: 3 });
  expect([kept.length, isComplete, runs]).toEqual([48, false, 3]);
});
