// `String(user)`, `{ ...user }` and `settings[key]` run code that no call names: a `toString`, a getter, a proxy's trap.
import { memoizeWeakly } from "../../collections.js";
import { ts } from "../../compiler.js";
import { callGraphOf } from "../effects/call-graph.js";
import type { Analysis } from "../semantics/analysis.js";
import { isGlobal } from "../syntax/expressions.js";
import { type Implementation, holderOf, nameOf } from "../syntax/functions.js";
import { isMember } from "../syntax/members.js";

/** Those of the language, and the traps of a proxy or the accessors of `defineProperty`, wherever their object is written. */
const CALLED_UNSEEN = /^(toString|toLocaleString|valueOf|toJSON|then|next|return)$/;
const TRAPS =
  /^(get|set|has|ownKeys|apply|construct|deleteProperty|defineProperty|getOwnPropertyDescriptor|getPrototypeOf)$/;

/** Every routine that such code can lead to. Any step of any block may run one. */
export const routinesRunUnseen: (analysis: Analysis) => ReadonlySet<ts.Node> = memoizeWeakly((analysis) => {
  const { index, workspace } = analysis;
  const hasProxies = index.named("Proxy").some((name) => isGlobal(name, "Proxy"));
  const hasTraps = hasProxies || index.callsTo(/^definePropert(y|ies)$/).length > 0;
  const isRunUnseen = (fn: Implementation): boolean => {
    const holder = holderOf(fn);
    if (!holder || !isMember(holder) || workspace.isInTest(fn)) return false;
    const name = nameOf(holder);
    const isTrap = TRAPS.test(name ?? "") && (ts.isObjectLiteralExpression(holder.parent) ? hasTraps : hasProxies);
    return ts.isAccessor(fn) || name === undefined || CALLED_UNSEEN.test(name) || isTrap;
  };
  const starts = index.functions.filter(isRunUnseen);
  return new Set([...starts, ...callGraphOf(analysis).reachableFrom(...starts.map(({ body }) => body)).routines]);
});
