// The parts of the benchmark that run on real code.
import fs from "node:fs";
import { RULE_NAMES } from "../src/choices.js";
import { WITHDRAWALS, awkwardWorkspace } from "./awkward.js";
import { type Command, type Measurement, UNNULL, measure, migrate } from "./measure.js";
import { OLD_OPTIONS, PACKAGES, type PackageName, TOOLS, here, installPackage, installTools } from "./setup.js";
import { type Column, printComparison, printPhases, printTable } from "./tables.js";

interface Outcome {
  readonly name: string;
  readonly converted: unknown[];
  readonly skipped: unknown[];
  readonly bridges: unknown[];
  readonly skippedByReason: Record<string, number>;
}

const NAMES = Object.keys(PACKAGES) as PackageName[];
const TSC: Command = {
  label: "`tsc` 6",
  args: [`${TOOLS}/node_modules/typescript/bin/tsc`, "-p", "."],
  statuses: [0, 1, 2],
};
const CHECK: Command = { label: "`unnull check`", args: [UNNULL, "check"], statuses: [1] };

const OTHERS: readonly Command[] = [
  CHECK,
  { label: "`unnull check`, all rules", args: [UNNULL, "check", "--rules", RULE_NAMES.join()], statuses: [1] },
  { label: "`unnull check --since`", args: [UNNULL, "check", "--since", "HEAD"], statuses: [1] },
  { label: "Floor of a `check` on the native API", args: [here("native-check.js")], statuses: [0], isNative: true },
  {
    label: "`tsc` 7",
    args: [here("../../node_modules/typescript/bin/tsc"), "-p", "."],
    statuses: [0, 1, 2],
    isNative: true,
  },
  {
    label: "ESLint, `unicorn/no-null` only",
    args: [
      `${TOOLS}/node_modules/eslint/bin/eslint.js`,
      "--config",
      `${TOOLS}/eslint.config.mjs`,
      "--no-inline-config",
      "src",
    ],
    statuses: [1],
  },
  {
    label: "oxlint, `no-null` only",
    args: [`${TOOLS}/node_modules/oxlint/bin/oxlint`, "-A", "all", "-D", "unicorn/no-null", "src"],
    statuses: [1],
    isNative: true,
  },
];

function reportOf(migration: Measurement | undefined): { files: unknown[]; transforms: Outcome[] } {
  return JSON.parse(migration?.output ?? "") as { files: unknown[]; transforms: Outcome[] };
}

export function benchMain(runs: number): void {
  installTools();
  const columns: Column[] = [
    ...NAMES.map((name) => ({
      title: PACKAGES[name].title,
      measurements: measure([TSC, migrate(), CHECK], installPackage(name), runs),
    })),
    {
      title: "matrix-js-sdk with old options",
      measurements: measure([TSC, migrate()], installPackage("matrix", OLD_OPTIONS), runs),
    },
  ];
  printComparison(columns);
  printPhases(columns);
}

export function benchAwkward(runs: number): void {
  installTools();
  const column = { title: "The awkward workspace", measurements: measure([TSC, migrate()], awkwardWorkspace(), runs) };
  const { files, transforms } = reportOf(column.measurements[1]);
  const withdrawn = transforms.reduce((sum, { skippedByReason }) => sum + (skippedByReason["type-error"] ?? 0), 0);
  if (withdrawn < WITHDRAWALS) throw new Error(`Only ${withdrawn} sites were withdrawn: the workspace is too easy.`);
  printComparison([column]);
  printPhases([column]);
  const oldErrors = column.measurements[0]?.output.match(/error TS\d+/g)?.length ?? 0;
  console.log(
    `\nIt has ${oldErrors} type errors beforehand. ${files.length} files change, and ${withdrawn} sites are withdrawn.`,
  );
}

export function benchOthers(runs: number): void {
  installTools();
  const columns = NAMES.map((name): Column => {
    const folder = installPackage(name);
    const file = `${folder}/${PACKAGES[name].central}`;
    const original = fs.readFileSync(file);
    fs.appendFileSync(file, "\nexport const addedForTheBenchmark = null;\n");
    try {
      return { title: PACKAGES[name].title, measurements: measure([TSC, ...OTHERS], folder, runs) };
    } finally {
      fs.writeFileSync(file, original);
    }
  });
  printComparison(columns);
}

export function benchReach(): void {
  const rows = NAMES.flatMap((name) => {
    const [usual = [], all = []] = measure([migrate(), migrate("--all")], installPackage(name), 1).map(
      (migration) => reportOf(migration).transforms,
    );
    return usual.flatMap((outcome, at) => {
      const total = outcome.converted.length + outcome.skipped.length;
      const share = ({ converted, bridges }: Outcome): string[] => [
        `${converted.length} of ${total} (${Math.round((100 * converted.length) / total)}%)`,
        String(bridges.length),
      ];
      const skips = Object.entries(outcome.skippedByReason)
        .slice(0, 4)
        .map(([reason, count]) => `\`${reason}\` ${count}`);
      return total > 0
        ? [[name, `\`${outcome.name}\``, ...share(outcome), ...share(all[at] ?? outcome), skips.join(", ")]]
        : [];
    });
  });
  printTable(["Package", "Transform", "Converted", "Bridges", "With `--all`", "Bridges", "Commonest skips"], rows);
}
