// A catch block that only supplies another value becomes the end of a chain.
import { fitsInClosure, isInert } from "../../src/analysis/semantics/evaluation.js";
import type { ts } from "../../src/compiler.js";
import { type Code, shifted } from "../../src/edit/code.js";
import { owned } from "../../src/edit/editor.js";
import { spanOf } from "../../src/edit/spans.js";
import { indentOf } from "../../src/edit/style.js";
import type { FilePlan } from "../../src/plan/file-plan.js";
import type { TryCatch } from "./attempt.js";
import type { Run } from "./closure.js";
import type { Handler } from "./handler.js";

export interface Fallback {
  readonly plan: FilePlan;
  readonly statement: TryCatch;
  readonly handler: Handler;
  /** The catch block's expression. */
  readonly source: ts.Expression;
  /** The block's last value as its destination needs it, where that is the block's only result. */
  readonly value: Code | undefined;
  /** Runs the block with another last value. `isUnwrapped` says that it has been taken out of an Option or a Result. */
  run(value: Code | undefined, isUnwrapped: boolean): Run;
}

export function withFallback(fallback: Fallback): Run | undefined {
  const { plan, source, statement } = fallback;
  const refinement = fitsInClosure(source) ? plan.refinement(statement.catchClause, "fallback") : undefined;
  if (!refinement) return undefined;
  const { result, kept } = chained(fallback, fallback.value, plan.editor.wrapped(source), false);
  return { result: owned(result, spanOf(statement), [refinement]), kept: [...kept, source] };
}

function chained(fallback: Fallback, value: Code | undefined, other: Code, isUnwrapped: boolean): Run {
  const { plan, handler, source, statement } = fallback;
  const { result } = plan;
  const finish = (run: Run, end: (attempt: Code) => Code): Run => ({ ...run, result: end(run.result) });
  const lazily = (body: Code): Code =>
    handler.callback(shifted(body, indentOf(source).length > indentOf(statement).length ? -1 : 0));
  const [ours, theirs] = [value?.form, other.form];

  if (ours?.kind === "ok" && theirs?.kind === "ok")
    return finish(chained(fallback, ours.inner, theirs.inner, true), result.ok);
  if (ours?.kind === "ok" && theirs?.kind === "err") {
    return finish(fallback.run(ours.inner, true), (attempt) =>
      handler.isCaughtValue(theirs.inner) ? attempt : result.mapErr(attempt, lazily(theirs.inner)),
    );
  }
  if ((ours?.kind === "some" || ours?.kind === "from") && theirs?.kind === "none")
    return finish(fallback.run(ours.inner, true), result.toOption);
  const isEager = !handler.isUsed && isInert(plan.analysis.types, source);
  return finish(fallback.run(value, isUnwrapped), (attempt) =>
    isEager ? result.unwrapOr(attempt, other) : result.unwrapOrElse(attempt, lazily(other)),
  );
}
