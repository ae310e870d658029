// What a pair's callers stand to gain. One handles the failure if it tests a slot or passes the pair on.
import type { Analysis } from "../../src/analysis/semantics/analysis.js";
import { isHookDependency } from "../../src/analysis/syntax/hooks.js";
import type { ts } from "../../src/compiler.js";
import type { Stake } from "../../src/plan/gain.js";
import type { Consumer, SlotRead } from "./callers/consumers.js";
import { slotTestOf } from "./callers/slots.js";
import type { PairLayout } from "./layout/layout.js";

export function stakeOf({ types }: Analysis, consumers: ReadonlyMap<ts.Node, Consumer>, { flag }: PairLayout): Stake {
  const isTest = ({ key, node }: SlotRead): boolean => key === flag || slotTestOf(types, node) !== undefined;
  const handles = (consumer: Consumer): boolean =>
    consumer.kind === "held"
      ? consumer.forwards.length > 0 || consumer.reads.some(isTest)
      : consumer.kind === "slot"
        ? isTest(consumer.read)
        : consumer.kind === "forward";
  const callsWhere = (holds: (consumer: Consumer) => boolean): ts.Node[] =>
    [...consumers].flatMap(([call, consumer]) => (holds(consumer) ? call : []));
  const dependency = [...consumers.values()]
    .flatMap((consumer) => (consumer.kind === "held" ? consumer.reads : []))
    .find(({ node }) => isHookDependency(node));
  const objection = dependency && { at: dependency.node, why: "a slot is among a hook's dependencies" };
  return { objection, uses: callsWhere(handles), dropped: callsWhere((consumer) => !handles(consumer)) };
}
