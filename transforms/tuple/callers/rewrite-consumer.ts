import { userOf } from "../../../src/analysis/syntax/expressions.js";
import { ts } from "../../../src/compiler.js";
import { code, sequence } from "../../../src/edit/code.js";
import type { FilePlan } from "../../../src/plan/file-plan.js";
import { constant } from "../../../src/plan/statements.js";
import { discarded, type Pairs, type PairSource, severalFor } from "../pairs.js";
import type { Consumer, SlotRead } from "./consumers.js";
import { rewriteHeld } from "./held.js";
import { resultNames } from "./result-names.js";
import { Slots } from "./slots.js";
import { bridgeWhole } from "./whole-pair.js";

export function rewriteConsumer(pairs: Pairs, consumer: Consumer, source: PairSource): void {
  const { plan } = pairs;
  const { editor } = plan;
  const { outcome } = consumer;
  const slots = new Slots(plan, source, outcome);
  switch (consumer.kind) {
    case "unused":
      if (consumer.isDropped && source.layout.error !== undefined && !ts.isVoidExpression(userOf(outcome)))
        editor.replace(outcome, [source.change], (previous) => discarded(previous()));
      return;
    case "slot":
      return rewriteSlot(plan, outcome, consumer.read, slots);
    case "copied":
      return rewriteCopied(plan, consumer, slots);
    case "held":
      if (rewriteHeld(pairs, consumer, slots)) return;
      break;
    case "forward":
      if (pairs.returners.has(outcome)) return void pairs.forwarded.set(outcome, source.layout);
      break;
    default:
  }
  bridgeWhole(plan, consumer, source);
}

function rewriteSlot({ editor }: FilePlan, outcome: ts.Expression, read: SlotRead, slots: Slots): void {
  const owners = [slots.source.change];
  const found = slots.testOf(read);
  if (found?.ok !== undefined && found.err !== undefined)
    editor.replace(found.test.node, owners, () => slots.variantTest(read, found, editor.code(outcome)));
  else editor.replace(read.node, owners, () => slots.read(read, editor.code(outcome), false));
}

function rewriteCopied(plan: FilePlan, consumer: Extract<Consumer, { kind: "copied" }>, slots: Slots): void {
  const { outcome, statement, targets } = consumer;
  const { editor, style } = plan;
  const wishes = resultNames(outcome, targets, slots.source.layout);
  const variable = sequence([plan.names.variable(statement, wishes)]);
  const first = ts.isVariableStatement(statement) ? statement.declarationList.declarations[0] : undefined;
  const keyword = first ? plan.file.text.slice(statement.getStart(), first.getStart()) : "";
  editor.replace(statement, [slots.source.change], () => {
    const copies = targets.map(
      ({ key, name }) =>
        code`${keyword}${name.text} = ${slots.read({ key, node: name }, variable, true)}${style.semicolon}`,
    );
    return severalFor(statement, [constant(plan, variable, editor.code(outcome)), ...copies]);
  });
}
