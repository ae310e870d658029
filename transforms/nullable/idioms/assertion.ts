// find(id)!.name   ->   find(id).unwrap().name
import { ts } from "../../../src/compiler.js";
import { hasComments } from "../../../src/edit/comments.js";
import { assumedPresent } from "../bridges.js";
import type { IdiomSite } from "./idiom.js";

export function assertion({ tracker, node, user, owners }: IdiomSite): void {
  const source = tracker.sources.get(node);
  if (!source || !ts.isNonNullExpression(user)) return;
  tracker.plan.editor.replace(user, owners, () =>
    hasComments(user, [node]) ? undefined : assumedPresent(tracker, node, user, source),
  );
}
