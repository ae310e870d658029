// find(id)!.name   ->   find(id).unwrap().name
// save(find(id)!)  ->   save(find(id).unwrap()), with --unwrap-assertions
import { ts } from "../../../src/compiler.js";
import { hasComments } from "../../../src/edit/comments.js";
import { assumedPresent } from "../bridges.js";
import type { IdiomSite } from "./idiom.js";

export function assertion({ tracker, node, user, owners }: IdiomSite): void {
  const { editor, option } = tracker.plan;
  const source = tracker.sources.get(node);
  if (!source || !ts.isNonNullExpression(user)) return;
  editor.replace(user, owners, () => {
    if (hasComments(user, [node])) return undefined;
    // In the middle of an optional chain, the `?.` further left must still be able to cut it short.
    const value = tracker.preferences.unwrapAssertions && !tracker.isOpenChain(node) && tracker.ready(node);
    return value ? option.unwrapOrThrow(value.code()) : assumedPresent(tracker, node, user, source);
  });
}
