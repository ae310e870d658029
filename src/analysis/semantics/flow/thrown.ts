// What a catch can get: whatever the project throws or rejects with, anywhere.
import { memoizeWeakly } from "../../../collections.js";
import { ts } from "../../../compiler.js";
import { callOf, withoutWrappers } from "../../syntax/expressions.js";
import type { Analysis } from "../analysis.js";
import { isPlatformName } from "../builtins.js";
import { expressionOf } from "../references.js";
import { settledWith } from "./executors.js";
import { type Path, type Source, INSTANCE, lead } from "./leads.js";

export function sourcesOfCaught(analysis: Analysis, path: Path): Source[] {
  // For `throw new Failure(...)` the class is traced, so that the checker need not resolve every such call.
  const leads = thrownValues(analysis).map((value) =>
    ts.isNewExpression(value) ? lead(value.expression, [INSTANCE, ...path]) : lead(value, path),
  );
  return [...leads, "lost"];
}

const thrownValues = memoizeWeakly((analysis: Analysis): ts.Expression[] => {
  const { index } = analysis;
  const rejected = [
    ...index.calls.flatMap((call) => settledWith(analysis, call, "reject") ?? []),
    // `Promise.reject`, and the `reject` that a deferred promise keeps.
    ...index.named("reject").flatMap((name) => callOf(expressionOf(name))?.arguments[0] ?? []),
  ];
  const isPlatforms = (value: ts.Expression): boolean =>
    ts.isNewExpression(value) && ts.isIdentifier(value.expression) && isPlatformName(analysis, value.expression);
  return [...index.thrown, ...rejected].map(withoutWrappers).filter((value) => !isPlatforms(value));
});
