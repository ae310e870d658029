import { isUnchecked, mayBePromise } from "../../src/analysis/semantics/evaluation.js";
import { withoutParentheses, withoutWrappers } from "../../src/analysis/syntax/expressions.js";
import { flowOwnerOf, isAsync, isImplementation } from "../../src/analysis/syntax/functions.js";
import { ts } from "../../src/compiler.js";
import { type Code, code, noted, sequence } from "../../src/edit/code.js";
import { commentsIn } from "../../src/edit/comments.js";
import { Layer, owned } from "../../src/edit/editor.js";
import { spanOf } from "../../src/edit/spans.js";
import type { FilePlan } from "../../src/plan/file-plan.js";
import { lines } from "../../src/plan/statements.js";
import { blocked } from "../../src/vocabulary/blocker.js";
import type { Aliases } from "./aliases.js";
import { type Layout, payloadKey, variantOf } from "./layout.js";
import { containerType, payloadTypes } from "./pair-type.js";
import { type Pairs, containerOf, haveSameRoles } from "./pairs.js";
import { type ReturnedPairs, returnedPairsOf } from "./returned-pairs.js";
import type { TupleChange } from "./shape.js";

export function rewriteProducer(
  pairs: Pairs,
  signature: ts.SignatureDeclaration,
  change: TupleChange,
  aliases: Aliases,
): void {
  const { plan } = pairs;
  const { editor, analysis } = plan;
  const { layout } = change.shape;
  if (!signature.type || !aliases.isRewritten(plan, signature.type)) {
    plan.returns.rewrite(signature, {
      owner: change,
      isInsidePromise: change.shape.isAsync,
      value: () => undefined,
      type(previous, annotation) {
        if (annotation && aliases.isRewritten(plan, annotation)) return undefined;
        const type = containerType(
          plan,
          layout,
          analysis.types.resultOf(signature),
          signature.type ?? signature,
          annotation,
        );
        return (
          type ??
          (previous && noted(previous, { type: "conflict", change, blocker: blocked("unclear-slots", signature) }))
        );
      },
    });
  }
  if (!isImplementation(signature)) return;

  const { literals, others, typed } = returnedPairsOf(analysis, signature);
  for (const literal of literals)
    editor.replace(literal.node, [change], () => built(pairs, literal, signature, change), Layer.Wrap);
  for (const node of typed) dropTypes(plan, node, change);
  for (const node of others) {
    pairs.returners.set(node, change);
    editor.replace(
      node,
      [change],
      (previous) => {
        const source = pairs.forwarded.get(node)?.shape.layout;
        return source && takesIn(layout, source)
          ? undefined
          : noted(previous(), { type: "conflict", change, blocker: blocked("opaque-return", node) });
      },
      Layer.Wrap,
    );
  }
}

/** Whether our callers are ready for everything that the other function's pairs can hold. */
function takesIn(ours: Layout, theirs: Layout): boolean {
  const covers = (["ok", "err"] as const).every((variant) =>
    [...theirs.fills[variant]].every(
      ([key, fills]) =>
        key === payloadKey(ours, variant) || [...fills].every((fill) => ours.fills[variant].get(key)?.has(fill)),
    ),
  );
  return haveSameRoles(ours, theirs) && covers && (theirs.valueAbsence === "never" || ours.valueAbsence !== "never");
}

function built(
  pairs: Pairs,
  { node, cells }: ReturnedPairs["literals"][number],
  signature: ts.SignatureDeclaration,
  change: TupleChange,
): Code {
  const { plan } = pairs;
  const { editor, analysis } = plan;
  const { layout } = change.shape;
  const variant = variantOf(layout, cells);
  const payload = cells.get(payloadKey(layout, variant) ?? "");
  const comments = commentsIn(node, payload ? [payload] : []).map(({ start, end }) => editor.range(start, end));
  const failure =
    payload && variant === "err" && comments.length === 0 ? sameFailure(pairs, payload, signature, change) : undefined;
  if (failure) return failure;

  const value = payload ? editor.code(payload) : code`undefined`;
  const isClaimed = payload && variant === "err" && layout.flag === undefined && isUnchecked(analysis.types, payload);
  const marked = isClaimed ? noted(value, { type: "review", change, at: payload, review: "cast-error" }) : value;
  const made = containerOf(plan, layout).make(
    variant,
    comments.length > 0 ? sequence([lines(node, [...comments, marked])], value.precedence) : marked,
  );
  // Taken out of its wrapper, a promise would be awaited by an async closure.
  return payload && isAsync(flowOwnerOf(node)) && variant === "ok" && mayBePromise(analysis.types, payload)
    ? { ...made, form: undefined }
    : made;
}

/** `return [err, null]` needs no new Result where the one that `err` came from will do. */
function sameFailure(
  { plan, failures }: Pairs,
  payload: ts.Expression,
  signature: ts.SignatureDeclaration,
  change: TupleChange,
): Code | undefined {
  const { types } = plan.analysis;
  const failure = failures.get(
    ts.isNonNullExpression(payload) ? withoutWrappers(payload) : withoutParentheses(payload),
  );
  if (!failure) return undefined;
  const [theirs] = payloadTypes(types, failure.roles, failure.pairType, "ok");
  const [ours] = payloadTypes(types, change.shape.layout, types.resultOf(signature), "ok");
  const refinement =
    plan.result.isErrorPortable || (theirs && ours && types.isSame(theirs, ours))
      ? plan.refinement(payload, "same-failure")
      : undefined;
  return refinement && owned(failure.variable, spanOf(payload), [refinement]);
}

function dropTypes({ editor }: FilePlan, node: ReturnedPairs["typed"][number], change: TupleChange): void {
  const closing = node
    .getChildren()
    .findLast(
      ({ kind }) =>
        kind === (ts.isCallExpression(node) ? ts.SyntaxKind.GreaterThanToken : ts.SyntaxKind.CloseParenToken),
    );
  if (!closing) return;
  const span = ts.isCallExpression(node)
    ? { start: node.expression.end, end: closing.end }
    : { start: closing.end, end: node.type?.end ?? closing.end };
  editor.replaceSpan(span, [change], () => code``);
}
