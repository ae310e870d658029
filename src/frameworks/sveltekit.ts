import type { Framework } from "./framework.js";

export const sveltekit: Framework = {
  signals: /^(redirect|error|Redirect)$/,
  dependency: "@sveltejs/kit",
  config: "svelte.config",
  entryFiles: /^src\/(hooks|params\/)/,
  entryFilesAnywhere: /(^|\/)\+(page|layout|server)(\.server)?\.ts$/,
  sharedFolder: "src/lib",
  outputFolder: /^\.svelte-kit$/,
};
