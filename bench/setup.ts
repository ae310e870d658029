// Installs the pinned packages and tools into a temporary folder.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { fileURLToPath } from "node:url";

export const HOME = path.join(os.tmpdir(), "unnull-bench");
export const TOOLS = path.join(HOME, "tools");

/** `central` is the file that is edited for `check --since`. */
export const PACKAGES = {
  matrix: { spec: "matrix-js-sdk@34.13.0", title: "matrix-js-sdk 34.13.0, 87k lines", central: "src/models/room.ts" },
  effect: { spec: "effect@3.10.0", title: "effect 3.10.0, 193k lines", central: "src/internal/cache.ts" },
};
export type PackageName = keyof typeof PACKAGES;

export const OPTIONS = {
  strict: true,
  target: "es2022",
  module: "preserve",
  lib: ["esnext", "dom"],
  types: ["node"],
  allowImportingTsExtensions: true,
  skipLibCheck: true,
  noEmit: true,
};

export const OLD_OPTIONS = { baseUrl: ".", module: "commonjs", moduleResolution: "node10", ignoreDeprecations: "6.0" };

export const here = (file: string): string => fileURLToPath(new URL(file, import.meta.url));

const PINNED_TOOLS = [
  "typescript@6.0.3",
  "eslint@9.39.1",
  "eslint-plugin-unicorn@61.0.2",
  "@typescript-eslint/parser@8.76.0",
  "oxlint@1.98.0",
  "prettier@3.10.3",
];

const ESLINT_CONFIG = `import parser from "@typescript-eslint/parser";
import unicorn from "eslint-plugin-unicorn";
export default [{ files: ["**/*.ts"], languageOptions: { parser }, plugins: { unicorn }, rules: { "unicorn/no-null": "error" } }];
`;

export function put(file: string, content: string | object): void {
  fs.mkdirSync(path.dirname(file), { recursive: true });
  fs.writeFileSync(file, typeof content === "string" ? content : JSON.stringify(content, undefined, 2));
}

export function sh(cwd: string, command: string, ...args: string[]): string {
  return execFileSync(command, args, { cwd, encoding: "utf8" }).trim();
}

/** Builds a folder once; one that was left half-built is built again. */
export function prepared(folder: string, build: () => void): string {
  if (fs.existsSync(`${folder}.ready`)) return folder;
  fs.rmSync(folder, { recursive: true, force: true });
  fs.mkdirSync(folder, { recursive: true });
  build();
  put(`${folder}.ready`, "");
  return folder;
}

export function installTools(): void {
  prepared(TOOLS, () => {
    put(`${TOOLS}/package.json`, { private: true });
    put(`${TOOLS}/eslint.config.mjs`, ESLINT_CONFIG);
    sh(TOOLS, "npm", "install", "--silent", "--ignore-scripts", ...PINNED_TOOLS);
  });
}

export function installPackage(name: PackageName, options?: object): string {
  const { spec } = PACKAGES[name];
  const folder = path.join(HOME, options ? `${name}-old` : name);
  return prepared(folder, () => {
    const archive = sh(folder, "npm", "pack", "--silent", spec);
    sh(folder, "tar", "xzf", archive, "--strip-components=1", "package/src", "package/package.json");
    const { type, dependencies } = JSON.parse(fs.readFileSync(`${folder}/package.json`, "utf8")) as Record<
      string,
      unknown
    >;
    put(`${folder}/package.json`, { private: true, type, dependencies });
    sh(folder, "npm", "install", "--silent", "--ignore-scripts", "--legacy-peer-deps", "@types/node@20");
    put(`${folder}/tsconfig.json`, { compilerOptions: { ...OPTIONS, ...options }, include: ["src"] });
    put(`${folder}/.gitignore`, "node_modules\n*.tgz\n");
    sh(folder, "git", "init", "--quiet");
    sh(folder, "git", "add", "--all");
    sh(
      folder,
      "git",
      "-c",
      "user.name=bench",
      "-c",
      "user.email=bench@example.invalid",
      "commit",
      "--quiet",
      "--message=pinned",
    );
  });
}
