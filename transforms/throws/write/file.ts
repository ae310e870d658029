// The edits of one file, from the flow of failures under the accepted changes.
import { withoutParentheses } from "../../../src/analysis/syntax/expressions.js";
import { groupBy } from "../../../src/collections.js";
import { ts } from "../../../src/compiler.js";
import type { Share } from "../../../src/plan/signature-changes.js";
import { type Call, isConverted } from "../flow/calls.js";
import type { Flow } from "../flow/flow.js";
import type { ThrowsChange, ThrowsShape } from "../flow/shape.js";
import { bridge } from "./bridge.js";
import { CatchTests } from "./catch-tests.js";
import { type Writing, withdraw } from "./context.js";
import { correctDocComment } from "./doc-comment.js";
import { passOn } from "./guards.js";
import { rewriteProducer } from "./producer.js";
import { rewriteStubFailure, rewriteStubs } from "./stubs.js";
import { Tails } from "./tails.js";

export function writeFile(writing: Writing, shares: readonly Share<ThrowsShape>[], calls: readonly Call[]): void {
  const { plan, graph, flow } = writing;
  const tails = new Tails(writing);
  const tested = calls.filter((call) => flow.isTested(call));
  for (const [catcher, under] of groupBy(tested, (call) => call.catcher)) {
    const removal = flow.removalOf(catcher);
    if (catcher && removal) new CatchTests(writing, catcher, removal).write(under);
    else
      for (const [host, own] of groupBy(under, ({ lifting }) => lifting?.host))
        if (host) test(writing, tails, host, own);
  }
  for (const call of calls)
    if (isConverted(call.from) && flow.converts(call.from) && !flow.isTested(call)) bridge(writing, call, call.from);

  for (const { change, signatures, stubs } of shares) {
    if (!flow.converts(change)) {
      for (const signature of signatures.slice(0, 1)) withdraw(writing, signature, change);
      continue;
    }
    for (const signature of signatures) {
      rewriteProducer(writing, tails, signature, change);
      correctDocComment(writing, signature, change);
    }
    rewriteStubs(plan, stubs, change);
  }
  for (const failure of graph.stubFailuresIn(plan.file))
    if (flow.covers(failure.change, failure.classes)) rewriteStubFailure(writing, failure);
}

/** The calls of one host. The last may be returned as it is, once the others have been tested. */
function test(writing: Writing, tails: Tails, host: ts.Node, calls: readonly Call[]): void {
  if (tails.takes(host, calls)) return;
  const [last] = calls.slice(-1);
  // An arrow function's lone expression has no place for a test.
  if (!ts.isStatement(host)) return last && withdraw(writing, last.outcome, last.refinement);
  const isTail =
    last && ts.isReturnStatement(host) && host.expression && withoutParentheses(host.expression) === last.outcome;
  const earlier = isTail && tails.takes(host, [last]) ? calls.slice(0, -1) : calls;
  passOn(writing, host, earlier);
}

/** All that `writeFile` takes from the flow, as text. While it stays the same, so do the edits. */
export function digestOf(
  flow: Flow,
  changes: readonly ThrowsChange[],
  calls: readonly Call[],
  idOf: (thing: object) => number,
): string {
  const ofCall = (call: Call): unknown[] => [
    flow.arrivingAt(call).map(idOf),
    flow.isTested(call),
    flow.returnsFrom(call),
    flow.removalOf(call.catcher) !== undefined,
  ];
  return JSON.stringify([changes.map((change) => flow.errorsOf(change).map(idOf)), calls.map(ofCall)]);
}
