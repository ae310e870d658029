import type { Framework } from "./framework.js";

export const astro: Framework = {
  dependency: "astro",
  config: "astro.config",
  entryFiles: /^src\/(pages\/|middleware|actions\/)/,
};
