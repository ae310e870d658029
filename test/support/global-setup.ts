import fs from "node:fs";
import os from "node:os";
import path from "node:path";

/** One scratch folder for the whole run, and an environment that does not depend on who runs it. */
export default function setup({ provide }) {
  const scratch = fs.mkdtempSync(path.join(os.tmpdir(), "unnull-test-"));
  provide("scratch", scratch);
  for (const name of Object.keys(process.env)) if (name.startsWith("GIT_")) delete process.env[name];
  // No test uses the network, and reading the certificates doubles the time that each Node.js process takes to start.
  delete process.env.NODE_EXTRA_CA_CERTS;
  Object.assign(process.env, {
    XDG_CACHE_HOME: path.resolve("node_modules/.cache"),
    XDG_STATE_HOME: path.join(scratch, "state"),
    GIT_CONFIG_GLOBAL: os.devNull,
    UNNULL_DEBUG: "1",
  });
  return () => fs.rmSync(scratch, { recursive: true, force: true });
}
