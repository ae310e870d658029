// The functions that can return a failure, the calls between them and the catches on the way. It holds whatever is accepted.
import type { Catch } from "../../../src/analysis/failures/catches.js";
import type { ErrorClass } from "../../../src/analysis/failures/error-classes.js";
import { isSurelyOf } from "../../../src/analysis/failures/made-errors.js";
import { Thrown } from "../../../src/analysis/failures/thrown.js";
import { groupBy, once } from "../../../src/collections.js";
import type { ts } from "../../../src/compiler.js";
import { localChange } from "../../../src/plan/file-plan.js";
import type { Survey } from "../../../src/plan/transform.js";
import type { Change } from "../../../src/vocabulary/change.js";
import { type Arrival, type Call, arrivalAt, callsOf, isConverted } from "./calls.js";
import { canLoseItsBlocks } from "./catch-removal.js";
import type { ThrowsChange } from "./shape.js";
import { type StubFailure, stubFailuresOf } from "./stub-failures.js";

export class FailureGraph {
  readonly calls: readonly Call[];
  readonly thrown: Thrown;
  /** For each catch that may be able to go, the refinement that removes it. */
  readonly removals: ReadonlyMap<Catch, Change>;
  private readonly byCaller: ReadonlyMap<ThrowsChange | undefined, readonly Call[]>;
  private readonly byCallee: ReadonlyMap<Call["from"], readonly Call[]>;
  private readonly byCatch: ReadonlyMap<Catch | undefined, readonly Call[]>;
  private readonly byOutcome: ReadonlyMap<ts.Node, Call>;

  constructor(
    readonly survey: Survey,
    readonly changes: readonly ThrowsChange[],
    earlier: readonly Arrival[],
  ) {
    const arrivals = changes.flatMap((change) => change.family.uses.map((use) => arrivalAt(use, change)));
    this.calls = callsOf(survey, [...arrivals, ...earlier], changes).sort((a, b) => a.outcome.end - b.outcome.end);
    this.thrown = new Thrown(survey, (contract) => {
      const [family] = survey.families.of([contract as ts.NamedDeclaration], false);
      return family !== undefined && !family.blocker;
    });
    this.byCaller = groupBy(this.calls, ({ caller }) => caller);
    this.byCallee = groupBy(this.calls, ({ from }) => from);
    this.byCatch = groupBy(this.calls, ({ catcher }) => catcher);
    this.byOutcome = new Map(this.calls.map((call) => [call.outcome, call]));
    this.removals = new Map(
      [...this.byCatch.keys()].flatMap((catcher) =>
        catcher && canLoseItsBlocks(survey, catcher) ? [[catcher, localChange("tested", catcher.statement, [])]] : [],
      ),
    );
  }

  /** The classes of which `instanceof` may say something else than the types do. How an earlier Result's error was made is not known. */
  readonly doubtful: () => ReadonlySet<ErrorClass> = once(() => {
    const own = this.changes
      .flatMap(({ shape }) => [...shape.throws])
      .flatMap(([{ expression }, classes]) => (isSurelyOf(this.survey, expression, classes) ? [] : classes));
    return new Set([...own, ...this.calls.flatMap(({ from }) => (isConverted(from) ? [] : from.classes))]);
  });

  readonly stubFailures: () => readonly StubFailure[] = once(() =>
    this.changes.flatMap((change) => stubFailuresOf(this.survey, change)),
  );

  private readonly stubFailuresByFile = once(() => groupBy(this.stubFailures(), ({ node }) => node.getSourceFile()));

  stubFailuresIn(file: ts.SourceFile): readonly StubFailure[] {
    return this.stubFailuresByFile().get(file) ?? [];
  }

  /** In the order in which they finish, within a file. */
  callsIn(change: ThrowsChange): readonly Call[] {
    return this.byCaller.get(change) ?? [];
  }

  callsTo(change: ThrowsChange): readonly Call[] {
    return this.byCallee.get(change) ?? [];
  }

  callsUnder(catcher: Catch): readonly Call[] {
    return this.byCatch.get(catcher) ?? [];
  }

  callAt(outcome: ts.Node): Call | undefined {
    return this.byOutcome.get(outcome);
  }
}
