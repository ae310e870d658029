// The second half of `npm run build`: see bin/jobs.ts and bin/worker.ts.
import { buildSync } from "esbuild";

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
