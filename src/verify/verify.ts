import type { ts } from "../compiler.js";
import { UserError } from "../errors.js";
import type { Plan, Planner } from "../plan/planner.js";
import { type Blocker, blocked, placeAt } from "../vocabulary/blocker.js";
import type { Change } from "../vocabulary/change.js";
import type { Round } from "./coverage.js";
import type { NewError } from "./new-errors.js";
import { needingImport, suspectsOf } from "./suspects.js";
import { Inquiries } from "./inquiries.js";
import type { TypeChecks } from "./type-checks.js";

export interface Verified {
  readonly plan: Plan;
  readonly withdrawn: ReadonlyMap<Change, Blocker>;
}

/** Plans, checks and withdraws until every file that the edits can affect has no new error. */
export async function verify(
  planner: Planner,
  checks: TypeChecks,
  program: ts.Program,
  excluded: ReadonlySet<Change>,
  onRound: (count: number) => void,
): Promise<Verified> {
  const inquiries = new Inquiries();
  const nextRound = (earlier?: Round): Round => {
    const withdrawn = new Set([...excluded, ...inquiries.withdrawn]);
    const isSame =
      earlier?.withdrawn.size === withdrawn.size && [...withdrawn].every((change) => earlier.withdrawn.has(change));
    return isSame ? earlier : { withdrawn, plan: planner.plan(withdrawn) };
  };
  let round = nextRound();
  let rounds = 0;
  await checks.prepare(round.plan);

  for (; ; round = nextRound(round)) {
    const files = inquiries.isIdle ? checks.coverage.due(round) : new Set(inquiries.files);
    if (files.size === 0) break;
    onRound(++rounds);
    const { plan, withdrawn } = round;
    const errors = await checks.errorsIn(plan, files);
    checks.coverage.record(
      round,
      files,
      errors.map(({ file }) => file),
    );

    if (inquiries.isIdle && errors.length === 0) break;

    const planned = new Map(plan.files.map((file) => [file.source.fileName, file]));
    const broken = errors.find(({ file }) => plan.texts.has(file) && !planned.has(file));
    if (broken)
      throw new UserError(
        `The runtime ${broken.file} would not compile under its project's options. TS${broken.code}: ${broken.message}`,
      );
    const unimportable = errors.flatMap((error) =>
      needingImport(error, planned.get(error.file)).map((change) => [change, error] as const),
    );
    for (const [change, error] of unimportable) inquiries.verdicts.set(change, error);
    const accepted = planner.changes.filter((change) => !withdrawn.has(change) && !plan.conflicts.has(change));
    if (unimportable.length === 0)
      inquiries.advance(errors, (error) => suspectsOf(error, planned.get(error.file), accepted));
  }

  const { plan } = round;
  const blockerOf = ({ file, origin, code, message }: NewError): Blocker => {
    const source = program.getSourceFile(file);
    return blocked(
      "type-error",
      source ? placeAt(source, origin) : { file, line: 1, column: 1 },
      `TS${code}: ${message.slice(0, 300)}`,
    );
  };
  const failed = [...inquiries.verdicts].map(
    ([change, error]) => [change, { ...blockerOf(error), ...change.explainFailure?.() }] as const,
  );
  return { plan, withdrawn: new Map([...plan.conflicts, ...failed]) };
}
