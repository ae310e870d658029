import { firstOf } from "../../collections.js";
import { checkoutAround } from "../../files/git.js";
import { ancestors, isFile, relative } from "../../files/paths.js";

const RUNNERS = Object.entries({
  "package-lock.json": "npx",
  "pnpm-lock.yaml": "pnpm exec",
  "yarn.lock": "yarn",
  "bun.lock": "bunx",
  "bun.lockb": "bunx",
});

/** The GitHub Actions step that checks the project in this folder. */
export function ciStep(folder: string, needsHistory: boolean): string[] {
  const runner = firstOf(ancestors(folder), (at) => RUNNERS.find(([lock]) => isFile(`${at}/${lock}`)))?.[1] ?? "npx";
  const within = relative(checkoutAround(folder) ?? folder, folder);
  return [
    "Commit what was written, and add this step to CI after the install:",
    `  - run: ${runner} unnull check --format github`,
    ...(within ? [`    working-directory: ${JSON.stringify(within)}`] : []),
    ...(needsHistory ? ['"since" needs the history: give actions/checkout fetch-depth: 0.'] : []),
  ];
}
