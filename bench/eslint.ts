// What the plugin's recommended rules add to a typed lint of a migrated package.
import fs from "node:fs";
import path from "node:path";
import { type Command, UNNULL, measure } from "./measure.js";
import { HOME, PACKAGES, installPackage, prepared, put, sh } from "./setup.js";
import { printComparison } from "./tables.js";

const PINNED = ["typescript@6.0.3", "eslint@9.39.1", "typescript-eslint@8.77.0"];
const PLUGIN = new URL("../src/eslint/index.js", import.meta.url).href;

const configOf = (hasPlugin: boolean): string => `import ts from "typescript-eslint";
const added = ${hasPlugin ? `[(await import("${PLUGIN}")).default.configs.recommended]` : "[]"};
export default [...ts.configs.recommendedTypeChecked, { languageOptions: { parserOptions: { projectService: true } } }, ...added];
`;

export function benchEslint(runs: number): void {
  const tools = path.join(HOME, "eslint-tools");
  prepared(tools, () => {
    put(`${tools}/package.json`, { private: true });
    sh(tools, "npm", "install", "--silent", "--ignore-scripts", ...PINNED);
  });
  const migrated = path.join(HOME, "matrix-migrated");
  prepared(migrated, () => {
    fs.cpSync(installPackage("matrix"), migrated, { recursive: true });
    sh(migrated, process.execPath, UNNULL, "migrate", "--write", "--all", "--format", "summary");
  });
  const lint = (label: string, hasPlugin: boolean): Command => {
    const config = `${tools}/${hasPlugin ? "with" : "without"}.config.mjs`;
    put(config, configOf(hasPlugin));
    const args = [`${tools}/node_modules/eslint/bin/eslint.js`, "--config", config, "--no-inline-config", "src"];
    return { label, args, statuses: [0, 1] };
  };
  const commands = [lint("ESLint, `recommendedTypeChecked`", false), lint("With `unnull.configs.recommended`", true)];
  printComparison([{ title: `${PACKAGES.matrix.title}, migrated`, measurements: measure(commands, migrated, runs) }]);
}
