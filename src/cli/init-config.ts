// What `unnull init` puts in the config file.
import { applyEdits, modify } from "jsonc-parser";
import type { Config } from "../api/config-schema.js";
import { CONFIG_NAME } from "../api/settings.js";
import type { RuleName } from "../choices.js";
import { UserError, messageOf } from "../errors.js";
import { replaceFile } from "../files/disk.js";
import { PLAIN_UTF8, encode, readText } from "../files/encoding.js";
import { isFile, isWithin, nearestFile, realPath, relative } from "../files/paths.js";
import { librariesInUse } from "../targets/choose.js";

const PLACEHOLDER = "unnull:value";

type ConfigKeys = Record<string, string | readonly string[]>;

interface WantedKeys {
  readonly rules: readonly RuleName[];
  readonly project: readonly string[] | undefined;
}

/** The keys to add or to change. A target that the user has chosen stays. */
export function missingSettings(
  folder: string,
  packages: readonly string[],
  config: Config,
  { rules, project }: WantedKeys,
): { settings: ConfigKeys; notes: string[] } {
  const settings: ConfigKeys = {};
  const schema = nearestFile(folder, "node_modules/unnull/unnull.schema.json");
  if (schema && !isFile(`${folder}/${CONFIG_NAME}`))
    settings["$schema"] = relative(folder, schema).replace(/^(?!\.)/, "./");
  if (project && project.join() !== [config.project ?? []].flat().join()) settings["project"] = project;
  const libraries = config.target ? [] : librariesOf(folder, packages);
  if (libraries.length === 1) settings["target"] = libraries.join();
  if (rules.some((rule) => !config.rules?.includes(rule))) settings["rules"] = rules;
  const undecided = `${libraries.join(" and ")} are installed. Name one as "target" to migrate onto it.`;
  return { settings, notes: libraries.length > 1 ? [undecided] : [] };
}

/** The installed libraries that could be the target. At a workspace's root, those that every package has come first. */
function librariesOf(folder: string, packages: readonly string[]): string[] {
  const members = packages.filter((member) => member !== folder && isWithin(folder, member));
  const [first = [], ...others] = members.map((member) => librariesInUse(member));
  const shared = first.filter((name) => others.every((libraries) => libraries.includes(name)));
  return shared.length > 0 ? shared : librariesInUse(folder);
}

export function spelled(value: ConfigKeys[string]): string {
  return typeof value === "string" ? JSON.stringify(value) : `[${value.map(spelled).join(", ")}]`;
}

/** Keeps the comments, the layout and the encoding of a file that is there. */
export function writeSettings(file: string, settings: ConfigKeys): void {
  const { text, encoding } = isFile(file) ? readText(file) : { text: "{}\n", encoding: PLAIN_UTF8 };
  const indent = /^[ \t]+(?=")/m.exec(text)?.[0] ?? "  ";
  const formattingOptions = { insertSpaces: !indent.includes("\t"), tabSize: indent.length };
  let edited = text;
  for (const [key, value] of Object.entries(settings)) {
    // A list stays on one line, as formatters leave it.
    const edits = modify(edited, [key], PLACEHOLDER, { formattingOptions });
    edited = applyEdits(edited, edits).replace(`"${PLACEHOLDER}"`, () => spelled(value));
  }
  try {
    replaceFile(realPath(file), encode(edited, encoding));
  } catch (error) {
    throw new UserError(`Cannot write ${file}: ${messageOf(error)}`);
  }
}
