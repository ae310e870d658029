// A catch block that only supplies another value becomes the end of a chain.
import { isInert } from "../../src/analysis/effects/moving.js";
import type { TryCatch } from "../../src/analysis/syntax/functions.js";
import type { ts } from "../../src/compiler.js";
import { type Code, arrow, shifted } from "../../src/edit/code.js";
import { owned } from "../../src/edit/editor.js";
import { spanOf } from "../../src/edit/spans.js";
import { indentOf } from "../../src/edit/style.js";
import type { FilePlan } from "../../src/plan/file-plan.js";
import type { Change } from "../../src/vocabulary/change.js";
import type { Run } from "./closure.js";
import type { Handler } from "./handler.js";
import { canBeFallback } from "./movable.js";

export interface Fallback {
  readonly plan: FilePlan;
  readonly statement: TryCatch;
  readonly handler: Handler;
  /** The catch block's expression. */
  readonly source: ts.Expression;
  /** The block's only value, wrapped in whatever Option or Result its destination now needs. */
  readonly value: Code | undefined;
  /** The block's returns are written without their Option. */
  readonly givesNullable?: boolean;
  /** Runs the block with another last value. `isUnwrapped` says that it has been taken out of an Option or a Result. */
  run(value: Code | undefined, isUnwrapped: boolean): Run;
}

export function fallbackRefinement(plan: FilePlan, statement: TryCatch, source: ts.Expression): Change | undefined {
  return canBeFallback(plan.analysis, statement, source)
    ? plan.refinement(statement.catchClause, "fallback")
    : undefined;
}

export function withFallback(fallback: Fallback): Run | undefined {
  const { plan, source, statement } = fallback;
  const refinement = fallbackRefinement(plan, statement, source);
  if (!refinement) return undefined;
  const run = chained(fallback, fallback.value, plan.editor.wrapped(source), false);
  return { ...run, result: owned(run.result, spanOf(statement), [refinement]), kept: [...run.kept, source] };
}

function chained(fallback: Fallback, value: Code | undefined, other: Code, isUnwrapped: boolean): Run {
  const { plan, handler, source } = fallback;
  const { result } = plan;
  const finish = (run: Run, end: (attempt: Code) => Code): Run => ({ ...run, result: end(run.result) });
  const [ours, theirs] = [value?.form, other.form];

  if (ours?.kind === "ok" && theirs?.kind === "ok")
    return finish(chained(fallback, ours.inner, theirs.inner, true), result.ok);
  if (ours?.kind === "ok" && theirs?.kind === "err") {
    return finish(fallback.run(ours.inner, true), (attempt) =>
      handler.isCaughtValue(theirs.inner) ? attempt : result.mapErr(attempt, lazily(fallback, theirs.inner, [source])),
    );
  }
  if (theirs?.kind === "none" && !handler.isUsed) {
    if (ours?.kind === "some" || ours?.kind === "from") return finish(fallback.run(ours.inner, true), result.toOption);
    if (fallback.givesNullable) return finish(fallback.run(undefined, true), result.toOption);
  }
  return finish(fallback.run(value, isUnwrapped), (attempt) => recovered(fallback, attempt, other, [source]));
}

type Catching = Pick<Fallback, "plan" | "statement" | "handler">;

/** The Result's value, or else `other`, which is made of `sources`. */
export function recovered(catching: Catching, attempt: Code, other: Code, sources: readonly ts.Expression[]): Code {
  const { plan, handler } = catching;
  const isEager = !handler.isUsed && sources.every((source) => isInert(plan.analysis, source));
  return isEager
    ? plan.result.unwrapOr(attempt, other)
    : plan.result.unwrapOrElse(attempt, lazily(catching, other, sources));
}

function lazily({ handler, statement }: Catching, body: Code, sources: readonly ts.Expression[]): Code {
  const isIndented = sources.some((source) => indentOf(source).length > indentOf(statement).length);
  return arrow(handler.parameters, shifted(body, isIndented ? -1 : 0));
}
