// What the runtime costs beside neverthrow and true-myth: CPU time for each operation, and bytes in a bundle.
// Usage: node dist/bench/runtime.js [--runs N]
import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";
import { LATER_METHODS, runtimeText } from "../src/plan/runtime/text.js";

const ROOT = fileURLToPath(new URL("../../", import.meta.url));

const IMPORTS = {
  unnull: 'import { Option, Result, Try } from "./src/runtime/option-result.ts";',
  neverthrow: 'import { ResultAsync, err, fromThrowable, ok } from "neverthrow";',
  "true-myth": ["maybe", "result", "task"].map((name) => `import * as ${name} from "true-myth/${name}";`).join(""),
};
type Library = keyof typeof IMPORTS;

interface Workload {
  readonly label: string;
  readonly isAsync?: boolean;
  /** For each library that can do it: an expression in `n` that makes the value, and one in `it` that reads it. */
  readonly code: Partial<Record<Library, readonly [make: string, read: string]>>;
}

const READ = { method: "it.isOk() ? it.value : 0", getter: "it.isOk ? it.value : 0" };

const WORKLOADS: readonly Workload[] = [
  {
    label: "Option: make, test, read",
    code: {
      unnull: ["Option.from(n & 7 ? n : null)", "it.isSome() ? it.value : 0"],
      "true-myth": ["maybe.of(n & 7 ? n : null)", "it.isJust ? it.value : 0"],
    },
  },
  {
    label: "Option: `map`, `unwrapOr`",
    code: {
      unnull: ["Option.from(n & 7 ? n : null)", "it.map(half).unwrapOr(0)"],
      "true-myth": ["maybe.of(n & 7 ? n : null)", "it.map(half).unwrapOr(0)"],
    },
  },
  {
    label: "Result: make, test, read",
    code: {
      unnull: ['n & 7 ? Result.ok(n) : Result.err("no")', READ.method],
      neverthrow: ['n & 7 ? ok(n) : err("no")', READ.method],
      "true-myth": ['n & 7 ? result.ok(n) : result.err("no")', READ.getter],
    },
  },
  {
    label: "Result: `map`, `unwrapOr`",
    code: {
      unnull: ['n & 7 ? Result.ok(n) : Result.err("no")', "it.map(half).unwrapOr(0)"],
      neverthrow: ['n & 7 ? ok(n) : err("no")', "it.map(half).unwrapOr(0)"],
      "true-myth": ['n & 7 ? result.ok(n) : result.err("no")', "it.map(half).unwrapOr(0)"],
    },
  },
  {
    label: "`Try.run`",
    code: {
      unnull: ["Try.run(() => half(n))", READ.method],
      neverthrow: ["fromThrowable(() => half(n))()", READ.method],
      "true-myth": ["result.tryOrElse(same, () => half(n))", READ.getter],
    },
  },
  {
    label: "`Try.runAsync`",
    isAsync: true,
    code: {
      unnull: ["Try.runAsync(async () => half(n))", READ.method],
      neverthrow: ["ResultAsync.fromThrowable(async () => half(n))()", READ.method],
      "true-myth": ["task.tryOrElse(same, async () => half(n))", READ.getter],
    },
  },
];

function bundled(contents: string, minify: boolean): string {
  const stdin = { contents, resolveDir: ROOT, loader: "ts" as const };
  return buildSync({ stdin, bundle: true, format: "esm", minify, write: false }).outputFiles[0]?.text ?? "";
}

/** Each value is stored before it is read, so that the engine has to make it. The best batch counts. */
function programOf(library: Library, [make, read]: readonly [string, string], isAsync: boolean): string {
  const count = isAsync ? 2_000 : 200_000;
  return `${IMPORTS[library]}
    const half = (n) => n >> 1, same = (error) => error, make = (n) => ${make}, read = (it) => ${read};
    ${isAsync ? "async" : ""} function batch() {
      const kept = Array.from({ length: 16 }, () => ({}));
      let sum = 0;
      for (let n = 0; n < ${count}; n++) {
        kept[n & 15] = ${isAsync ? "await" : ""} make(n);
        if (n > 0) sum ^= read(kept[(n - 1) & 15]);
      }
      return sum;
    }
    let best = Infinity, sum;
    for (let round = 0; round < 60; round++) {
      const start = process.cpuUsage();
      sum = await batch();
      const { user, system } = process.cpuUsage(start);
      best = Math.min(best, user + system);
    }
    console.log(JSON.stringify({ nanoseconds: (best * 1000) / ${count}, sum }));`;
}

interface Timing {
  readonly nanoseconds: number;
  readonly sum: number;
}

/** A process for each, so that no library warms or spoils the engine's caches for another. */
function timed(input: string): Timing {
  const { status, stdout, stderr } = spawnSync(process.execPath, ["--input-type=module"], { input, encoding: "utf8" });
  if (status !== 0) throw new Error(`A workload ended with ${status}: ${stderr}`);
  return JSON.parse(stdout) as Timing;
}

const runs = Number(parseArgs({ options: { runs: { type: "string", default: "5" } } }).values.runs);
const libraries = Object.keys(IMPORTS) as Library[];
const printRow = (...cells: string[]): void => console.log(`| ${cells.join(" | ")} |`);

console.log(`### The runtime, on Node.js ${process.versions.node}\n`);
printRow("ns of CPU time", ...libraries);
printRow("---", ...libraries.map(() => "---:"));
for (const { label, code, isAsync = false } of WORKLOADS) {
  const programs = libraries.map((name) => code[name] && bundled(programOf(name, code[name], isAsync), false));
  const rounds = Array.from({ length: runs }, () => programs.map((program) => (program ? timed(program) : undefined)));
  if (new Set(rounds.flat().flatMap((timing) => timing?.sum ?? [])).size > 1)
    throw new Error(`The libraries disagree on ${label}.`);
  const best = (at: number): number => Math.min(...rounds.flatMap((round) => round[at]?.nanoseconds ?? []));
  printRow(label, ...programs.map((program, at) => (program ? best(at).toFixed(1) : "")));
}

const BUNDLES = {
  "unnull: `Option`": 'export { Option } from "./src/runtime/option-result.ts";',
  "unnull: `Option`, `Result`, `Try`": 'export * from "./src/runtime/option-result.ts";',
  "unnull: `Option` of a copy without `okOr`": runtimeText(LATER_METHODS),
  "neverthrow: `ok`, `err`": 'export { ok, err } from "neverthrow";',
  "true-myth: `Maybe`": 'export { default } from "true-myth/maybe";',
};

console.log();
printRow("bundle", "minified bytes", "gzipped");
printRow("---", "---:", "---:");
for (const [label, entry] of Object.entries(BUNDLES)) {
  const text = bundled(entry, true);
  printRow(label, String(text.length), String(gzipSync(text).length));
}
