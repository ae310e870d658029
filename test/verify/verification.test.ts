import fs from "node:fs";
import path from "node:path";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { Compilers } from "../../dist/src/verify/compilers.js";
import { NativeChecker } from "../../dist/src/verify/native.js";
import { NativeProcess } from "../../dist/src/verify/native-process.js";
import { AffectedFiles } from "../../dist/src/verify/affected-files.js";
import { TypeChecks } from "../../dist/src/verify/type-checks.js";
import { unitsOf } from "../../dist/src/verify/units.js";
import { openWorkspace } from "../../dist/src/workspace/workspace.js";
import { FIND, OPTIONS, REPO, Sandbox, project, reportOf } from "../support/sandbox.js";

function load(sandbox: Sandbox) {
  const selection = { cwd: sandbox.root, projects: [], paths: [], ignore: [], ignoreBase: sandbox.root };
  const workspace = openWorkspace(selection, () => {});
  const program = workspace.loader.load(workspace.loader.listedFiles);
  program.getTypeChecker();
  return { workspace, program, units: unitsOf(workspace, program) };
}

/** For each file: the compiler that it is given to, and the codes of its errors there. */
async function verdicts(sandbox: Sandbox, files: string[]) {
  const { workspace, program, units } = load(sandbox);
  const compiler = new NativeProcess(sandbox.root);
  const compilers = new Compilers(workspace, program, units, new Map(), compiler, () => {});
  const texts = new Map(files.map((file) => [sandbox.path(file), sandbox.read(file)]));
  const verdictOf = async (file: string) => {
    const checker = compilers.checkerFor(units[0], file, texts);
    const errors = await checker.after(units[0], [file], texts);
    return [checker instanceof NativeChecker ? "native" : "classic", ...errors.map(({ code }) => code)].join(" ");
  };
  return Promise.all([...texts.keys()].map(verdictOf)).finally(() => compiler.close());
}

const OLD = { module: "commonjs", moduleResolution: "node10", verbatimModuleSyntax: false };
const mistyped = (from: string) => `import { n } from "${from}";\nexport const text: string = n;\n`;
const N = "export declare const n: number;\n";

describe("options that TypeScript 7 has dropped", () => {
  test("baseUrl and node10 resolve what they did, and no more", async () => {
    const imports = ["shared/n", "@app/n", "@app/only-under-base", "sealed/inner", "modern/mapped"];
    const app = project(
      {
        ...Object.fromEntries(imports.map((from, at) => [`src/use${at}.ts`, mistyped(from)])),
        "src/shared/n.ts": N,
        "src/@app/only-under-base.ts": N,
        "node_modules/sealed/package.json": { name: "sealed", exports: { ".": "./index.js" } },
        "node_modules/sealed/inner.d.ts": N,
        "node_modules/modern/package.json": { name: "modern", exports: { "./mapped": "./dist/n.js" } },
        "node_modules/modern/dist/n.d.ts": N,
      },
      { ...OLD, baseUrl: "src", paths: { "@app/*": ["shared/*"] } },
    );
    const files = imports.map((_, at) => `src/use${at}.ts`);
    expect(await verdicts(app, files)).toEqual([
      "native 2322",
      "native 2322",
      "native 2307",
      "native 2322",
      "native 2307",
    ]);
  });

  test.each([
    [{ module: "amd" }, "native 2322"],
    [{ module: "system" }, "native 2322"],
    [{ module: "amd", moduleResolution: "classic" }, "classic 2322"],
  ])("%o is checked as: %s", async (options, verdict) => {
    const app = project({ "src/n.ts": N, "src/use.ts": mistyped("./n") }, { ...OLD, ...options });
    expect(await verdicts(app, ["src/use.ts"])).toEqual([verdict]);
  });

  test("ES5 keeps its library, and its own rules where a file needs them", async () => {
    const app = project(
      {
        "src/a.ts": "export const found = [1].find((n) => n > 0);\n",
        "src/b.ts": "export function count() {\n  return (() => arguments.length)();\n}\n",
      },
      { ...OLD, target: "es5", lib: ["es5"] },
    );
    expect(await verdicts(app, ["src/a.ts", "src/b.ts"])).toEqual(["native 2550 7006", "classic 2496"]);
  });

  test("without esModuleInterop, only what depends on a called namespace is left to the other compiler", async () => {
    const app = project(
      {
        "node_modules/make/index.d.ts": "declare function make(): number;\ndeclare namespace make {}\nexport = make;\n",
        "src/n.ts": 'import * as make from "make";\nexport const n = make();\n',
        "src/use.ts": mistyped("./n"),
        "src/other.ts": FIND,
      },
      { ...OLD, esModuleInterop: false },
    );
    expect(await verdicts(app, ["src/use.ts", "src/other.ts"])).toEqual(["classic 2322", "native"]);
  });
});

test("the browser's declarations are those of the installed TypeScript", async () => {
  const text = "export const text = (element: Element): string => element.textContent;\n";
  const app = project({ "src/a.ts": text, "src/globals.d.ts": "" }, { lib: ["es2022", "dom"] });
  expect(await verdicts(app, ["src/a.ts"])).toEqual(["native"]);
  const old = project({ "src/a.ts": text, "src/globals.d.ts": "" }, { lib: ["es2022", "dom"] });
  expect(await verdicts(old.install("typescript", "typescript-5"), ["src/a.ts"])).toEqual(["native 2322"]);
});

test("a file is checked once for all the projects whose options check alike", () => {
  const listing = (options: object) => ({ compilerOptions: { ...OPTIONS, ...options }, include: ["../src"] });
  const app = project({
    "src/a.ts": FIND,
    "build/tsconfig.json": listing({ noEmit: false, outDir: "out", sourceMap: true }),
    "stricter/tsconfig.json": listing({ noUncheckedIndexedAccess: true }),
  });
  const checking = load(app).units.filter(({ checked }) => checked.includes(app.path("src/a.ts")));
  expect(checking.map(({ options }) => Boolean(options.noUncheckedIndexedAccess)).sort()).toEqual([false, true]);
});

describe("the files that an edit can reach", () => {
  const files = {
    "origin.ts": "export function find(): string /*signature*/ { return ''; /*body*/ }\nexport const other = 1;",
    "barrel.ts": 'export * from "./origin.js"; export * as all from "./origin.js";',
    "takes-other.ts": 'import { other } from "./barrel.js"; export const a = other;',
    "member-other.ts": 'import * as ns from "./origin.js"; export const a = ns.other;',
    "hides.ts": 'import { find } from "./barrel.js"; export function a(): number { return find().length; }',
    "behind-hides.ts": 'import { a } from "./hides.js"; a();',
    "infers.ts": 'import { find as f } from "./barrel.js"; const b = () => f(); export { b as a };',
    "member.ts": 'import * as ns from "./origin.js"; export const a = ns.find;',
    "whole.ts": 'import * as ns from "./origin.js"; export const a = { ...ns };',
    "nested.ts": 'import { all } from "./barrel.js"; export type a = typeof all;',
    "dynamic.ts": 'export const a = import("./origin.js");',
    "field.ts": 'import { find } from "./origin.js"; export class a { b; constructor() { this.b = find(); } }',
    "expando.ts": 'import { find } from "./origin.js"; export function a(): void {} a.b = find;',
    "narrows.ts": 'import { find } from "./origin.js"; const b: string | number = find(); export const a = b;',
    "default.ts": 'import { find } from "./origin.js"; export default { find };',
    "behind-default.ts": 'import any from "./default.js"; any;',
  };
  const UNREACHED = ["takes-other.ts", "member-other.ts", "behind-hides.ts"];
  const passingOn = ["infers", "member", "whole", "nested", "dynamic", "field", "expando", "narrows"];
  const behind = passingOn.map((name) => [`behind-${name}.ts`, `import type { a } from "./${name}.js";`]);
  const reached = (mark: string, extra = {}) => {
    const all = { ...files, ...Object.fromEntries(behind), ...extra };
    const app = project(Object.fromEntries(Object.entries(all).map(([name, text]) => [`src/${name}`, text])));
    const { workspace, program } = load(app);
    const start = files["origin.ts"].indexOf(mark);
    const found = new AffectedFiles(workspace, program).from(
      new Map([[app.path("src/origin.ts"), [{ start, end: start }]]]),
    );
    const names = Object.keys(all);
    return Object.fromEntries(names.map((name) => [name, found.has(app.path(`src/${name}`))]));
  };
  const namesWhere = (answers: object, wanted: boolean) =>
    Object.keys(answers).filter((name) => answers[name] === wanted);

  test("a body with a declared type reaches its own file only", () => {
    expect(namesWhere(reached("/*body*/"), true)).toEqual(["origin.ts"]);
  });

  test("a signature reaches every file that can see it, by whatever way", () => {
    expect(namesWhere(reached("/*signature*/"), false)).toEqual(UNREACHED);
  });

  test.each([
    ["global.d.ts", 'declare const found: typeof import("./origin.js").find;', "found"],
    [
      "augments.ts",
      'import { find } from "./origin.js"; declare global { var found: typeof find; }',
      "globalThis.found",
    ],
    [
      "merges.ts",
      'import { find } from "./origin.js"; declare global { interface Date { found: typeof find } }',
      "now().found",
    ],
  ])("through a global in %s it reaches the files that name it, and those behind them", (name, text, use) => {
    const users = { "user.ts": `export const a = ${use};`, "behind-user.ts": 'import { a } from "./user.js";' };
    expect(namesWhere(reached("/*signature*/", { [name]: text, ...users }), false)).toEqual(UNREACHED);
  });

  test("through a global it does not reach the users of another in the same block", () => {
    const text = 'import { find } from "./origin.js"; declare global { var found: typeof find; var count: number; }';
    const answers = reached("/*signature*/", { "augments.ts": text, "counts.ts": "export const a = count;" });
    expect(namesWhere(answers, false)).toEqual([...UNREACHED, "counts.ts"]);
  });

  test("an interface that is named like an imported module is no use of that module", () => {
    const text = 'import * as Sheet from "./origin.js"; declare global { interface Sheet extends Date {} }';
    expect(namesWhere(reached("/*signature*/", { "augments.ts": text }), false)).toEqual(UNREACHED);
  });

  test("through a global that needs no name it reaches everything", () => {
    const text = 'interface Date { [key: number]: typeof import("./origin.js").find }';
    expect(namesWhere(reached("/*signature*/", { "global.d.ts": text }), false)).toEqual([]);
  });
});

test("an import that fails withdraws only the changes that need it", async () => {
  const parse =
    "export function parse(text: string): number {\n  try {\n    return JSON.parse(text);\n  } catch {\n    return 0;\n  }\n}\n";
  const app = project({ "src/a.ts": parse + FIND }, OLD).install("true-myth");
  const { outcomes } = await app.migrate(["--target", "true-myth", "--all"]);
  expect([outcomes.find, Object.values(outcomes).filter((outcome) => outcome !== "converted").length]).toEqual([
    "converted",
    1,
  ]);
});

test("a later round checks only what the withdrawal can reach", async () => {
  const wrong =
    "export class A { size(): number | undefined { return undefined; } }\nclass B { size(): number { return 1; } }\n" +
    "export const a: A = new B();\nexport const size = a.size() ?? 0;\n";
  const app = project({
    "src/find.ts": FIND,
    "src/wrong.ts": wrong,
    "src/uses-wrong.ts": 'import { a } from "./wrong.js";\nexport const b = a;\n',
    "src/apart.ts": "export const n = 1;\n",
  });
  const checks = vi.spyOn(TypeChecks.prototype, "errorsIn");
  onTestFinished(() => checks.mockRestore());
  expect((await app.migrate()).outcomes).toEqual({ find: "converted", "A.size": "type-error" });
  expect(checks.mock.calls.map(([, files]) => [...files].map((file) => path.basename(file)).sort())).toEqual([
    ["find.ts", "option-result.ts", "uses-wrong.ts", "wrong.ts"],
    ["wrong.ts"],
  ]);
});

describe("installing", () => {
  const manifest = JSON.parse(fs.readFileSync(`${REPO}/package.json`, "utf8"));
  const lock = JSON.parse(fs.readFileSync(`${REPO}/package-lock.json`, "utf8"));

  test("brings no TypeScript package and no tsc command", () => {
    const installed = Object.entries(lock.packages).filter(
      ([name, { dev, devOptional }]) => name && !dev && !devOptional,
    );
    const clashing = installed.filter(([name, { bin }]) => name.endsWith("/typescript") || bin?.tsc || bin?.tsserver);
    expect([installed.length > 10, clashing]).toEqual([true, []]);
  });

  test("pins each executable to the version whose protocol the source is typed by", () => {
    const typed = JSON.parse(fs.readFileSync(`${REPO}/node_modules/typescript/package.json`, "utf8"));
    expect([manifest.devDependencies.typescript, manifest.optionalDependencies]).toEqual([
      typed.version,
      typed.optionalDependencies,
    ]);
  });
});

const KILL_IN_CHECK = `
  const children = require("node:child_process"), { spawn } = children;
  children.spawn = (...args) => {
    const child = spawn(...args), { write } = child.stdin;
    child.stdin.write = (text, done) => {
      if (text.includes("getSemantic")) child.kill("SIGKILL");
      return write.call(child.stdin, text, done);
    };
    return child;
  };
  require("node:module").syncBuiltinESMExports();`;

test.each([
  ["is missing", 'Object.defineProperty(process, "arch", { value: "z80" });', "there is none for"],
  ["dies in a check", KILL_IN_CHECK, "it ended with SIGKILL"],
])("where the native compiler %s, the other one verifies", (_, patch, cause) => {
  const app = project({ "src/a.ts": FIND, "node_modules/patch.cjs": patch });
  const { stderr, outcomes } = reportOf(
    app.run(["migrate", "--format", "json"], { node: ["--require", app.path("node_modules/patch.cjs")] }),
  );
  expect([stderr, outcomes]).toEqual([
    expect.stringMatching(`verification is slower: ${cause}`),
    { find: "converted" },
  ]);
});
