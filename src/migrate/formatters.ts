// A file that the project's own formatter accepted before is one that it accepts afterwards.
import { spawnSync } from "node:child_process";
import { createRequire } from "node:module";
import path from "node:path";
import { firstOf, memoize } from "../collections.js";
import { messageOf } from "../errors.js";
import type { FileChange } from "../files/file-change.js";
import { absolute, ancestors, isFile } from "../files/paths.js";
import type { Warn } from "../workspace/layout.js";
import { installedPackage } from "../workspace/packages.js";

/** Undefined where the formatter is told to leave the file alone. */
type Formatter = (file: string, text: string) => Promise<string | undefined>;

interface Prettier {
  getFileInfo(file: string, options: object): Promise<{ ignored: boolean }>;
  resolveConfig(file: string, options: object): Promise<object | null>;
  format(text: string, options: object): string | Promise<string>;
}

const nearest = (folder: string, ...names: string[]): string | undefined =>
  firstOf(ancestors(folder), (at) => names.map((name) => `${at}/${name}`).find(isFile));

function prettierAt(folder: string): Formatter | undefined {
  const installed = installedPackage("prettier", folder);
  if (!installed) return undefined;
  return async (file, text) => {
    const prettier = createRequire(`${folder}/`)("prettier") as Prettier;
    const { ignored } = await prettier.getFileInfo(file, { ignorePath: nearest(folder, ".prettierignore") });
    return ignored
      ? undefined
      : prettier.format(text, { ...(await prettier.resolveConfig(file, { editorconfig: true })), filepath: file });
  };
}

function biomeAt(folder: string): Formatter | undefined {
  const installed = installedPackage("@biomejs/biome", folder);
  if (!installed) return undefined;
  const cwd = path.dirname(nearest(folder, "biome.json", "biome.jsonc") ?? `${folder}/biome.json`);
  return async (file, text) => {
    const args = [`${installed.folder}/bin/biome`, "format", `--stdin-file-path=${path.relative(cwd, file)}`];
    const { status, stdout, stderr } = spawnSync(process.execPath, args, {
      cwd,
      input: text,
      encoding: "utf8",
      maxBuffer: 2 ** 28,
    });
    if (status !== 0)
      throw new Error(
        stderr
          .trim()
          .split("\n")
          .find((line) => /\w/.test(line)),
      );
    return stdout;
  };
}

export async function formatted(changes: readonly FileChange[], warn: Warn): Promise<FileChange[]> {
  const formattersAt = memoize((folder: string): Formatter[] => {
    const found = [prettierAt(folder), biomeAt(folder)].filter((formatter) => formatter !== undefined);
    return nearest(folder, "biome.json", "biome.jsonc") ? found.reverse() : found;
  });
  let usual: Formatter | undefined;
  const format = async ({ file, before, after, isRuntime }: FileChange): Promise<string | undefined> => {
    if (isRuntime) return usual?.(file, after);
    for (const formatter of formattersAt(absolute(path.dirname(file)))) {
      if (before === undefined || (await formatter(file, before)) !== before) continue;
      usual = formatter;
      return formatter(file, after);
    }
    return undefined;
  };

  const result: FileChange[] = [];
  // The runtime goes last: it is formatted if the code around it is.
  for (const change of changes.toSorted((a, b) => Number(a.isRuntime) - Number(b.isRuntime))) {
    const after = await format(change).catch((error: unknown) =>
      warn(`Could not format ${change.file}: ${messageOf(error)}`),
    );
    result.push({ ...change, after: after || change.after });
  }
  return result;
}
