// `migrate --write --test`, with real commands.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { setTimeout } from "node:timers/promises";
import { describe, expect, test, vi } from "vitest";
import { BIN, FIND, Sandbox, project, reportOf } from "../support/sandbox.js";

const app = (...names: string[]) =>
  project(Object.fromEntries(names.map((name) => [`src/${name}.ts`, FIND.replaceAll("find", name)])));
const tested = (sandbox: Sandbox, command: string, ...more: string[]) =>
  sandbox.migrate(["--write", "--test", command, ...more]);
const isConverted = (name: string) => `grep -q Option src/${name}.ts`;

test("Vitest finds the method that a library calls by reflection, and the rest is kept", async () => {
  const shop = project({
    "node_modules/render/package.json": { name: "render", type: "module", main: "index.js" },
    "node_modules/render/index.d.ts": "export declare function render(template: string, view: object): string;\n",
    "node_modules/render/index.js":
      'export const render = (template, view) => template.replace(/{(\\w+)}/g, (_, name) => view[name]() ?? "-");\n',
    "src/invoice.ts": `import { render } from "render";
export class Invoice {
  discountCode(): string | null {
    return null;
  }
}
export const hasDiscount = (invoice: Invoice) => invoice.discountCode() !== null;
export const footer = (invoice: Invoice) => render("Code: {discountCode}", invoice);
`,
    "src/stock.ts": FIND.replaceAll("find", "shelf"),
    "src/users.ts": FIND,
    "test/invoice.test.js": `import { expect, test } from "vitest";
import { Invoice, footer } from "../src/invoice.js";
test("footer", () => expect(footer(new Invoice())).toBe("Code: -"));
`,
  }).install("vitest");
  const report = await tested(shop, "node node_modules/vitest/vitest.mjs run");
  expect([report.outcomes, report.test]).toEqual([
    { "Invoice.discountCode": "test-failure", find: "converted", shelf: "converted" },
    { runs: 4, maxRuns: 50, complete: true, flaky: false },
  ]);
  expect(report.transforms[0].skipped[0].detail).toContain("Code: [object Object]");
  expect([shop.read("src/invoice.ts"), shop.read("src/users.ts"), shop.tsc()]).toEqual([
    expect.not.stringContaining("Option"),
    expect.stringContaining("Option"),
    "",
  ]);
});

test("of two changes that fail only together, one is withdrawn", async () => {
  const { outcomes } = await tested(app("a", "b", "c", "d"), `! (${isConverted("a")} && ${isConverted("c")})`);
  expect(outcomes).toEqual({ a: "converted", b: "converted", c: "test-failure", d: "converted" });
});

test("a command that fails already is refused, with its output", async () => {
  const sandbox = app("a");
  const before = sandbox.snapshot();
  const { status, stdout, stderr } = await sandbox.unnull(
    "migrate",
    "--write",
    "--test",
    "echo 3 tests are red; exit 1",
  );
  expect([status, stdout, stderr, sandbox.snapshot()]).toEqual([
    2,
    "",
    expect.stringMatching(/fails before any change[^]*3 tests are red/),
    before,
  ]);
});

test("at the cap, the largest state that passed is kept", async () => {
  const report = await tested(app("a", "b", "c", "d"), `! ${isConverted("d")}`, "--max-test-runs", "3");
  expect([report.outcomes, report.test.complete]).toEqual([
    { a: "converted", b: "converted", c: "untested", d: "untested" },
    false,
  ]);
});

test("a verdict that does not repeat is reported", async () => {
  const command = `! ${isConverted("a")} || test -f seen || { touch seen; false; }`;
  const { stdout } = await app("a").unnull("migrate", "--write", "--test", command, "--format", "summary");
  expect(stdout).toMatch(/1 converted[^]*The test command is flaky/);
});

test("a change that makes the command hang is withdrawn", async () => {
  const command = `if ${isConverted("a")}; then exec sleep 60; fi`;
  const { outcomes, transforms } = await tested(app("a"), command, "--test-timeout", "1");
  expect([outcomes, transforms[0].skipped[0].detail]).toEqual([
    { a: "test-failure" },
    expect.stringContaining("stopped after 1 s"),
  ]);
});

test("with --limit, the room that a withdrawn change leaves is filled", async () => {
  const { outcomes } = await tested(app("a", "b", "c"), `! ${isConverted("a")}`, "--limit", "10");
  expect(outcomes).toEqual({ a: "test-failure", b: "converted", c: "over-limit" });
});

test.each([
  [["--test", "true"], /needs --write/],
  [["--write", "--test", " "], /needs a command/],
  [["--write", "--max-test-runs", "5"], /needs --test/],
  [["--write", "--test", "true", "--max-test-runs", "1"], /2 or more/],
  [["--write", "--test-timeout", "5"], /needs --test/],
  [["--write", "--test", "true", "--test-timeout", "0"], /above 0/],
  [["--tidy", "true"], /needs --write/],
  [["--limit", "1e3"], /whole number/],
])("%j is refused", async (args, cause) => {
  expect(await app("a").unnull("migrate", ...args)).toMatchObject({ status: 2, stderr: expect.stringMatching(cause) });
});

describe("in a process of its own", () => {
  /** Starts a run whose command hangs once the file is converted, and waits for that. */
  async function hanging(sandbox: Sandbox) {
    const marks = new Sandbox();
    const command = `! ${isConverted("a")} || { (while sleep 0.05; do echo >> ${marks.path("beats")} || exit; done) & wait; }`;
    const child = spawn(process.execPath, [BIN, "migrate", "--write", "--test", command], { cwd: sandbox.root });
    await vi.waitUntil(() => marks.has("beats"), { timeout: 120_000 });
    return { child, marks };
  }

  test("the command's output stays out of the report, progress goes to stderr, and the command may run unnull", () => {
    const command = `echo noise; echo more >&2; env -u UNNULL_WRITER "${process.execPath}" "${BIN}" check --rules try-catch`;
    const report = reportOf(app("a").run(["migrate", "--write", "--test", command, "--format", "json"]));
    expect([report.outcomes, report.stderr]).toEqual([
      { a: "converted" },
      expect.stringMatching(
        /^unnull: Test run 1 of at most 50: before any change \(\d+:\d\d\)\nunnull: Test run 2 .*, \d+ s allowed .*\n$/,
      ),
    ]);
  });

  test("Ctrl-C stops all that the command started, and restores the originals", async () => {
    const sandbox = app("a");
    const before = sandbox.snapshot();
    const { child, marks } = await hanging(sandbox);
    child.kill("SIGINT");
    const [status] = await once(child, "exit");
    const beats = marks.read("beats");
    await setTimeout(300);
    expect([status, sandbox.snapshot(), marks.read("beats")]).toEqual([2, before, beats]);
  });

  test("after a kill, the command ends too, and the next run restores them", async () => {
    const sandbox = app("a");
    const before = sandbox.snapshot();
    const { child, marks } = await hanging(sandbox);
    child.kill("SIGKILL");
    await once(child, "exit");
    await setTimeout(500);
    const beats = marks.read("beats");
    expect([(await sandbox.migrate()).stderr, sandbox.snapshot(), marks.read("beats")]).toEqual([
      expect.stringContaining("has been undone"),
      before,
      beats,
    ]);
  });
});
