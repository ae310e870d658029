import path from "node:path";
import { type Tool, filtered } from "./tool.js";

/** oxfmt's library reads no configuration, so its command is run. */
export const OXFMT: Tool = {
  packageName: "oxfmt",
  configFiles: [".oxfmtrc.json", ".oxfmtrc.jsonc", "oxfmt.config.ts", "oxfmt.config.mts"],
  format: ({ packageFolder, home }, file, text) =>
    filtered(`${packageFolder}/bin/oxfmt`, [`--stdin-filepath=${path.relative(home, file)}`], home, text),
};
