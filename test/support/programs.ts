// The one helper that runs fixtures: execute, migrate, type-check, execute again, migrate again.
import { spawnSync } from "node:child_process";
import { memoize } from "../../dist/src/collections.js";
import { ts } from "../../dist/src/compiler.js";
import { type Sandbox, project } from "./sandbox.js";

/** Small programs by name. Each is a set of files that starts at `main.ts` and prints what it does. */
export type Programs = Record<string, Record<string, string>>;

export const TARGETS = {
  builtin: { flag: "builtin", installed: undefined },
  neverthrow: { flag: "neverthrow", installed: "neverthrow" },
  "true-myth": { flag: "true-myth", installed: "true-myth" },
  "effect 3": { flag: "effect", installed: "effect-3" },
  "effect 4": { flag: "effect", installed: "effect" },
};

const RUNNER = `
import { format } from "node:util";
const printed = {};
for (const name of process.argv.slice(2)) {
  const lines = (printed[name] = []);
  console.log = (...values) => lines.push(format(...values));
  await import("./src/" + name + "/main.js").catch((error) => lines.push("CRASH " + error));
  await new Promise((resolve) => setImmediate(resolve));
}
process.stdout.write(JSON.stringify(printed));
`;

/** Most files are the same for every target, and many before and after. */
const transpiled = memoize((text: string) => {
  const compilerOptions = { module: ts.ModuleKind.ESNext, target: ts.ScriptTarget.ES2022, verbatimModuleSyntax: true };
  return ts.transpileModule(text, { compilerOptions }).outputText;
});

export function execute(sandbox: Sandbox, names: string[]): Record<string, string[]> {
  const sources = Object.keys(sandbox.snapshot("src")).filter((name) => /(?<!\.d)\.[jt]s$/.test(name));
  sandbox.write({
    "out/run.js": RUNNER,
    ...Object.fromEntries(sources.map((name) => [`out/${name.replace(/ts$/, "js")}`, transpiled(sandbox.read(name))])),
  });
  const { stdout, stderr } = spawnSync(process.execPath, [sandbox.path("out/run.js"), ...names], {
    encoding: "utf8",
    timeout: 60_000,
    maxBuffer: 2 ** 28,
  });
  if (!stdout) throw new Error(`The programs did not finish: ${stderr}`);
  return JSON.parse(stdout);
}

export function sandboxFor(programs: Programs, compilerOptions: object = {}) {
  const files = Object.entries(programs).flatMap(([name, own]) =>
    Object.entries(own).map(([file, text]) => [`src/${name}/${file}`, text]),
  );
  return project(Object.fromEntries(files), compilerOptions);
}

export type Migrated = Awaited<ReturnType<typeof migrateAndRun>>;

export async function migrateAndRun(
  programs: Programs,
  {
    target = "builtin",
    only = "nullable,try-catch,tuple",
    flags = ["--all"],
    installs = [],
    compilerOptions = {},
  } = {},
) {
  const { flag, installed } = TARGETS[target];
  const sandbox = sandboxFor(programs, compilerOptions);
  if (installed) sandbox.install(flag, installed);
  for (const name of new Set(installs)) sandbox.install(name);
  const names = Object.keys(programs);
  const args = ["--write", "--only", only, "--target", flag, ...flags];
  const errorsBefore = sandbox.tsc();
  const before = execute(sandbox, names);
  const report = await sandbox.migrate(args);
  const sources = sandbox.snapshot("src");
  return {
    sandbox,
    errorsBefore,
    before,
    report,
    sources,
    errorsAfter: sandbox.tsc(),
    after: execute(sandbox, names),
    misuses: JSON.parse(
      (await sandbox.unnull("check", "--rules", "option-misuse,unused-result", "--format", "json")).stdout,
    ).findings,
    secondRun: (await sandbox.migrate(args)).files,
  };
}
