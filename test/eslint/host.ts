// A project that runs the real ESLint and typescript-eslint, with one of the TypeScripts that are installed for tests.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import { REPO, type Sandbox } from "../support/sandbox.js";

export const TYPED =
  "ts.configs.base, { files: ['**/*.ts'], languageOptions: { parserOptions: { projectService: true } } }";

export function withEslint(sandbox: Sandbox, typescript: string) {
  for (const name of fs.readdirSync(`${REPO}/node_modules`))
    if (!name.startsWith(".") && !sandbox.has(`node_modules/${name}`))
      sandbox.install(name, name === "typescript" ? typescript : name);
  return sandbox.link("node_modules/unnull", REPO);
}

/** Runs the body of a module that has `ts`, `unnull` and `linter(...configs)`, and gives what it returns. */
export function inEslint(sandbox: Sandbox, body: string) {
  sandbox.write({
    "lint.js": `import { createRequire } from "node:module";
import { ESLint } from "eslint";
import ts from "typescript-eslint";
import unnull from "unnull/eslint";
const loaded = () => Object.keys(createRequire(import.meta.url).cache);
const linter = (...overrideConfig) => new ESLint({ overrideConfigFile: true, overrideConfig });
process.stdout.write(JSON.stringify(await (async () => { ${body} })()));
`,
  });
  // The links are not followed, so that typescript-eslint finds this project's TypeScript.
  const { stdout, stderr } = spawnSync(process.execPath, ["--preserve-symlinks", "lint.js"], {
    cwd: sandbox.root,
    encoding: "utf8",
  });
  if (!stdout) throw new Error(stderr);
  return JSON.parse(stdout);
}
