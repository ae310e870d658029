import { expect, test } from "vitest";
import { FIND, project } from "../support/sandbox.js";

const PARSE =
  "export function parse(text: string): unknown {\n  try {\n    return JSON.parse(text);\n  } catch {\n    return 0;\n  }\n}\n";

test("a library that is not installed is an error with the install command", async () => {
  const { status, stderr } = await project({ "src/a.ts": FIND, "pnpm-lock.yaml": "" }).unnull(
    "migrate",
    "--target",
    "true-myth",
  );
  expect([status, stderr]).toEqual([2, expect.stringContaining("pnpm add true-myth@9")]);
});

test("an unsupported major version is named", async () => {
  const app = project({
    "src/a.ts": FIND,
    "node_modules/neverthrow/package.json": { name: "neverthrow", version: "5.1.0" },
  });
  expect((await app.unnull("migrate", "--target", "neverthrow")).stderr).toContain(
    "needs version 8, and 5.1.0 is installed",
  );
});

test("the summary mentions an installed library only while no target is chosen", async () => {
  const app = project({ "src/a.ts": FIND }).install("neverthrow");
  expect((await app.unnull("migrate")).stdout).toContain("--target neverthrow");
  expect((await app.unnull("migrate", "--target", "builtin")).stdout).not.toContain("neverthrow");
});

test("neverthrow gets only the Option part of the runtime, which a later builtin run completes", async () => {
  const app = project({ "src/a.ts": FIND }).install("neverthrow");
  await app.migrate(["--write", "--target", "neverthrow"]);
  expect(app.read("src/option-result.ts")).not.toMatch(/\b(Result|Try)\b/);
  await app.write({ "src/b.ts": PARSE }).migrate(["--write"]);
  expect(app.read("src/option-result.ts")).toContain("export const Try");
  expect(app.tsc()).toBe("");
});

test.each([
  [
    "neverthrow",
    'import { ok } from "neverthrow";\nexport const one = ok(1);\n',
    /^import \{ fromThrowable, ok \} from "neverthrow";/,
  ],
  [
    "true-myth",
    'import Perhaps from "true-myth/maybe";\nexport const one = Perhaps.just(1);\n',
    /find\(id: number\): Perhaps<string>/,
  ],
  [
    "effect",
    'import * as O from "effect/Option";\nexport const one = O.some(1);\n',
    /find\(id: number\): O\.Option<string>/,
  ],
  [
    "effect",
    'import type { Effect, Option } from "effect";\nexport type Both = [Option.Option<1>, Effect.Effect<1>];\n',
    /^import \{ type Effect, Option \} from "effect";/,
  ],
])("existing imports of %s are used", async (target, head, expected) => {
  const app = project({ "src/a.ts": head + FIND + PARSE }, { lib: ["esnext"] }).install(target);
  expect((await app.migrate(["--write", "--target", target])).outcomes).toEqual({
    find: "converted",
    parse: "converted",
  });
  expect(app.read("src/a.ts")).toMatch(expected);
  expect(app.tsc()).toBe("");
});

test("an edited runtime is asked only for what it has", async () => {
  const app = project({ "src/a.ts": FIND });
  await app.migrate(["--write"]);
  app.write({
    "src/option-result.ts": app
      .read("src/option-result.ts")
      .replaceAll("contains", "holds")
      .replaceAll("isSomeAnd", "passes"),
    "src/b.ts":
      'function tag(n: number): string | null {\n  return n ? "a" : null;\n}\nexport const seen = [tag(1) === "a", !tag(0)];\n',
  });
  await app.migrate(["--write"]);
  expect(app.read("src/b.ts").replace(/\s/g, "")).toContain(
    '[tag(1).filter((value)=>value==="a").isSome(),!tag(0).filter(Boolean).isSome()]',
  );
  expect(app.tsc()).toBe("");
});
