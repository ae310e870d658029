// return [new Error("no"), null]               ->  return Result.err(new Error("no"))
// const [err, n] = div(a, b); if (err) ...     ->  const division = div(a, b); if (division.isErr()) ...
import { firstOf } from "../../src/collections.js";
import type { ts } from "../../src/compiler.js";
import { blocked, isBlocker } from "../../src/plan/blocker.js";
import { asynchronyOf, isOverload } from "../../src/plan/family-shape.js";
import { type Converted, SignatureChanges } from "../../src/plan/signature-changes.js";
import type { Transform } from "../../src/plan/transform.js";
import { Aliases } from "./aliases.js";
import { type Consumer, consumerOf } from "./consumers.js";
import { externalHelperCalls } from "./external.js";
import { type Layout, layoutOf, mayReturnPair } from "./layout.js";
import { Pairs } from "./pairs.js";
import { rewriteProducer } from "./producer.js";
import { rewriteConsumer } from "./rewrite-consumer.js";

export interface Facts {
  readonly layout: Layout;
  readonly isAsync: boolean;
  readonly consumers: ReadonlyMap<ts.Node, Consumer>;
}

export type TupleChange = Converted<Facts>;

export const tuple: Transform = {
  name: "tuple",
  isDefault: true,
  propose(survey) {
    const families = new SignatureChanges<Facts>(survey, {
      transform: "tuple",
      isCandidate: (fn) => mayReturnPair(survey, fn),
      study(family) {
        const isAsync = asynchronyOf(survey.types, family);
        if (typeof isAsync !== "boolean") return isAsync;
        const layout =
          firstOf(family.signatures, (signature) =>
            isOverload(signature) ? blocked("overloads", signature) : undefined,
          ) ?? layoutOf(survey, family.signatures);
        if (!layout || isBlocker(layout)) return layout;
        const consumers = new Map<ts.Node, Consumer>();
        for (const use of family.uses) {
          const consumer = consumerOf(survey, use, layout, isAsync);
          if (isBlocker(consumer)) return consumer;
          consumers.set(use.node, consumer);
        }
        return { layout, isAsync, consumers };
      },
    });
    const aliases = new Aliases(survey, families.changes);
    return {
      changes: families.changes,
      extraFiles: aliases.files,
      skips: [...families.skips, ...externalHelperCalls(survey)],
      plan(plan) {
        const pairs = new Pairs(plan);
        const shares = families.acceptedIn(plan);
        for (const { change, signatures } of shares)
          for (const signature of signatures) rewriteProducer(pairs, signature, change, aliases);
        for (const { change, uses } of shares) {
          for (const consumer of uses.flatMap(({ node }) => change.facts.consumers.get(node) ?? []))
            rewriteConsumer(pairs, consumer, change);
        }
        aliases.rewriteIn(plan);
      },
    };
  },
};
