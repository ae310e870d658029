// Every function that throws is converted or explained. One that would only have passed a failure on is no site.
import { isRuledOut } from "../../../src/analysis/failures/dead-ends.js";
import { classesThrownBy, isExpected } from "../../../src/analysis/failures/error-classes.js";
import { closesOnExit, escapingThrows } from "../../../src/analysis/failures/exits.js";
import { receiverOf } from "../../../src/analysis/failures/handlers.js";
import { isCaughtValue } from "../../../src/analysis/semantics/variables.js";
import { type Implementation, holderOf, isAsync } from "../../../src/analysis/syntax/functions.js";
import { ts } from "../../../src/compiler.js";
import type { Survey } from "../../../src/plan/transform.js";
import { type Blocker, blocked } from "../../../src/vocabulary/blocker.js";
import type { Skip } from "../../../src/vocabulary/change.js";
import { expectedThrowsIn } from "./discover.js";
import type { Flow } from "./flow.js";
import type { FailureGraph } from "./graph.js";

/** `blockers` holds what stands in the way of a function's signature. */
export function skipsOf(
  graph: FailureGraph,
  flow: Flow,
  throwers: readonly Implementation[],
  blockers: ReadonlyMap<ts.Node, Blocker>,
): Skip[] {
  const { survey } = graph;
  const converted = new Set(graph.changes.filter((change) => flow.converts(change)).flatMap(({ sites }) => sites));
  const gone = rethrowsThatGo(graph, flow);
  const reasonOf = (fn: Implementation): Blocker => {
    const own = whyNoneIsExpected(survey, fn);
    if (escapingThrows(fn).every(({ expression }) => isCaughtValue(survey.types, expression))) return own;
    const isInline = !holderOf(fn) || receiverOf(fn) !== undefined;
    const isCallback = isInline && own.reason !== "constructor" && expectedThrowsIn(survey, fn).length > 0;
    return isCallback ? blocked("inline-function", fn) : (blockers.get(fn) ?? own);
  };
  return throwers
    .filter((fn) => !converted.has(fn) && !escapingThrows(fn).every((statement) => gone.has(statement)))
    .map((site) => ({ site, blocker: reasonOf(site) }));
}

/** Those of the catches whose tests deal with every class that arrives. */
function rethrowsThatGo(graph: FailureGraph, flow: Flow): Set<ts.Node> {
  const emptied = [...graph.removals.keys()].filter(
    (catcher) =>
      flow.removalOf(catcher) &&
      graph.callsUnder(catcher).every((call) => catcher.rethrown(flow.arrivingAt(call)).length === 0),
  );
  return new Set(
    emptied.flatMap(({ references }) => references.map(({ parent }) => parent).filter(ts.isThrowStatement)),
  );
}

/** Why none of a function's own throws becomes a value. */
function whyNoneIsExpected(survey: Survey, fn: Implementation): Blocker {
  const { types, preferences } = survey;
  const statements = escapingThrows(fn);
  const [first = fn] = statements;
  if (ts.isConstructorDeclaration(fn)) return blocked("constructor", fn);
  if (statements.every((statement) => isRuledOut(survey, statement))) return blocked("exhaustiveness-guard", first);
  const expected = statements.find((statement) =>
    classesThrownBy(survey, statement)?.every((one) => isExpected(survey, one, preferences.expectedErrors)),
  );
  if (expected && closesOnExit(survey, expected)) return blocked("disposes-resources", expected);
  if (expected && !isAsync(fn) && types.promisedBy(types.returnTypeOf(fn))) return blocked("mixed-async", expected);
  return blocked("not-expected", first);
}
