// Usage: npm run bench -- [PART...] [--runs N]. Prints Markdown for docs/inside/performance.md.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import { parseArgs } from "node:util";
import { benchEslint } from "./eslint.js";
import { fileWith, workspaceOf } from "./generate.js";
import { benchShapes } from "./growth.js";
import { type Command, UNNULL, measure, migrate } from "./measure.js";
import { benchAwkward, benchMain, benchOthers, benchReach } from "./packages.js";
import { benchPage } from "./page.js";
import { HOME, here } from "./setup.js";
import { printTable } from "./tables.js";
import { benchThrows } from "./throws.js";
import { benchVue } from "./vue.js";

const PARTS: Record<string, (runs: number) => unknown> = {
  main: benchMain,
  awkward: benchAwkward,
  others: benchOthers,
  reach: benchReach,
  throws: benchThrows,
  shapes: benchShapes,
  vue: benchVue,
  eslint: benchEslint,
  page: benchPage,
  startup: benchStartup,
  sites: (runs) => benchGrowth("Call sites in one file", [500, 5_000, 20_000], fileWith, runs),
  scale: () => benchGrowth("Lines in a workspace, one run each", [100_000, 1_000_000], workspaceOf, 1),
  runtime: () => spawnSync(process.execPath, [here("runtime.js")], { stdio: "inherit" }),
};

function benchStartup(runs: number): void {
  const commands: Command[] = [
    { label: "bare `node`", args: ["-e", ""], statuses: [0] },
    ...["--help", "--version"].map((flag) => ({ label: `\`unnull ${flag}\``, args: [UNNULL, flag], statuses: [0] })),
  ];
  const measurements = measure(commands, HOME, runs * 5);
  const base = measurements[0]?.seconds ?? 1;
  printTable(
    ["Start-up", "Seconds", "Ratio"],
    measurements.map(({ label, seconds }) => [label, seconds.toFixed(3), (seconds / base).toFixed(2)]),
  );
}

function benchGrowth(title: string, sizes: readonly number[], folderOf: (size: number) => string, runs: number): void {
  const rows = sizes.flatMap((size) =>
    measure([migrate("--all")], folderOf(size), runs).map(({ seconds, megabytes }) => [
      size.toLocaleString("en"),
      seconds.toFixed(1),
      megabytes.toFixed(0),
    ]),
  );
  printTable([title, "Seconds", "Peak MB"], rows);
}

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { runs: { type: "string", default: "3" } },
});
const runs = Number(values.runs);
if (!Number.isInteger(runs) || runs < 1 || positionals.some((name) => !Object.hasOwn(PARTS, name))) {
  console.error(`Usage: npm run bench -- [${Object.keys(PARTS).join("] [")}] [--runs N]`);
  process.exit(2);
}

fs.mkdirSync(HOME, { recursive: true });
// Fills the cache of compiled code.
measure([migrate(), { label: "check", args: [UNNULL, "check"], statuses: [0, 1] }], here("../../fixtures/demo"), 1);
console.log(
  `Medians of ${runs}, on Node.js ${process.versions.node} and ${os.availableParallelism()} cores of ${os.cpus()[0]?.model}.`,
);
for (const name of positionals.length > 0 ? positionals : Object.keys(PARTS)) await PARTS[name]?.(runs);
