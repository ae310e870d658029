import type { Framework } from "./framework.js";

export const gatsby: Framework = {
  dependency: "gatsby",
  config: "gatsby-config",
  entryFiles: /^(gatsby-|src\/(pages|api)\/)/,
};
