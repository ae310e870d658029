// The second half of `npm run build`.
import fs from "node:fs";
import { buildSync } from "esbuild";

// See bin/jobs.ts and bin/worker.ts.
buildSync({
  entryPoints: ["dist/bin/jobs.js", "dist/bin/worker.js"],
  outdir: "dist/bin",
  outExtension: { ".js": ".cjs" },
  bundle: true,
  packages: "external",
  platform: "node",
  format: "cjs",
  define: { "import.meta.url": "bundleUrl" },
  banner: { js: '"use strict";const bundleUrl = require("node:url").pathToFileURL(__filename).href;' },
});

// The script and the style that `--format html` puts into its page.
buildSync({
  entryPoints: ["src/report/html/browser/main.ts", "src/report/html/browser/page.css"],
  outdir: "dist/src/report/html/browser",
  bundle: true,
  minify: true,
  target: "es2022",
  footer: { js: `/* Includes highlight.js:\n${fs.readFileSync("node_modules/highlight.js/LICENSE", "utf8")}*/` },
});

await import("./src/eslint/bundle.mjs");
