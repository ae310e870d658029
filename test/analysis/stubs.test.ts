// `fixtures/stubs/` holds tests of its own. The real Vitest runs them before and after.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import { describe, expect, test } from "vitest";
import { recordedPathOf } from "../support/fixtures.js";
import { TARGETS } from "../support/programs.js";
import { REPO, type Sandbox, project } from "../support/sandbox.js";

const FOLDER = `${REPO}/fixtures/stubs`;
const FILES = fs
  .readdirSync(FOLDER, { recursive: true, encoding: "utf8" })
  .filter((name) => /(?<!\.after)\.ts$/.test(name));
const original = (name: string) => fs.readFileSync(`${FOLDER}/${name}`, "utf8");

function tested() {
  const files = Object.fromEntries(FILES.map((name) => [`src/${name}`, original(name)]));
  return project({ ...files, "src/globals.d.ts": undefined }, { lib: ["esnext", "dom"] })
    .install("vitest")
    .install("sinon")
    .install("@types/sinon");
}

function verdictsOf({ root }: Sandbox) {
  const { stdout } = spawnSync(
    process.execPath,
    ["node_modules/vitest/vitest.mjs", "run", "--reporter=json", "--pool=threads"],
    { cwd: root, encoding: "utf8" },
  );
  const { success, numPassedTests, testResults } = JSON.parse(stdout);
  const failures = testResults
    .flatMap(({ message, assertionResults }) => [message || [], assertionResults.map((it) => it.failureMessages)])
    .flat(3);
  return { success, numPassedTests, failures };
}

const ALL_PASS = { success: true, numPassedTests: 17, failures: [] };

test("they pass as they are", () => expect(verdictsOf(tested())).toEqual(ALL_PASS));

describe.each(["builtin", "true-myth"])("%s", (target) => {
  test("stubs follow their function, unless one can give an answer that is not written out", async () => {
    const app = tested();
    if (TARGETS[target].installed) app.install(target);
    expect((await app.migrate(["--write", "--target", target])).outcomes).toEqual({
      "Users.userById": "converted",
      "Teams.teamById": "converted",
      "Clubs.clubById": "converted",
      "Shops.shopById": "converted",
      flagOf: "converted",
      "Rooms.roomById": "mocked",
      "Desks.deskById": "mocked",
      "Seats.seatById": "mocked",
      "Lanes.laneById": "mocked",
      hintOf: "mocked",
      noteOf: "mocked",
    });
    expect([verdictsOf(app), app.tsc(), (await app.migrate(["--target", target])).files]).toEqual([ALL_PASS, "", []]);
    for (const name of FILES.filter(
      (file) => target === "builtin" && file.includes(".test.") && app.read(`src/${file}`) !== original(file),
    ))
      await expect(app.read(`src/${name}`)).toMatchFileSnapshot(recordedPathOf(`${FOLDER}/${name}`));
  });
});
