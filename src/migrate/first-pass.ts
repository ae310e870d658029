// The first pass reads only the packages within reach. A function can turn out to share a contract with one of the
// packages that it needs, though. That contract changes too, so whatever reaches that package is then read as well.
import { placeOf } from "../vocabulary/blocker.js";
import { Reach } from "../workspace/reach/reach.js";
import type { Workspace } from "../workspace/workspace.js";
import { type Pass, type PassSettings, openPass } from "./pass.js";

export async function openFirstPass(whole: Workspace, settings: PassSettings): Promise<Pass> {
  const reach = new Reach(whole);
  const further: string[] = [];
  for (let workspace = whole; ;) {
    settings.timings.begin("discover", "Finding the projects");
    const layout = reach.layoutFor(further);
    if (layout !== workspace.layout) workspace = workspace.withLayout(layout);
    const pass = await openPass(workspace, settings);
    const unseen = [...pass.proposals.values()]
      .flatMap(({ skips }) => skips.filter(({ blocker }) => blocker.reason === "outside-workspace"))
      .map(({ blocker }) => placeOf(blocker.at).file)
      .filter((file) => !layout.seesCallersOf(file) && !further.includes(file));
    if (unseen.length === 0) return pass;
    pass.close();
    further.push(...unseen);
  }
}
