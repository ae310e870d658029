// request -> passes over the code until nothing more converts -> plain data
import { unique } from "../collections.js";
import type { Transform } from "../plan/transform.js";
import { librariesInUse } from "../targets/choose.js";
import type { Timings } from "../timings.js";
import type { Warn } from "../workspace/layout.js";
import { openWorkspace } from "../workspace/workspace.js";
import { fileChangesOf } from "./file-changes.js";
import { settle } from "./fixed-point.js";
import type { Migration } from "./migration.js";
import { openPass } from "./pass.js";
import { type MigrateRequest, chosenTransforms } from "./request.js";
import { homesOf, targetsOf } from "./targets.js";

export async function migrate(
  request: MigrateRequest,
  available: readonly Transform[],
  warn: Warn,
  timings: Timings,
): Promise<Migration> {
  const transforms = chosenTransforms(available, request.only);
  timings.begin("discover", "Finding the projects");
  const workspace = openWorkspace(request, warn);
  const settings = {
    request,
    transforms,
    warn,
    timings,
    targetFor: targetsOf(workspace, request.target ?? "builtin", warn),
  };
  const pass = await openPass(workspace, settings);
  try {
    const verified = await pass.verify();
    const settled = await settle(pass, verified, settings);
    timings.begin("format", "Formatting");
    return {
      root: workspace.layout.root,
      files: await fileChangesOf(workspace, settled, warn),
      transforms: settled.transforms,
      otherTargets: request.target ? [] : unique(homesOf(workspace).flatMap(librariesInUse)),
    };
  } finally {
    pass.close();
  }
}
