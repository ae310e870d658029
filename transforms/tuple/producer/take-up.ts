// An earlier run bridged a Result for a function that it left alone. Once that function converts, the bridge goes:
// return half(n).match({ ok: (value) => [null, value], err: (error) => [error, null] })   ->   return half(n)
import { ts } from "../../../src/compiler.js";
import { type Code, sequence, textOf } from "../../../src/edit/code.js";
import { hasComments } from "../../../src/edit/comments.js";
import type { FilePlan } from "../../../src/plan/file-plan.js";
import { consumerOf } from "../callers/consumers.js";
import { rewriteHeld } from "../callers/held.js";
import { Slots } from "../callers/slots.js";
import { type EarlierBridge, earlierBridgeOf } from "../layout/earlier-bridge.js";
import type { PairLayout } from "../layout/layout.js";
import { originOf } from "../layout/literals.js";
import { type Variant, VARIANTS, variantOf } from "../layout/roles.js";
import { type Pairs, containerOf } from "../pairs.js";

export function takeUpBridges(pairs: Pairs): void {
  const { plan } = pairs;
  const { editor, analysis } = plan;
  for (const [returned, change] of pairs.returners) {
    if (!ts.isExpression(returned)) continue;
    const { layout } = change.shape;
    const origin = originOf(analysis.types, returned);
    const bridge = origin.getSourceFile() === plan.file ? earlierBridgeOf(analysis.types, origin) : undefined;
    if (!bridge || !isSpelledByTarget(plan, bridge, layout) || !plan.claim(origin)) continue;
    const isPromise = bridge.subject !== bridge.match.operand;
    const consumer = consumerOf(analysis, { kind: "call", node: bridge.node }, layout, isPromise);
    const slots = new Slots(plan, { change, layout }, consumer.outcome);
    if (consumer.kind === "forward") pairs.forwarded.set(consumer.outcome, layout);
    else if (consumer.kind !== "held" || !rewriteHeld(pairs, consumer, slots)) continue;
    editor.replace(bridge.node, [change], () => editor.code(bridge.subject));
  }
}

function isSpelledByTarget(plan: FilePlan, bridge: EarlierBridge, layout: PairLayout): boolean {
  const branchOf = (variant: Variant): { parameter: string; body: Code } => {
    const { callback } = bridge[variant];
    return { parameter: callback.parameters[0]?.getText() ?? "", body: sequence([callback.body.getText()]) };
  };
  const { call, operand } = bridge.match;
  const expected = containerOf(plan, layout).match(sequence([operand.getText()]), {
    ok: branchOf("ok"),
    err: branchOf("err"),
  });
  // A formatter may have been over it, and the library may be imported under another name.
  const outline = (text: string): string => text.replace(/[\s,()]/g, "");
  const withoutQualifiers = (text: string): string => text.replace(/[\w$]+\s*\.(?=[\w$]+\()/g, ".");
  const [written, wanted] = [call.getText(), textOf(expected)];
  const isSame = [(text: string): string => text, withoutQualifiers].some(
    (plain) => outline(plain(written)) === outline(plain(wanted)),
  );
  return (
    isSame &&
    !hasComments(bridge.node, [bridge.subject]) &&
    VARIANTS.every((variant) => variantOf(layout, bridge[variant].literal) === variant)
  );
}
