// Which classes each function returns, which calls pass them on and which catches go, given the changes that are
// accepted. Whatever is left out, the rest is right: a call that is not tested is unwrapped.
import { stepsOf } from "../../../src/analysis/effects/call-graph.js";
import { fixedPoint } from "../../../src/analysis/effects/fixed-point.js";
import type { Catch } from "../../../src/analysis/failures/catches.js";
import { type ErrorClass, extendsClass, nameOfClass } from "../../../src/analysis/failures/error-classes.js";
import { type KnownErrors, type Throwables, areSame } from "../../../src/analysis/failures/thrown.js";
import { contains } from "../../../src/analysis/syntax/expressions.js";
import { ownNodes } from "../../../src/analysis/syntax/functions.js";
import { compareText, memoize, unique } from "../../../src/collections.js";
import { ts } from "../../../src/compiler.js";
import type { IsAccepted } from "../../../src/plan/file-plan.js";
import type { Change } from "../../../src/vocabulary/change.js";
import { type Call, canLeaveWithFailure, isConverted } from "./calls.js";
import { areAllThatCanFail, fitsAt, mayBe, picksOnlyDeclaredClasses } from "./catch-removal.js";
import type { FailureGraph } from "./graph.js";
import type { ThrowsChange } from "./shape.js";

type Classes = ReadonlySet<ErrorClass>;

/**
 * A catch that stays lets less travel, and that can keep another catch. So the hopeful guess of which catches go, and
 * of which calls get past one that stays, is narrowed until all of it holds.
 */
export function flowOf(graph: FailureGraph, isAccepted: IsAccepted): Flow {
  let going = [...graph.removals].filter(([, removal]) => isAccepted(removal)).map(([catcher]) => catcher);
  let passing = graph.calls.filter(({ catcher, caller }) => caller && catcher?.mayRethrow);
  for (;;) {
    const flow = new Flow(graph, isAccepted, new Set(going), new Set(passing));
    const stillGoing = going.filter((catcher) => flow.canDoWithout(catcher));
    const stillPassing = passing.filter((call) => flow.canGetPastCatch(call));
    if (stillGoing.length === going.length && stillPassing.length === passing.length) return flow;
    [going, passing] = [stillGoing, stillPassing];
  }
}

export class Flow {
  private readonly returnedBy: (change: ThrowsChange) => Classes = fixedPoint<ThrowsChange, Classes>(
    new Set(),
    (change) => {
      if (!this.isAccepted(change)) return new Set();
      const passed = this.graph.callsIn(change).flatMap((call) => this.passedOnAt(call));
      return new Set([...[...change.shape.throws.values()].flat(), ...passed]);
    },
    (a, b) => a.size === b.size,
  );

  /** What a converted function can still throw. */
  private readonly thrownBy: (change: ThrowsChange) => Throwables = fixedPoint<ThrowsChange, Throwables>(
    new Set(),
    (change) => {
      const isReturned = (call: Call): boolean => this.isTested(call) && (!call.catcher || this.returnsFrom(call));
      const afterCalls = this.replacing(this.graph.callsIn(change).filter(isReturned));
      const steps = change.family.implementations
        .filter((fn) => !this.graph.survey.workspace.isInTest(fn))
        .flatMap(stepsOf);
      return this.graph.thrown.bySteps(steps, (step) =>
        ts.isThrowStatement(step) && change.shape.throws.has(step) ? [] : afterCalls(step),
      );
    },
    areSame,
  );

  constructor(
    private readonly graph: FailureGraph,
    private readonly isAccepted: IsAccepted,
    private readonly going: ReadonlySet<Catch>,
    private readonly passing: ReadonlySet<Call>,
  ) {}

  /** The union in its signature. With none, it stays as it is. */
  readonly errorsOf: (change: ThrowsChange) => readonly ErrorClass[] = memoize((change) =>
    [...this.returnedBy(change)].sort((a, b) => compareText(nameOfClass(a), nameOfClass(b))),
  );

  converts(change: ThrowsChange): boolean {
    return this.returnedBy(change).size > 0;
  }

  arrivingAt({ from }: Call): readonly ErrorClass[] {
    return isConverted(from) ? [...this.returnedBy(from)] : from.classes;
  }

  /** Whether the call's Result is tested or returned, and not unwrapped. */
  isTested(call: Call): boolean {
    const { lifting, catcher, caller, refinement } = call;
    const hasWayOn = catcher
      ? this.going.has(catcher) || this.passing.has(call)
      : caller !== undefined && this.isAccepted(caller);
    if (!lifting || !hasWayOn || !this.isAccepted(refinement) || this.arrivingAt(call).length === 0) return false;
    return lifting.after
      .map((outcome) => this.graph.callAt(outcome))
      .every((earlier) => earlier && this.isTested(earlier));
  }

  /** The change that removes the catch, if it goes. */
  removalOf(catcher: Catch | undefined): Change | undefined {
    return catcher && this.going.has(catcher) ? this.graph.removals.get(catcher) : undefined;
  }

  /** Whether the call's catch would only throw its failures again, so that an early return does the same. */
  canGetPastCatch(call: Call): boolean {
    const classes = this.arrivingAt(call);
    return this.returnsFrom(call) && call.catcher?.letsThrough(classes) === true && this.areSure(classes);
  }

  /** Whether what the call's catch throws again is returned instead. */
  returnsFrom({ catcher, caller }: Call): boolean {
    if (!catcher || !caller || !this.isAccepted(caller)) return false;
    return canLeaveWithFailure(this.graph.survey, catcher.statement, caller.shape.isAsync);
  }

  /** The classes that go on from the call into its function's signature. */
  passedOnAt(call: Call): readonly ErrorClass[] {
    if (!this.isTested(call)) return [];
    if (!call.catcher) return this.arrivingAt(call);
    return this.returnsFrom(call) ? call.catcher.rethrown(this.arrivingAt(call)) : [];
  }

  /** Whether a test's error of these classes, given in the function's place, becomes a value. */
  covers(change: ThrowsChange, classes: readonly ErrorClass[]): boolean {
    return classes.every((one) => this.errorsOf(change).some((returned) => extendsClass(one, returned)));
  }

  canDoWithout(catcher: Catch): boolean {
    const { survey, thrown } = this.graph;
    const tested = this.graph.callsUnder(catcher).filter((call) => this.isTested(call));
    const fits = (call: Call): boolean =>
      fitsAt(catcher, call, this.arrivingAt(call)) && this.areSure(this.arrivingAt(call));
    if (tested.length === 0 || !tested.every(fits) || this.isRepeatedAtLength(catcher, tested)) return false;
    if (!picksOnlyDeclaredClasses(survey, catcher)) return areAllThatCanFail(survey, catcher, tested);
    const rest = thrown.bySteps(ownNodes(catcher.statement.tryBlock), this.replacing(tested));
    const isAccountedFor = (made: ts.Node): boolean =>
      this.graph
        .stubFailures()
        .some(({ change, error, classes }) => contains(error, made) && this.covers(change, classes));
    return !unique(catcher.picks).some((pick) => mayBe(survey, pick, rest, isAccountedFor));
  }

  private areSure(classes: readonly ErrorClass[]): boolean {
    return !classes.some((one) => this.graph.doubtful().has(one));
  }

  /** Each call gets its own copy of the handling, which reads well only if that is short. */
  private isRepeatedAtLength(catcher: Catch, calls: readonly Call[]): boolean {
    const handlings = calls.map((call) => catcher.handling(this.arrivingAt(call)));
    const statements = handlings.flatMap(({ steps }) =>
      steps.filter(({ kind }) => kind !== "rethrow").map(({ statement }) => statement),
    );
    const repeated = statements.filter((statement, at) => statements.indexOf(statement) !== at);
    return repeated.flatMap((statement) => statement.getText().split("\n")).length > MOST_REPEATED_LINES;
  }

  private replacing(calls: readonly Call[]): KnownErrors {
    const sources = new Map<ts.Node, Call["from"]>(calls.map(({ use, from }) => [use.node, from]));
    return (step) => {
      const from = sources.get(step);
      return from && (isConverted(from) ? this.thrownBy(from) : []);
    };
  }
}

const MOST_REPEATED_LINES = 4;
