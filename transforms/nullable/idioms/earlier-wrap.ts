// Option.from(find(id))   ->   find(id), where an earlier run wrapped what is now an Option already.
import { isMethodCall } from "../../../src/analysis/syntax/expressions.js";
import { hasComments } from "../../../src/edit/comments.js";
import type { IdiomSite } from "./idiom.js";

export function earlierWrap({ tracker, node, user, owners }: IdiomSite): void {
  if (!isMethodCall(user, /^from$/) || user.arguments[0] !== node || !tracker.isFromRuntime(user.expression)) return;
  tracker.plan.editor.replace(user, owners, () => (hasComments(user, [node]) ? undefined : tracker.at(node)?.code()));
}
