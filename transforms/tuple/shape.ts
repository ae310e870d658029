import type { Family } from "../../src/analysis/families/families.js";
import type { Analysis } from "../../src/analysis/semantics/analysis.js";
import { isOverload } from "../../src/analysis/syntax/functions.js";
import { firstOf } from "../../src/collections.js";
import { ts } from "../../src/compiler.js";
import { asynchronyOf } from "../../src/plan/asynchrony.js";
import type { Converted } from "../../src/plan/signature-changes.js";
import { type Blocker, blocked, isBlocker } from "../../src/vocabulary/blocker.js";
import { type Consumer, consumerOf } from "./callers/consumers.js";
import { type PairLayout, layoutOf } from "./layout/layout.js";

export interface PairShape {
  readonly layout: PairLayout;
  readonly isAsync: boolean;
  readonly consumers: ReadonlyMap<ts.Node, Consumer>;
}

export type TupleChange = Converted<PairShape>;

/** Undefined for what only looks like an error pair. */
export function pairShapeOf(analysis: Analysis, family: Family): PairShape | Blocker | undefined {
  const isAsync = asynchronyOf(analysis.types, family);
  if (typeof isAsync !== "boolean") return isAsync;
  const layout =
    firstOf(family.signatures, (signature) => (isOverload(signature) ? blocked("overloads", signature) : undefined)) ??
    layoutOf(analysis, family.signatures);
  if (!layout || isBlocker(layout)) return layout;
  const consumers = new Map<ts.Node, Consumer>();
  for (const use of family.uses) {
    if (ts.isOptionalChain(use.node)) return blocked("pair-escapes", use.node);
    consumers.set(use.node, consumerOf(analysis, use, layout, isAsync));
  }
  return { layout, isAsync, consumers };
}
