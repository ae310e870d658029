import type { Framework } from "./framework.js";

export const nuxt: Framework = {
  dependency: "nuxt",
  config: "nuxt.config",
  entryFiles: /^(app\/)?(server|middleware|plugins|composables|utils)\//,
  scannedFolders: /^(components|composables|utils|modules)$/,
  outputFolder: /^\.nuxt$/,
};

/** Nuxt's compiler restores the current app after each `await` that stands directly in a callback of these. */
export const RESTORES_CONTEXT =
  /^(defineNuxtPlugin|defineNuxtRouteMiddleware|defineNuxtComponent|definePageMeta|withAsyncContext)$/;
