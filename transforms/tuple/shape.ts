import type { Family } from "../../src/analysis/families/families.js";
import type { Analysis } from "../../src/analysis/semantics/analysis.js";
import { isOverload } from "../../src/analysis/syntax/functions.js";
import { isHookDependency } from "../../src/analysis/syntax/hooks.js";
import { ts } from "../../src/compiler.js";
import { asynchronyOf } from "../../src/plan/asynchrony.js";
import type { Stake } from "../../src/plan/gain.js";
import type { Converted } from "../../src/plan/signature-changes.js";
import { answersOf, stubBlocker } from "../../src/plan/stubs.js";
import { type Blocker, blocked, isBlocker } from "../../src/vocabulary/blocker.js";
import { type Consumer, consumerOf, type SlotRead } from "./callers/consumers.js";
import { slotTestOf } from "./callers/slots.js";
import { layoutOf, type PairLayout } from "./layout/layout.js";
import { literalOf } from "./layout/literals.js";

export interface PairShape {
  readonly layout: PairLayout;
  readonly isAsync: boolean;
  readonly consumers: ReadonlyMap<ts.Node, Consumer>;
}

export type TupleChange = Converted<PairShape>;

/** Undefined for what only looks like an error pair. */
export function pairShapeOf(analysis: Analysis, family: Family): PairShape | Blocker | undefined {
  const { types } = analysis;
  const isAsync = asynchronyOf(types, family);
  if (typeof isAsync !== "boolean") return isAsync;
  const overload = family.signatures.find(isOverload);
  if (overload) return blocked("overloads", overload);
  const answers = answersOf(types, family.stubs, isAsync);
  const stubbed = answers.flatMap((answer) => literalOf(types, answer) ?? []);
  const layout = layoutOf(analysis, family.signatures, stubbed);
  if (!layout || isBlocker(layout)) return layout;
  const opaque = answers.find((answer) => !literalOf(types, answer));
  const stub =
    stubBlocker(types, family.stubs, isAsync) ?? (opaque && blocked("mocked", opaque, "its pair is not written out"));
  if (stub) return stub;
  const consumers = new Map<ts.Node, Consumer>();
  for (const use of family.uses) {
    if (ts.isOptionalChain(use.node)) return blocked("pair-escapes", use.node);
    consumers.set(use.node, consumerOf(analysis, use, layout, isAsync));
  }
  return { layout, isAsync, consumers };
}

/** What a pair's callers stand to gain. A caller handles the failure if it tests a slot or passes the pair on. */
export function stakeOf({ types }: Analysis, consumers: ReadonlyMap<ts.Node, Consumer>, { flag }: PairLayout): Stake {
  const isTest = ({ key, node }: SlotRead): boolean => key === flag || slotTestOf(types, node) !== undefined;
  const handles = (consumer: Consumer): boolean => {
    if (consumer.kind === "held") return consumer.forwards.length > 0 || consumer.reads.some(isTest);
    return consumer.kind === "slot" ? isTest(consumer.read) : consumer.kind === "forward";
  };
  const callsWhere = (holds: (consumer: Consumer) => boolean): ts.Node[] =>
    [...consumers].flatMap(([call, consumer]) => (holds(consumer) ? call : []));
  const dependency = [...consumers.values()]
    .flatMap((consumer) => (consumer.kind === "held" ? consumer.reads : []))
    .find(({ node }) => isHookDependency(node));
  const objection = dependency && { at: dependency.node, why: "a slot is among a hook's dependencies" };
  return { objection, uses: callsWhere(handles), dropped: callsWhere((consumer) => !handles(consumer)) };
}
