// The package's entries, from its tarball.
import { execFileSync, spawnSync } from "node:child_process";
import fs from "node:fs";
import { publint } from "publint";
import { beforeAll, expect, test } from "vitest";
import { blocks } from "../support/pages.js";
import { FIND, OPTIONS, REPO, type Sandbox, project } from "../support/sandbox.js";
import { environmentOf, tarball, withUnnull } from "../support/tarball.js";

let app: Sandbox;
beforeAll(() => void (app = withUnnull(project({ "src/a.ts": FIND }))));

const node = (...args: string[]) => {
  const env = environmentOf(app);
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { cwd: app.root, encoding: "utf8", env });
  return { status, stdout, stderr };
};

test("publint and are-the-types-wrong find nothing", async () => {
  const { messages } = await publint({
    pack: { tarball: new Uint8Array(fs.readFileSync(tarball())).buffer },
    level: "warning",
  });
  const attw = node(
    `${REPO}/node_modules/.bin/attw`,
    tarball(),
    "--profile",
    "esm-only",
    "--no-definitely-typed",
    "--entrypoints",
    ".",
    "eslint",
  );
  expect([messages, attw]).toMatchObject([[], { status: 0 }]);
});

test.each([
  ["nodenext", "nodenext"],
  ["bundler", "esnext"],
])(
  "the types of both entries resolve under %s, and the library's need no other package",
  (moduleResolution, module) => {
    const compilerOptions = { ...OPTIONS, module, moduleResolution, lib: ["es2022", "dom"] };
    app.write({
      "library.ts": `import { type MigrateReport, UnnullError, check, migrate } from "unnull";
const report: MigrateReport = await migrate({ cwd: ".", target: "effect", signal: AbortSignal.abort() });
export const lines: number[] = [report.changedLines, ...(await check()).findings.map(({ line }) => line)];
export const isRefusal = (error: unknown) => error instanceof UnnullError;
// @ts-expect-error
await check({ rules: ["none"] });
`,
      "plugin.ts":
        'import unnull from "unnull/eslint";\nexport const name: string = unnull.meta.name;\n// @ts-expect-error\nunnull.configs.none;\n',
      "library.json": { compilerOptions: { ...compilerOptions, skipLibCheck: false }, files: ["library.ts"] },
      "plugin.json": { compilerOptions, files: ["plugin.ts"] },
    });
    if (!app.has("node_modules/eslint")) app.install("eslint");
    expect([app.tsc(["-p", "library.json"]), app.tsc(["-p", "plugin.json"])]).toEqual(["", ""]);
    app.remove("library.ts").remove("plugin.ts");
  },
);

test("both entries can be required, and so can the package's other files", () => {
  const others = [
    "package.json",
    "unnull.schema.json",
    "dist/bin/unnull.js",
    "dist/src/version",
    "dist/bin/jobs.cjs",
    "src/runtime/option-result.ts",
    "docs/reference/cli.md",
  ];
  const script = `for (const name of ${JSON.stringify(others)}) require.resolve("unnull/" + name);
console.log(Object.keys(require("unnull")).join(), require("unnull/eslint").default.meta.name);`;
  expect(node("--input-type=commonjs", "-e", script)).toEqual({
    status: 0,
    stdout: "UnnullError,check,migrate unnull\n",
    stderr: "",
  });
});

test("the manual's example prints only what it logs, and leaves the process as it was", () => {
  const [{ text }] = blocks("docs/reference/library.md", "example");
  const state = `JSON.stringify([process.cwd(), process.exitCode, process.eventNames().map((name) => [name, process.listenerCount(name)]), process.report.getReport().workers])`;
  const script = `console.log("start");\nconst before = ${state};\n${text}\nconsole.log(findings.length, before === ${state});`;
  const api = project({ "src/users/a.ts": FIND }).commit();
  api.git("update-ref", "refs/remotes/origin/main", "HEAD");
  app.link("packages/api", api.root);
  expect(node("--input-type=module", "-e", script)).toEqual({ status: 0, stdout: "start\nfind\n0 true\n", stderr: "" });
  app.remove("packages");
});

test("a command that is suggested under npx begins with npx", () => {
  expect(
    execFileSync("npx", ["unnull", "migrate", "src"], { cwd: app.root, encoding: "utf8", env: environmentOf(app) }),
  ).toContain("Next: npx unnull migrate src --write");
});
