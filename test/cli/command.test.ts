// The user's commands are contained, and those that unnull suggests run as printed.
import { execFileSync, spawnSync } from "node:child_process";
import fs from "node:fs";
import { expect, test } from "vitest";
import { runContained } from "../../dist/src/api/writing/command.js";
import { runningProcess } from "../../dist/src/processes.js";
import { withArguments } from "../../dist/src/shell.js";
import { BIN, FIND, Sandbox, project } from "../support/sandbox.js";

test.concurrent.each([
  ["in the background", "sleep 60 & echo $!"],
  [
    "that ignores SIGTERM",
    `sh -c 'trap "" TERM; : > ready; exec sleep 60' & echo $!; until [ -f ready ]; do sleep 0.05; done`,
  ],
  [
    "in a session of its own",
    `node -e 'const c = child_process.spawn("sleep", ["60"], { detached: true, stdio: "ignore" }); c.unref(); console.log(String(c.pid))'`,
  ],
])("a process %s ends with the command", async (_, command) => {
  const { hasPassed, output } = await runContained(command, new Sandbox().root, undefined);
  expect([hasPassed, output, runningProcess(Number(output))]).toEqual([
    true,
    expect.stringMatching(/^\d+\n$/),
    undefined,
  ]);
});

test("a run that hangs has failed, even if it then exits with 0", async () => {
  expect(
    await runContained(
      `exec node -e 'process.on("SIGTERM", () => process.exit(0)); setTimeout(() => {}, 60_000)'`,
      ".",
      undefined,
      0.5,
    ),
  ).toMatchObject({ hasPassed: false, hasTimedOut: true });
});

test("more files than a line can hold are given in several runs", () => {
  const files = Array.from({ length: 5_000 }, (_, at) => `-a long folder's name/${at}.ts`);
  const printed = withArguments("printf '%s\\n'", files).map((line) =>
    execFileSync("sh", ["-c", line], { encoding: "utf8" }),
  );
  expect([printed.length > 1, printed.join("")]).toEqual([true, files.map((file) => `./${file}\n`).join("")]);
});

test.each([
  [["migrate", "--only", "nullable,tuple", "--", "-my helpers"], /^Next: unnull (.*)/m, /Wrote 2 files/],
  [["check"], /Worth a try: unnull (.*)/, /1 converted/],
  [["check", "--baseline", "my baseline.json"], /later ones: unnull (.*)/, /Wrote my baseline.json/],
])("the command that %j suggests runs as printed", async (args, suggestion, outcome) => {
  const app = project({ "-my helpers/a.ts": FIND }).write({
    "tsconfig.json": { compilerOptions: { strict: true, lib: ["es2023"] } },
  });
  const [, line] = suggestion.exec((await app.unnull(...args)).stdout);
  const words = execFileSync("sh", ["-c", `printf '%s\\n' ${line}`], { encoding: "utf8" })
    .trimEnd()
    .split("\n");
  expect((await app.unnull(...words)).stdout).toMatch(outcome);
});

test.runIf(fs.existsSync("/dev/full"))("a report that cannot be written is an error that says what was changed", () => {
  const app = project({ "src/a.ts": FIND });
  const run = (...args: string[]) => {
    const { status, stderr } = spawnSync("sh", ["-c", '"$@" > /dev/full', "sh", process.execPath, BIN, ...args], {
      cwd: app.root,
      encoding: "utf8",
    });
    return `${status} ${stderr}`;
  };
  expect(run("check")).toMatch(/^2 unnull: Cannot write the report: ENOSPC.* No file was changed.\n$/);
  expect(run("migrate", "--write")).toMatch(/^2 .*ENOSPC.* changed 2 files: src\/a.ts, src\/option-result.ts.\n$/);
});

test("a report that is cut short is an error too", () => {
  const app = project({ "src/a.ts": FIND });
  const line = `trap "" XFSZ; ulimit -f 1; "$@" > report.patch`;
  const { status, stderr } = spawnSync(
    "sh",
    ["-c", line, "sh", process.execPath, BIN, "migrate", "--format", "patch"],
    {
      cwd: app.root,
      encoding: "utf8",
      env: { ...process.env, XDG_CACHE_HOME: "/dev/null" },
    },
  );
  expect([status, stderr]).toEqual([2, expect.stringContaining("Cannot write the report: EFBIG")]);
});
