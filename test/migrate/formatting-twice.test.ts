import { spawnSync } from "node:child_process";
import { expect, test } from "vitest";
import { REPO, project } from "../support/sandbox.js";

test("the format check passes where the formatter's first result is not its last", async () => {
  const app = project({
    ".oxfmtrc.json": { printWidth: 100 },
    "src/a.ts": `function connectionOptions(
  settings: Set<string>,
):
  | { certificate?: string; passphrase?: string; ciphers: string; isVerified?: boolean; port?: 1 }
  | undefined {
  if (settings.size === 0) return undefined;
  return { ciphers: "c" };
}
export const ciphers = connectionOptions(new Set())?.ciphers ?? "none";
`,
  }).install("oxfmt");
  const { outcomes } = await app.migrate(["--write"]);
  const check = spawnSync(process.execPath, [`${REPO}/node_modules/oxfmt/bin/oxfmt`, "--check", "src/a.ts"], {
    cwd: app.root,
  });
  expect([outcomes, check.status]).toEqual([{ connectionOptions: "converted" }, 0]);
});
