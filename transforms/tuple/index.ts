// return [new Error("no"), null]               ->  return Result.err(new Error("no"))
// const [err, n] = div(a, b); if (err) ...     ->  const division = div(a, b); if (division.isErr()) ...
import { SignatureChanges } from "../../src/plan/signature-changes.js";
import type { Transform } from "../../src/plan/transform.js";
import { Aliases } from "./aliases.js";
import { externalHelperCalls } from "./external.js";
import { mayReturnPair } from "./layout.js";
import { Pairs } from "./pairs.js";
import { rewriteProducer } from "./producer.js";
import { rewriteConsumer } from "./rewrite-consumer.js";
import { type PairShape, pairShapeOf } from "./shape.js";

export const tuple: Transform = {
  name: "tuple",
  isDefault: true,
  propose(survey) {
    const families = new SignatureChanges<PairShape>(survey, {
      transform: "tuple",
      isCandidate: (fn) => mayReturnPair(survey, fn),
      shapeOf: (family) => pairShapeOf(survey, family),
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
          for (const consumer of uses.flatMap(({ node }) => change.shape.consumers.get(node) ?? []))
            rewriteConsumer(pairs, consumer, change);
        }
        aliases.rewriteIn(plan);
      },
    };
  },
};
