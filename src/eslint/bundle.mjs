// Bundles the rules as a function of the compiler: `require("./rules.cjs")(typescript)` gives what lint.ts exports.
// ESLint's program comes from the user's TypeScript, whose enums differ from version to version, and the rules read those
// enums as they load. So each compiler needs the modules loaded anew.
import { resolve } from "node:path";
import { build } from "esbuild";

const usersCompiler = {
  name: "users-compiler",
  setup(bundler) {
    bundler.onResolve({ filter: /^ts-morph$/ }, ({ path }) => ({ path, namespace: "given" }));
    bundler.onLoad({ filter: /^/, namespace: "given" }, () => ({ contents: "export default { ts: typescript };" }));
    // A file of which nothing is used is left out, and so are the packages that it imports.
    bundler.onResolve({ filter: /^\./ }, ({ path, resolveDir }) => ({
      path: resolve(resolveDir, path),
      sideEffects: false,
    }));
  },
};

await build({
  entryPoints: ["dist/src/eslint/lint.js"],
  outfile: "dist/bin/rules.cjs",
  bundle: true,
  packages: "external",
  platform: "node",
  format: "cjs",
  plugins: [usersCompiler],
  define: { "import.meta.url": "bundleUrl" },
  banner: {
    js: '"use strict";const bundleUrl = require("node:url").pathToFileURL(__filename).href;module.exports = (typescript) => { const module = {};',
  },
  footer: { js: "return module.exports; };" },
});
