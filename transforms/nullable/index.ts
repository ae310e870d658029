// function find(id): User | null      ->  function find(id): Option<User>
// if (!find(id)) ...                  ->  if (find(id).isNone()) ...
import { hasUnresolvedNullableType, returnsNullable } from "../../src/analysis/semantics/nullability.js";
import { holderOf } from "../../src/analysis/syntax/functions.js";
import { Layer } from "../../src/edit/editor.js";
import { SignatureChanges } from "../../src/plan/signature-changes.js";
import { answersOf } from "../../src/plan/stubs.js";
import type { Transform } from "../../src/plan/transform.js";
import { blocked } from "../../src/vocabulary/blocker.js";
import { planCallers } from "./callers/calls.js";
import { rewriteProducer } from "./producer/rewrite.js";
import { nullableShapeOf } from "./producer/shape.js";
import { stakeOf } from "./stakes.js";
import { OptionTracker } from "./tracker.js";
import { OPTION_RULES } from "./values/index.js";

export const nullable: Transform = {
  name: "nullable",
  isDefault: true,
  propose(survey) {
    const { types } = survey;
    const families = new SignatureChanges(survey, {
      transform: "nullable",
      followsStubs: true,
      isCandidate: (fn) => returnsNullable(types, fn),
      isCandidateContract: (signature) => returnsNullable(types, signature),
      shapeOf: (family) => nullableShapeOf(survey, family),
    });
    const unresolved = survey.index.functions.filter(
      (fn) => holderOf(fn) && survey.isSubject(fn) && hasUnresolvedNullableType(types, fn),
    );
    return {
      changes: families.changes,
      stakes: new Map(families.changes.map((change) => [change, stakeOf(survey, change)])),
      skips: [
        ...families.skips,
        ...unresolved.map((site) => ({ site, blocker: blocked("unresolved-import", site.type ?? site) })),
      ],
      plan(plan) {
        const shares = families.acceptedIn(plan);
        const tracker = new OptionTracker(plan, survey.preferences, OPTION_RULES);
        for (const { change, signatures } of shares)
          for (const signature of signatures) rewriteProducer(tracker, signature, change);
        for (const { change, stubs } of shares)
          for (const answer of answersOf(types, stubs, change.shape.isAsync))
            plan.editor.replace(answer, [change], () => tracker.from(answer), Layer.Wrap);
        plan.lastSteps.push(() => planCallers(tracker, shares));
      },
    };
  },
};
