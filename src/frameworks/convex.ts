import type { Framework } from "./framework.js";

export const convex: Framework = {
  dependency: "convex",
  plainNamesIn: { folder: "convex", settings: "convex.json", key: "functions" },
};
