// return [null, user]   ->   return Result.ok(user)
// return [error, null]  ->   return found            where `error` is the error of `found`
import { mayBePromise } from "../../../src/analysis/semantics/evaluation.js";
import { absenceOf, withoutWrappers } from "../../../src/analysis/syntax/expressions.js";
import { flowOwnerOf, isAsync } from "../../../src/analysis/syntax/functions.js";
import type { ts } from "../../../src/compiler.js";
import { type Code, type Note, code, newline, noted, operand, shifted } from "../../../src/edit/code.js";
import { commentsIn } from "../../../src/edit/comments.js";
import { owned } from "../../../src/edit/editor.js";
import { Precedence } from "../../../src/edit/precedence.js";
import { spanOf } from "../../../src/edit/spans.js";
import { indentOf, isOnOneLine } from "../../../src/edit/style.js";
import type { FilePlan } from "../../../src/plan/file-plan.js";
import { blocked } from "../../../src/vocabulary/blocker.js";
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
  const { node, cells } = literal;
  const { layout } = change.shape;
  const variant = variantOf(layout, literal);
  const payload = cells.get(payloadKey(layout, variant) ?? "");
  const comments = commentsIn(node, payload ? [payload] : []);
  const doubts = doubtfulCells(pairs, literal, payload).map((cell): Note => ({
    type: "conflict",
    change,
    blocker: blocked("value-with-error", cell),
  }));
  const same = payload && comments.length === 0 ? sameResult(pairs, payload, variant, made) : undefined;
  if (same) return noted(same, ...doubts);

  const container = containerOf(plan, layout);
  // A none has no argument to hold them.
  const isBare = variant === "err" && layout.error === undefined;
  const value = payload ? editor.code(payload) : code`undefined`;
  const result = container.make(variant, isBare ? value : asArgument(plan, node, comments, value, payload));
  if (isBare && comments.length > 0) return code`(${afterComments(plan, node, comments, result)})`;
  // Taken out of its wrapper, a promise would be awaited by an async closure.
  const isFixed =
    comments.length > 0 ||
    (payload && isAsync(flowOwnerOf(node)) && variant === "ok" && mayBePromise(analysis.types, payload));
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

/** Cells that only their type calls empty. They are so if the pair that they come from is converted and says the same. */
function doubtfulCells(
  { fills }: Pairs,
  { cells, empties }: Literal,
  payload: ts.Expression | undefined,
): ts.Expression[] {
  return [...cells].flatMap(([key, cell]) => {
    const isClaimed = cell !== payload && empties.has(key) && !absenceOf(cell);
    return isClaimed && fills.get(withoutWrappers(cell))?.join() !== empties.get(key) ? cell : [];
  });
}

/** No new Result is needed where the one that the payload came from will do. */
function sameResult(
  { plan, payloads }: Pairs,
  payload: ts.Expression,
  variant: Variant,
  { change, signature }: MadePair,
): Code | undefined {
  const { types } = plan.analysis;
  const known = payloads.get(withoutAssertions(payload));
  if (known?.variant !== variant || known.source.claimedError) return undefined;
  const [ours, theirs] = [change.shape.layout, known.source.layout];
  if ((ours.error === undefined) !== (theirs.error === undefined)) return undefined;
  const [theirOther] = payloadTypes(types, theirs, known.pairType, otherThan(variant));
  const [ourOther] = payloadTypes(types, ours, types.resultOf(signature), otherThan(variant));
  const fits = plan.result.isErrorPortable || !theirOther || (ourOther && types.isSame(theirOther, ourOther));
  const refinement = fits ? plan.refinement(payload, "same-result") : undefined;
  return refinement && owned(known.variable, spanOf(payload), [refinement]);
}
