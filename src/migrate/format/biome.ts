import fs from "node:fs";
import path from "node:path";
import { type Tool, filtered } from "./tool.js";

const RESET_COLOUR = "\u001B[0m";

export const BIOME: Tool = {
  packageName: "@biomejs/biome",
  configFiles: ["biome.json", "biome.jsonc", ".biome.json", ".biome.jsonc"],
  format({ packageFolder, home }, file, text) {
    const name = `--stdin-file-path=${path.relative(home, file)}`;
    const run = (...flags: string[]): string =>
      filtered(`${packageFolder}/bin/biome`, ["format", ...flags, name], home, text);
    const { version } = JSON.parse(fs.readFileSync(`${packageFolder}/package.json`, "utf8")) as { version?: string };
    if (!version?.startsWith("1.")) return run();

    // Biome 1 prints through its console. Without colours that turns ✔ into √, and drops accents that stand alone.
    const formatted = run("--colors=force").replaceAll(RESET_COLOUR, "");
    if (unusualCharactersOf(formatted) === unusualCharactersOf(text) || formatted === "") return formatted;
    throw new Error("version 1 cannot print a character of this file");
  },
};

/** No formatter adds or removes these characters. Even with colours, Biome 1 replaces the invisible ones. */
function unusualCharactersOf(text: string): string {
  return text.replace(/[\s -~]/g, "");
}
