// A function that returned pairs: its annotation, its literals, and the pairs that it passes on.
import type { Stub } from "../../../src/analysis/families/stubs/settings.js";
import { isUntyped } from "../../../src/analysis/semantics/types.js";
import { docCommentOf } from "../../../src/analysis/syntax/doc-comments.js";
import { type Implementation, isImplementation } from "../../../src/analysis/syntax/functions.js";
import { ts } from "../../../src/compiler.js";
import { conflict, type Note, noted, sequence } from "../../../src/edit/code.js";
import { commentsIn } from "../../../src/edit/comments.js";
import { Layer, type Render } from "../../../src/edit/editor.js";
import type { FilePlan } from "../../../src/plan/file-plan.js";
import { answersOf } from "../../../src/plan/stubs.js";
import { certaintyOf } from "../layout/certainty.js";
import { canForward } from "../layout/layout.js";
import { filledEntries, type Literal, literalOf } from "../layout/literals.js";
import { containerType, payloadTypes } from "../layout/pair-type.js";
import { type ReturnedPairs, returnedPairsOf } from "../layout/returned-pairs.js";
import type { MadePair, Pairs } from "../pairs.js";
import type { TupleChange } from "../shape.js";
import type { Aliases } from "./aliases.js";
import { afterComments, droppedComments } from "./comments.js";
import { builtResult } from "./results.js";

const SPEAKS_OF_PAIR =
  /\b(tuple|pair)\b|[[{][\w\s,:|]*\berr(or)?\b[\w\s,:|]*,[\w\s,:|]*[\]}]|[[{][\w\s:|]*,\s*err(or)?\b/i;

export function rewriteProducer(
  pairs: Pairs,
  signature: ts.SignatureDeclaration,
  change: TupleChange,
  aliases: Aliases,
): void {
  const { plan } = pairs;
  const { editor, analysis } = plan;
  if (!signature.type || !aliases.isRewritten(plan, signature.type))
    rewriteAnnotation(plan, signature, change, aliases);
  markStaleDoc(plan, signature, change);
  if (!isImplementation(signature)) return;

  const { literals, others, typed } = returnedPairsOf(analysis, signature);
  for (const literal of literals) rewriteLiteral(pairs, { literal, change, signature });
  markCaughtErrors(plan, signature, literals, change);
  for (const node of typed) dropTypes(plan, node, change);
  for (const node of others) {
    pairs.returners.set(node, change);
    const render: Render = (previous) => {
      const theirs = pairs.forwarded.get(node);
      const isForwarded = theirs && canForward(change.shape.layout, theirs);
      return isForwarded ? undefined : noted(previous(), conflict(change, "opaque-return", node));
    };
    editor.replace(node, [change], render, Layer.Wrap);
  }
}

export function rewriteStubs(pairs: Pairs, stubs: readonly Stub[], change: TupleChange): void {
  const { types } = pairs.plan.analysis;
  const [signature] = change.family.signatures;
  for (const answer of answersOf(types, stubs, change.shape.isAsync)) {
    const literal = literalOf(types, answer);
    if (literal && signature) rewriteLiteral(pairs, { literal, change, signature });
  }
}

function rewriteLiteral(pairs: Pairs, made: MadePair): void {
  const { node } = made.literal;
  pairs.literals.set(node, made);
  pairs.plan.editor.replace(node, [made.change], () => builtResult(pairs, made), Layer.Wrap);
}

function rewriteAnnotation(
  plan: FilePlan,
  signature: ts.SignatureDeclaration,
  change: TupleChange,
  aliases: Aliases,
): void {
  const { layout, isAsync } = change.shape;
  plan.returns.rewrite(signature, {
    owner: change,
    isInsidePromise: isAsync,
    value: () => undefined,
    type(previous, annotation) {
      if (annotation && aliases.isRewritten(plan, annotation)) return undefined;
      const pair = plan.analysis.types.resultOf(signature);
      const type = containerType(plan, layout, pair, signature.type ?? signature, annotation);
      if (!type) return previous && noted(previous, conflict(change, "unclear-slots", signature));
      return annotation ? afterComments(plan, annotation, droppedComments(annotation, type), type) : type;
    },
  });
}

function markStaleDoc({ editor, file }: FilePlan, signature: ts.SignatureDeclaration, change: TupleChange): void {
  const doc = docCommentOf(signature);
  if (doc && SPEAKS_OF_PAIR.test(file.text.slice(doc.pos, doc.end)))
    editor.replace(signature, [], (previous) =>
      noted(previous(), { type: "review", change, at: signature, review: "stale-doc" }),
    );
}

/** The mark goes on the function, since a rewrite of its `catch` may drop the literal. */
function markCaughtErrors(plan: FilePlan, fn: Implementation, literals: readonly Literal[], change: TupleChange): void {
  const { editor, analysis } = plan;
  const { layout } = change.shape;
  const errors = payloadTypes(analysis.types, layout, analysis.types.resultOf(fn), "err");
  if (layout.flag !== undefined || layout.certainty.err !== "caught" || errors.some(isUntyped)) return;
  const notes = filledEntries(literals, layout.error ?? "")
    .filter((error) => certaintyOf(analysis, error) === "caught")
    .map((at): Note => ({ type: "review", change, at, review: "cast-error" }));
  if (notes.length > 0) editor.replace(fn, [], (previous) => noted(previous(), ...notes));
}

function dropTypes(plan: FilePlan, node: ReturnedPairs["typed"][number], change: TupleChange): void {
  const token = ts.isCallExpression(node) ? ts.SyntaxKind.GreaterThanToken : ts.SyntaxKind.CloseParenToken;
  const closing = node.getChildren().findLast(({ kind }) => kind === token);
  if (!closing) return;
  const span = ts.isCallExpression(node)
    ? { start: node.expression.end, end: closing.end }
    : { start: closing.end, end: node.type?.end ?? closing.end };
  const isCommented = commentsIn(node).some(({ start }) => span.start <= start && start < span.end);
  const notes = isCommented ? [conflict(change, "opaque-return", node, "its type holds a comment")] : [];
  plan.editor.replaceSpan(span, [change], () => sequence(notes));
}
