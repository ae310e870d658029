import { UserError } from "../errors.js";
import { readText } from "../files/encoding.js";
import { absolute, folderOf, isFolder, nearestFile, realPath } from "../files/paths.js";
import { readJsonc } from "../files/settings-files.js";
import type { Selection } from "../workspace/scope.js";
import type { Config } from "./config-schema.js";
import type { CommonOptions } from "./options.js";

export interface Settings {
  readonly config: Config;
  readonly selection: Selection;
  /** A flag's path is relative to the working directory, and the config's to the config file. */
  pathFrom(flag: string | undefined, configured: string | undefined): string | undefined;
}

export const CONFIG_NAME = "unnull.config.json";

/** Options win over the nearest config file. */
export async function loadSettings(options: CommonOptions): Promise<Settings> {
  const { cwd: given = ".", paths = [], project, ignore } = options;
  const cwd = realPath(absolute(given));
  if (!isFolder(cwd)) throw new UserError(`The folder ${cwd} does not exist.`);
  const file = nearestFile(cwd, CONFIG_NAME);
  const config = file ? await readConfig(file) : {};
  const base = file ? folderOf(file) : cwd;
  return {
    config,
    selection: {
      cwd,
      paths: paths.length > 0 ? paths : (config.paths ?? []).map((path) => absolute(base, path)),
      projects: project ? [project].flat() : [config.project ?? []].flat().map((path) => absolute(base, path)),
      ignore: ignore ?? config.ignore ?? [],
      ignoreBase: ignore ? cwd : base,
    },
    pathFrom: (flag, configured) => (flag ? absolute(cwd, flag) : configured && absolute(base, configured)),
  };
}

async function readConfig(file: string): Promise<Config> {
  const { validated } = await import("./config-schema.js");
  const value = readJsonc(file);
  // If the code page were guessed wrongly, an `ignore` glob such as "src/café" would silently match nothing.
  const doubtful = /"[^"]*[\x80-\xff][^"]*"/.exec(JSON.stringify(value))?.[0];
  if (doubtful && readText(file).encoding.name === "latin1")
    throw new UserError(`${file} is not UTF-8, so ${doubtful} may be misread. Save it as UTF-8.`);
  return validated(value, file);
}
