// The project's own Prettier and Biome.
import { spawnSync } from "node:child_process";
import { createRequire } from "node:module";
import path from "node:path";
import { firstOf } from "../../collections.js";
import { ancestors, isFile } from "../../files/paths.js";

export type FormatterName = "Prettier" | "Biome";

/** A formatter as one folder sees it. */
export interface Formatter {
  readonly name: FormatterName;
  readonly packageFolder: string;
  /** The nearest `.prettierignore` or `biome.json`. */
  readonly settings: string | undefined;
}

interface Prettier {
  getFileInfo(file: string, options: object): Promise<{ ignored: boolean }>;
  resolveConfig(file: string, options: object): Promise<{ plugins?: readonly unknown[] } | null>;
  format(text: string, options: object): string | Promise<string>;
}

/** Those that are installed, the likelier first. */
export function formattersAt(folder: string): Formatter[] {
  const nearest = (...names: string[]): string | undefined =>
    firstOf(ancestors(folder), (at) => names.map((name) => `${at}/${name}`).find(isFile));
  const installed = (name: FormatterName, packageName: string, ...settings: string[]): Formatter[] => {
    const manifest = nearest(`node_modules/${packageName}/package.json`);
    return manifest ? [{ name, packageFolder: path.dirname(manifest), settings: nearest(...settings) }] : [];
  };
  const prettier = installed("Prettier", "prettier", ".prettierignore");
  const biome = installed("Biome", "@biomejs/biome", "biome.json", "biome.jsonc", ".biome.json", ".biome.jsonc");
  return biome[0]?.settings ? [...biome, ...prettier] : [...prettier, ...biome];
}

/** Undefined where the formatter is told to leave the file alone. Throws what the formatter complains of. */
export async function format(formatter: Formatter, file: string, text: string): Promise<string | undefined> {
  // A formatter that declines may hand its input back. One that works takes these empty lines away.
  const padded = `${text}\n\n\n`;
  const result = await (formatter.name === "Prettier" ? runPrettier : runBiome)(formatter, file, padded);
  return result === padded || result === "" ? undefined : result;
}

async function runPrettier(formatter: Formatter, file: string, text: string): Promise<string> {
  const prettier = createRequire(import.meta.url)(formatter.packageFolder) as Prettier;
  const { ignored } = await prettier.getFileInfo(file, { ignorePath: formatter.settings });
  if (ignored) return text;
  return prettier.format(text, { ...(await prettier.resolveConfig(file, { editorconfig: true })), filepath: file });
}

function runBiome({ packageFolder, settings }: Formatter, file: string, text: string): string {
  const cwd = path.dirname(settings ?? `${packageFolder}/../../../biome.json`);
  const args = [`${packageFolder}/bin/biome`, "format", `--stdin-file-path=${path.relative(cwd, file)}`];
  const { status, stdout, stderr, error } = spawnSync(process.execPath, args, {
    cwd,
    input: text,
    encoding: "utf8",
    maxBuffer: 2 ** 28,
  });
  if (status === 0) return stdout;
  const complaint = stderr?.split("\n").find((line) => /\w/.test(line) && !line.includes("━"));
  throw new Error(complaint?.replace(/^\W+/, "") ?? error?.message ?? `it ended with status ${status}`);
}
