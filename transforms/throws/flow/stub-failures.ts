// spy.mockRejectedValue(new Missing()): the errors that tests give in a function's place.
import { type ErrorClass, errorClassesOf } from "../../../src/analysis/failures/error-classes.js";
import type { Analysis } from "../../../src/analysis/semantics/analysis.js";
import { ts } from "../../../src/compiler.js";
import { returnableThrows } from "./own-throws.js";
import type { ThrowsChange } from "./shape.js";

export interface StubFailure {
  readonly change: ThrowsChange;
  /** A `throw` in a test's own implementation, or the call that tells a mock to fail. */
  readonly node: ts.ThrowStatement | ts.CallExpression;
  readonly error: ts.Expression;
  readonly classes: readonly ErrorClass[];
}

export function stubFailuresOf(analysis: Analysis, change: ThrowsChange): StubFailure[] {
  const { family, shape } = change;
  const thrown = family.implementations
    .filter((fn) => analysis.workspace.isInTest(fn))
    .flatMap((fn) => returnableThrows(analysis, fn, family, shape.isAsync))
    .map(([node, classes]) => ({ change, node, error: node.expression, classes }));
  const told = family.failingStubs.flatMap(({ kind, node: error }) => {
    const classes = errorClassesOf(analysis, analysis.types.of(error));
    const isAlike = (kind === "rejected") === shape.isAsync;
    return classes && isAlike && ts.isCallExpression(error.parent)
      ? [{ change, node: error.parent, error, classes }]
      : [];
  });
  return [...thrown, ...told];
}
