// What the formatters have in common.
import { spawnSync } from "node:child_process";
import { stripVTControlCharacters } from "node:util";

/** A formatter as one folder sees it. */
export interface Installation {
  readonly packageFolder: string;
  readonly isConfigured: boolean;
  /** The folder of its configuration, or else the one in which it is installed. */
  readonly home: string;
  /** The nearest `.prettierignore`. */
  readonly ignoreFile: string | undefined;
}

export interface Tool {
  readonly packageName: string;
  readonly configFiles: readonly string[];
  format(installation: Installation, file: string, text: string): string | Promise<string>;
}

/** What a script prints for this input. Throws the first line of its complaint if it fails. */
export function filtered(script: string, args: readonly string[], cwd: string, input: string): string {
  const options = { cwd, input, encoding: "utf8", maxBuffer: 2 ** 28 } as const;
  const { status, stdout, stderr, error } = spawnSync(process.execPath, [script, ...args], options);
  if (status === 0) return stdout;
  const lines = stripVTControlCharacters(stderr ?? "").split("\n");
  const complaint = lines.find((line) => /\w/.test(line) && !line.includes("━"));
  throw new Error(complaint?.replace(/^\W*(x )?/, "") ?? error?.message ?? `it ended with status ${status}`);
}
