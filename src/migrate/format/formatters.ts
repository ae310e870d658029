// Finds and runs the project's own formatters.
import path from "node:path";
import { nearestFile } from "../../files/paths.js";
import { BIOME } from "./biome.js";
import { OXFMT } from "./oxfmt.js";
import { PRETTIER } from "./prettier.js";
import type { Installation } from "./tool.js";

const TOOLS = { oxfmt: OXFMT, Biome: BIOME, Prettier: PRETTIER };

export type FormatterName = keyof typeof TOOLS;

export interface Formatter extends Installation {
  readonly name: FormatterName;
}

/** Those that are installed for a folder. One that has a configuration there comes first. */
export function formattersAt(folder: string): Formatter[] {
  const installed = (Object.keys(TOOLS) as FormatterName[]).flatMap((name) => {
    const { packageName, configFiles } = TOOLS[name];
    const manifest = nearestFile(folder, `node_modules/${packageName}/package.json`);
    if (!manifest) return [];
    const [config, ignoreFile] = [nearestFile(folder, ...configFiles), nearestFile(folder, ".prettierignore")];
    const home = config ? path.dirname(config) : manifest.slice(0, manifest.lastIndexOf("node_modules/"));
    return { name, packageFolder: path.dirname(manifest), isConfigured: config !== undefined, home, ignoreFile };
  });
  return installed.sort((a, b) => Number(b.isConfigured) - Number(a.isConfigured));
}

/** Undefined where the formatter is told to leave the file alone. Throws what the formatter complains of. */
export async function format(formatter: Formatter, file: string, text: string): Promise<string | undefined> {
  // A formatter that declines may hand its input back. One that works takes these empty lines away.
  const padded = `${text}\n\n\n`;
  const result = await TOOLS[formatter.name].format(formatter, file, padded);
  return result === padded || result === "" ? undefined : result;
}
