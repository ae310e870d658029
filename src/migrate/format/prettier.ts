import { createRequire } from "node:module";
import { quietly } from "../../errors.js";
import type { Tool } from "./tool.js";

interface Prettier {
  getFileInfo(file: string, options: object): Promise<{ ignored: boolean }>;
  resolveConfig(file: string, options: object): Promise<{ plugins?: readonly unknown[] } | null>;
  format(text: string, options: object): string | Promise<string>;
}

const SCRIPT_ENDINGS = ["js", "mjs", "cjs", "ts", "mts", "cts"];

export const PRETTIER: Tool = {
  packageName: "prettier",
  configFiles: [
    ".prettierrc",
    ...["json", "json5", "yaml", "yml", "toml", ...SCRIPT_ENDINGS].map((ending) => `.prettierrc.${ending}`),
    ...SCRIPT_ENDINGS.map((ending) => `prettier.config.${ending}`),
  ],
  async format({ packageFolder, ignoreFile }, file, text) {
    const prettier = createRequire(import.meta.url)(packageFolder) as Prettier;
    const { ignored } = await prettier.getFileInfo(file, { ignorePath: ignoreFile, resolveConfig: false });
    if (ignored) return text;
    const config = await prettier.resolveConfig(file, { editorconfig: true });
    const plugins = (config?.plugins ?? []).map((plugin) => pluginFor(file, plugin));
    return prettier.format(text, { ...config, plugins, filepath: file });
  },
};

/** Prettier looks for a plugin from the working directory. A package of a workspace may have its own, such as Svelte's. */
function pluginFor(file: string, plugin: unknown): unknown {
  return (typeof plugin === "string" && quietly(() => createRequire(file).resolve(plugin))) || plugin;
}
