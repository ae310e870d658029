// An earlier run wrapped what is now an Option already.
//   Option.from(find(id))               ->   find(id)
//   user.map((u) => find(u.manager))    ->   user.andThen((u) => find(u.manager))
import { withParentheses } from "../../../src/analysis/syntax/expressions.js";
import { sequence } from "../../../src/edit/code.js";
import { Layer } from "../../../src/edit/editor.js";
import { memberFor } from "../../../src/libraries/library.js";
import { simplified } from "../values/compound.js";
import { wrapAround, writtenAround } from "../values/earlier.js";
import type { IdiomSite } from "./idiom.js";

export function earlierWrap({ tracker, node, user, owners }: IdiomSite): void {
  const wrap = wrapAround(tracker, node);
  if (wrap === user)
    tracker.plan.editor.replace(wrap, owners, () => tracker.at(node)?.code() ?? simplified(tracker, node));
}

export function earlierMap({ tracker, node, owners }: IdiomSite): void {
  const { editor, option } = tracker.plan;
  const map = writtenAround(tracker, node, "map");
  if (!map || map.call.typeArguments) return;
  editor.replace(map.name, owners, () => tracker.at(node) && sequence([memberFor(option.wrapper, "andThen")]));
  editor.replace(withParentheses(node), owners, () => tracker.at(node)?.code(), Layer.Wrap);
}
