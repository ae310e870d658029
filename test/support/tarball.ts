// The package as a user installs it.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import { REPO, Sandbox } from "./sandbox.js";

const manifest = JSON.parse(fs.readFileSync(`${REPO}/package.json`, "utf8"));
let packed: string | undefined;

export function tarball() {
  if (packed) return packed;
  // Packing in the repository itself would rebuild `dist` under the other tests.
  const copy = new Sandbox({ "package.json": { ...manifest, scripts: {} } });
  for (const part of manifest.files.filter((name) => !name.startsWith("!")))
    fs.cpSync(`${REPO}/${part}`, copy.path(part), { recursive: true });
  return (packed = copy.path(execFileSync("npm", ["pack", "--silent"], { cwd: copy.root, encoding: "utf8" }).trim()));
}

/** For a command that runs this copy. It needs a cache of its own, or it would evict the other tests' compiled code. */
export const environmentOf = (app: Sandbox) => ({
  ...process.env,
  XDG_CACHE_HOME: app.path("node_modules/.cache"),
  npm_config_offline: "true",
});

/** Unpacks it into `node_modules`, with its dependencies and none of its dev dependencies. */
export function withUnnull(app: Sandbox) {
  const installed = app.path("node_modules/unnull");
  fs.mkdirSync(installed, { recursive: true });
  execFileSync("tar", ["xzf", tarball(), "--strip-components=1"], { cwd: installed });
  for (const name of [...Object.keys(manifest.dependencies), "@typescript"])
    app.link(`node_modules/unnull/node_modules/${name}`, `${REPO}/node_modules/${name}`);
  fs.chmodSync(`${installed}/${manifest.bin.unnull}`, 0o755);
  return app.link("node_modules/.bin/unnull", `../unnull/${manifest.bin.unnull}`);
}
