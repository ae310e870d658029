// Usage: npm run bench -- [matrix] [effect] [startup] [sites] [scale] [--runs N]
import fs from "node:fs";
import os from "node:os";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { fileWith, workspaceOf } from "./generate.js";
import { type Command, type Measurement, UNNULL, measure, printTable } from "./measure.js";
import { HOME, PACKAGES, TOOLS, installPackage, installTools } from "./setup.js";

interface Outcome {
  readonly name: string;
  readonly converted: unknown[];
  readonly skipped: unknown[];
  readonly bridges: unknown[];
  readonly skippedByReason: Record<string, number>;
}

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { runs: { type: "string", default: "5" } },
});
const runs = Number(values.runs);
const isWanted = (part: string): boolean => positionals.length === 0 || positionals.includes(part);
const here = (file: string): string => fileURLToPath(new URL(file, import.meta.url));
const migrate = (label: string): Command => ({ label, args: [UNNULL, "migrate", "--format", "json"], statuses: [0] });

function benchPackage(name: string, spec: string, file: string): void {
  const folder = installPackage(name, spec);
  const tools = `${TOOLS}/node_modules`;
  const original = fs.readFileSync(`${folder}/${file}`);
  fs.appendFileSync(`${folder}/${file}`, "\nexport const addedForTheBenchmark = null;\n");
  try {
    const measurements = measure(
      [
        { label: "tsc 6", args: [`${tools}/typescript/bin/tsc`, "-p", "."], statuses: [0, 1, 2] },
        migrate("unnull migrate"),
        { label: "unnull check", args: [UNNULL, "check"], statuses: [1] },
        { label: "unnull check --since, one file changed", args: [UNNULL, "check", "--since", "HEAD"], statuses: [1] },
        { label: "floor of a check on the native API", args: [here("native-check.js")], statuses: [0], isNative: true },
        {
          label: "tsc 7",
          args: [here("../../node_modules/typescript/bin/tsc"), "-p", "."],
          statuses: [0, 1, 2],
          isNative: true,
        },
        {
          label: "ESLint, no-null only",
          args: [
            `${tools}/eslint/bin/eslint.js`,
            "--config",
            `${TOOLS}/eslint.config.mjs`,
            "--no-inline-config",
            "src",
          ],
          statuses: [1],
        },
        {
          label: "oxlint, no-null only",
          args: [`${tools}/oxlint/bin/oxlint`, "-A", "all", "-D", "unicorn/no-null", "src"],
          statuses: [1],
          isNative: true,
        },
      ],
      folder,
      runs,
    );
    printTable(spec, measurements);
    printShares(measurements[1]);
  } finally {
    fs.writeFileSync(`${folder}/${file}`, original);
  }
}

function printShares(migration: Measurement | undefined): void {
  const { transforms } = JSON.parse(migration?.output ?? "") as { transforms: Outcome[] };
  console.log("\n| transform | converted | bridges | skipped, by reason |\n| --- | ---: | ---: | --- |");
  for (const { name, converted, skipped, bridges, skippedByReason } of transforms) {
    const total = converted.length + skipped.length;
    const share = (count: number): string => `${Math.round((100 * count) / total)}%`;
    const reasons = Object.entries(skippedByReason).map(([reason, count]) => `${reason} ${count} (${share(count)})`);
    if (total > 0)
      console.log(
        `| ${name} | ${converted.length} of ${total} (${share(converted.length)}) | ${bridges.length} | ${reasons.join(", ")} |`,
      );
  }
}

function benchGrowth(
  title: string,
  sizes: readonly number[],
  folderOf: (size: number) => string,
  repeats: number,
): void {
  const measurements = sizes.flatMap((size) =>
    measure([migrate(`migrate, ${size.toLocaleString("en")}`)], folderOf(size), repeats),
  );
  printTable(title, measurements);
  printShares(measurements.at(-1));
}

fs.mkdirSync(HOME, { recursive: true });
console.log(
  `Node.js ${process.version}, ${os.availableParallelism()} cores of ${os.cpus()[0]?.model}, median of ${runs}`,
);
for (const [name, { spec, file }] of Object.entries(PACKAGES).filter(([key]) => isWanted(key))) {
  installTools();
  benchPackage(name, spec, file);
}
if (isWanted("startup")) {
  const commands = [
    ["-e", ""],
    [UNNULL, "--help"],
    [UNNULL, "--version"],
  ].map((args) => ({ label: args[0] === UNNULL ? `unnull ${args[1]}` : "bare node", args, statuses: [0] }));
  printTable("Start-up", measure(commands, HOME, runs * 3));
}
if (isWanted("sites")) benchGrowth("Call sites in one file", [500, 5_000, 20_000], fileWith, runs);
if (isWanted("scale")) benchGrowth("Lines in a workspace (one run each)", [100_000, 1_000_000], workspaceOf, 1);
