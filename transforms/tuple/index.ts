// return [new Error("no"), null]               ->  return Result.err(new Error("no"))
// const [err, n] = div(a, b); if (err) ...     ->  const division = div(a, b); if (division.isErr()) ...
import { groupBy } from "../../src/collections.js";
import type { Stake } from "../../src/plan/gain.js";
import { SignatureChanges } from "../../src/plan/signature-changes.js";
import type { Transform } from "../../src/plan/transform.js";
import type { Change } from "../../src/vocabulary/change.js";
import { rewriteConsumer } from "./callers/rewrite-consumer.js";
import { mayReturnPair } from "./layout/layout.js";
import { rewriteOutParameter } from "./out-parameter/rewrite.js";
import { type OutShape, outParameterOf, outShapeOf } from "./out-parameter/shape.js";
import { helperCalls } from "./packages/calls.js";
import { removeHelperImports } from "./packages/imports.js";
import { rewriteHelperCall } from "./packages/rewrite-call.js";
import { Pairs } from "./pairs.js";
import { Aliases } from "./producer/aliases.js";
import { rewriteProducer, rewriteStubs } from "./producer/producer.js";
import { takeUpBridges } from "./producer/take-up.js";
import { type PairShape, pairShapeOf, stakeOf } from "./shape.js";

export const tuple: Transform = {
  name: "tuple",
  isDefault: true,
  propose(survey) {
    const families = new SignatureChanges<PairShape>(survey, {
      transform: "tuple",
      followsStubs: true,
      isCandidate: (fn) => mayReturnPair(survey, fn),
      shapeOf: (family) => pairShapeOf(survey, family),
    });
    const outParameters = new SignatureChanges<OutShape>(survey, {
      transform: "tuple",
      isCandidate: (fn) => outParameterOf(survey, fn) !== undefined,
      shapeOf: (family) => outShapeOf(survey, family),
    });
    const aliases = new Aliases(survey, families.changes);
    const helpers = helperCalls(survey);
    const helpersByFile = groupBy(helpers.changes, ({ call }) => call.getSourceFile());
    const stakes = new Map<Change, Stake>();
    for (const change of families.changes)
      stakes.set(change, stakeOf(survey, change.shape.consumers, change.shape.layout));
    for (const change of helpers.changes)
      stakes.set(change, stakeOf(survey, new Map([[change.call, change.consumer]]), change.layout));
    for (const change of outParameters.changes) stakes.set(change, { uses: [...change.shape.calls.keys()] });
    return {
      changes: [...families.changes, ...outParameters.changes, ...helpers.changes],
      stakes,
      extraFiles: aliases.files,
      skips: [...families.skips, ...outParameters.skips, ...helpers.skips],
      plan(plan) {
        const pairs = new Pairs(plan);
        const shares = families.acceptedIn(plan);
        for (const { change, signatures } of shares)
          for (const signature of signatures) rewriteProducer(pairs, signature, change, aliases);
        for (const { change, stubs } of shares) rewriteStubs(pairs, stubs, change);
        takeUpBridges(pairs);
        for (const { change, uses } of shares) {
          for (const consumer of uses.flatMap(({ node }) => change.shape.consumers.get(node) ?? []))
            rewriteConsumer(pairs, consumer, { change, layout: change.shape.layout });
        }
        const calls = (helpersByFile.get(plan.file) ?? []).filter((change) => plan.accepts(change));
        for (const change of calls) rewriteHelperCall(pairs, change);
        removeHelperImports(plan, calls);
        aliases.rewriteIn(plan);
        for (const share of outParameters.acceptedIn(plan)) rewriteOutParameter(plan, share);
      },
    };
  },
};
