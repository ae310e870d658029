// function find(id): User | null      ->  function find(id): Option<User>
// if (!find(id)) ...                  ->  if (find(id).isNone()) ...
import { holderOf } from "../../src/analysis/functions.js";
import { hasUnresolvedNullableType, returnsNullable } from "../../src/analysis/nullability.js";
import { blocked } from "../../src/plan/blocker.js";
import { SignatureChanges } from "../../src/plan/signature-changes.js";
import type { Transform } from "../../src/plan/transform.js";
import { planCallers } from "./callers.js";
import { Options } from "./options.js";
import { rewriteProducer } from "./producer.js";
import { study } from "./study.js";

export const nullable: Transform = {
  name: "nullable",
  isDefault: true,
  propose(survey) {
    const { types } = survey;
    const families = new SignatureChanges(survey, {
      transform: "nullable",
      isCandidate: (fn) => returnsNullable(types, fn),
      study: (family) => study(survey, family),
    });
    const unresolved = survey.index.functions.filter(
      (fn) => holderOf(fn) && survey.isSubject(fn) && hasUnresolvedNullableType(types, fn),
    );
    return {
      changes: families.changes,
      skips: [
        ...families.skips,
        ...unresolved.map((site) => ({ site, blocker: blocked("unresolved-import", site.type ?? site) })),
      ],
      plan(plan) {
        const shares = families.acceptedIn(plan);
        const options = new Options(plan);
        for (const { change, signatures } of shares)
          for (const signature of signatures) rewriteProducer(options, signature, change);
        plan.lastSteps.push(() => planCallers(options, shares));
      },
    };
  },
};
