// return [null, user]   ->   return Result.ok(user)
// return [error, null]  ->   return found            where `error` is the error of `found`
import { mayBePromise } from "../../../src/analysis/effects/promises.js";
import { absenceOf, withoutWrappers } from "../../../src/analysis/syntax/expressions.js";
import { flowOwnerOf, isAsync } from "../../../src/analysis/syntax/functions.js";
import type { ts } from "../../../src/compiler.js";
import { type Code, code, conflict, newline, noted, operand, shifted } from "../../../src/edit/code.js";
import { commentsIn } from "../../../src/edit/comments.js";
import { owned } from "../../../src/edit/editor.js";
import { Precedence } from "../../../src/edit/precedence.js";
import { spanOf } from "../../../src/edit/spans.js";
import { indentOf, isOnOneLine } from "../../../src/edit/style.js";
import type { FilePlan } from "../../../src/plan/file-plan.js";
import type { Span } from "../../../src/vocabulary/span.js";
import type { Literal } from "../layout/literals.js";
import { payloadTypes } from "../layout/pair-type.js";
import { type Variant, otherThan, payloadKey, variantOf } from "../layout/roles.js";
import { type MadePair, type Pairs, containerOf, withoutAssertions } from "../pairs.js";
import { afterComments } from "./comments.js";

export function builtResult(pairs: Pairs, made: MadePair): Code {
  const { plan } = pairs;
  const { editor, analysis } = plan;
  const { literal, change } = made;
  const { node, entries } = literal;
  const { layout } = change.shape;
  const variant = variantOf(layout, literal);
  const payload = entries.get(payloadKey(layout, variant) ?? "");
  const comments = commentsIn(node, payload ? [payload] : []);
  const doubts = doubtfulEntries(pairs, literal, payload).map((at) => conflict(change, "value-with-error", at));
  const same = payload && comments.length === 0 ? sameResult(pairs, payload, variant, made) : undefined;
  if (same) return noted(same, ...doubts);

  const container = containerOf(plan, layout);
  // `Option.none()` has no argument to put the comments before.
  const isBare = variant === "err" && layout.error === undefined;
  const value = payload ? editor.code(payload) : code`undefined`;
  const result = container.make(variant, isBare ? value : asArgument(plan, node, comments, value, payload));
  if (isBare && comments.length > 0) return code`(${afterComments(plan, node, comments, result)})`;
  // `try-catch` may take a payload out of `Result.ok(...)` and return it from an async closure, which would await a
  // promise.
  const isFixed =
    comments.length > 0 ||
    (payload && isAsync(flowOwnerOf(node)) && variant === "ok" && mayBePromise(analysis, payload));
  return noted(isFixed ? { ...result, form: undefined } : result, ...doubts);
}

/** The payload, with the literal's comments before it. It had a line of its own if the literal had several. */
function asArgument(
  plan: FilePlan,
  literal: ts.Node,
  comments: readonly Span[],
  value: Code,
  payload: ts.Node | undefined,
): Code {
  const indent = indentOf(literal);
  const levels = payload && indentOf(payload).length > indent.length ? -1 : 0;
  if (comments.length === 0) return levels === 0 ? value : shifted(value, levels);
  const commented = afterComments(plan, literal, comments, operand(value, Precedence.Assignment));
  return isOnOneLine(literal) ? commented : code`${newline(indent + plan.style.indent)}${commented},${newline(indent)}`;
}

/** The slots that only a narrowed type calls empty, as `user` in `[error, user]`, and that their pair does not confirm. */
function doubtfulEntries({ placeholders }: Pairs, { entries, empties }: Literal, payload?: ts.Node): ts.Expression[] {
  return [...entries].flatMap(([key, entry]) => {
    const isClaimed = entry !== payload && empties.has(key) && !absenceOf(entry);
    return isClaimed && placeholders.get(withoutWrappers(entry))?.join() !== empties.get(key) ? entry : [];
  });
}

/** No new Result is needed where the one that the payload came from will do. */
function sameResult(pairs: Pairs, payload: ts.Expression, variant: Variant, made: MadePair): Code | undefined {
  const { plan, payloads } = pairs;
  const { types } = plan.analysis;
  const known = payloads.get(withoutAssertions(payload));
  if (known?.variant !== variant || known.source.claimedError) return undefined;
  const [ours, theirs] = [made.change.shape.layout, known.source.layout];
  if ((ours.error === undefined) !== (theirs.error === undefined)) return undefined;
  const [theirOther] = payloadTypes(types, theirs, known.pairType, otherThan(variant));
  const [ourOther] = payloadTypes(types, ours, types.resultOf(made.signature), otherThan(variant));
  const fits = plan.result.isErrorPortable || !theirOther || (ourOther && types.isSame(theirOther, ourOther));
  const refinement = fits ? plan.refinement(payload, "same-result") : undefined;
  return refinement && owned(known.variable, spanOf(payload), [refinement]);
}
