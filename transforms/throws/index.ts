// function divide(a, b): number { if (b === 0) throw new RangeError(); ... }
//   ->  function divide(a, b): Result<number, RangeError> { if (b === 0) return Result.err(new RangeError()); ... }
import { SignatureChanges } from "../../src/plan/signature-changes.js";
import type { Transform } from "../../src/plan/transform.js";
import { blocked } from "../../src/vocabulary/blocker.js";
import { planCaller } from "./callers.js";
import { ThrowSafety } from "./cannot-throw.js";
import { rewriteProducer } from "./producer.js";
import { caughtConstructors, escapingThrows, isCaught, throwsShapeOf } from "./shape.js";

export const throws: Transform = {
  name: "throws",
  isDefault: false,
  propose(survey) {
    const safety = new ThrowSafety(survey);
    const families = new SignatureChanges(survey, {
      transform: "throws",
      isCandidate: (fn) => escapingThrows(fn).length > 0,
      isWanted: ({ uses }) => uses.some((use) => isCaught(survey, use)),
      shapeOf: (family) => throwsShapeOf(survey, family, safety),
    });
    return {
      changes: families.changes,
      skips: [
        ...families.skips,
        ...caughtConstructors(survey).map((site) => ({ site, blocker: blocked("constructor", site) })),
      ],
      plan(plan) {
        for (const { change, signatures, uses } of families.acceptedIn(plan)) {
          for (const signature of signatures) rewriteProducer(plan, signature, change);
          for (const use of uses) planCaller(plan, use, change);
        }
      },
    };
  },
};
