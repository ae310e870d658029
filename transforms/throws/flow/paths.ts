// For the report: where each class is thrown, the functions that return it, and where it stops.
import { type ErrorClass, nameOfClass } from "../../../src/analysis/failures/error-classes.js";
import { compareText, remember } from "../../../src/collections.js";
import type { ts } from "../../../src/compiler.js";
import type { FailurePath } from "../../../src/vocabulary/failure-path.js";
import { type Call, isConverted } from "./calls.js";
import type { Flow } from "./flow.js";
import type { FailureGraph } from "./graph.js";
import { isAtBoundary } from "./positions.js";
import type { ThrowsChange } from "./shape.js";

export function pathsOf(graph: FailureGraph, flow: Flow): FailurePath<ts.Node>[] {
  const paths = new Map<ErrorClass, FailurePath<ts.Node>>();
  const pathOf = (errorClass: ErrorClass): FailurePath<ts.Node> =>
    remember(paths, errorClass, () => ({
      error: nameOfClass(errorClass),
      thrownAt: [],
      through: [],
      stops: [],
      edges: [],
    }));
  const placeOf = ({ sites, family }: ThrowsChange): ts.Node[] =>
    (sites.length > 0 ? sites : family.signatures).slice(0, 1);

  for (const change of graph.changes.filter((one) => flow.converts(one))) {
    for (const errorClass of flow.errorsOf(change)) pathOf(errorClass).through.push(...placeOf(change));
    for (const [statement, classes] of change.shape.throws)
      for (const one of classes) pathOf(one).thrownAt.push(statement);
  }
  for (const call of graph.calls.filter(({ outcome }) => !graph.survey.workspace.isInTest(outcome))) {
    const [from] = isConverted(call.from) ? placeOf(call.from) : [];
    const [caller] = call.caller ? placeOf(call.caller) : [];
    for (const errorClass of flow.arrivingAt(call)) {
      const goesOn = caller !== undefined && flow.passedOnAt(call).includes(errorClass);
      if (!from) {
        if (goesOn) pathOf(errorClass).thrownAt.push(call.outcome);
        continue;
      }
      pathOf(errorClass).edges.push({ from, to: goesOn ? caller : call.outcome });
      if (!goesOn) pathOf(errorClass).stops.push({ at: call.outcome, how: stopAt(graph, flow, call, errorClass) });
    }
  }
  return [...paths.values()].sort((a, b) => b.through.length - a.through.length || compareText(a.error, b.error));
}

function stopAt(
  graph: FailureGraph,
  flow: Flow,
  call: Call,
  errorClass: ErrorClass,
): "handled" | "boundary" | "bridged" {
  if (flow.isTested(call) && call.catcher?.dealsWith(errorClass)) return "handled";
  return isAtBoundary(graph.survey, call.outcome, flow.isTested(call) ? undefined : call.catcher)
    ? "boundary"
    : "bridged";
}
