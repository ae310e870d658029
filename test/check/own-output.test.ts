// The manual's order: init, migrate, check.
import fs from "node:fs";
import { expect, test } from "vitest";
import { TARGETS } from "../support/programs.js";
import { REPO, project } from "../support/sandbox.js";
import { RUNTIME } from "./sources.js";

const KIT = {
  "node_modules/kit/package.json": { name: "kit", types: "index.d.ts" },
  "node_modules/kit/index.d.ts": `export interface Row { id: number; parent: number | null; children?: Row[] }
export interface Sink { row: Row | null }`,
};

test.each(["builtin", "neverthrow", "true-myth", "effect 4"])(
  "with %s, a null that a migration only moved is not new",
  async (target) => {
    const { flag, installed } = TARGETS[target];
    const app = project({ ...KIT, "src/a.ts": fs.readFileSync(`${REPO}/fixtures/check/nulls-that-move.ts`) });
    await app.unnull("init");
    if (installed) app.install(flag, installed);
    const { outcomes } = await app.migrate(["--write", "--all", "--target", flag]);
    expect(Object.values(outcomes).filter((outcome) => outcome === "converted").length).toBeGreaterThanOrEqual(7);
    expect(JSON.parse((await app.unnull("check", "--format", "json")).stdout).findings).toEqual([]);

    app.write({ "src/a.ts": app.read("src/a.ts").replace("state.last = null;", "$& state.last = null;") });
    expect(JSON.parse((await app.unnull("check", "--format", "json")).stdout).findings).toHaveLength(1);
  },
);

test("only a library's own test makes a bridge, and a null inside a wrapped value is the team's", async () => {
  const source = `import { Option, type Result } from "./option-result.js";
declare const query: { isSuccess: boolean; isOk(): boolean; data: string }, saved: Result<string, Error>;
export const queried = query.isSuccess ? query.data : null;
export const asked = query.isOk() ? query.data : null;
export const bridged = !saved.isErr() ? saved.value : null;
export const pair = saved.isOk() ? [null, saved.value] : [saved.error, null];
export const row = saved.isOk() ? { parent: null } : {};
export const wrapped = Option.some({ parent: null });
`;
  const { stdout } = await project({ "src/option-result.ts": RUNTIME, "src/a.ts": source }).unnull(
    "check",
    "--format",
    "json",
  );
  expect(JSON.parse(stdout).findings.map(({ scope }) => scope)).toEqual(["queried", "asked", "row", "wrapped"]);
});
