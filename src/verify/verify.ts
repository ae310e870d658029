import type { ts } from "../compiler.js";
import { UserError } from "../errors.js";
import type { Plan, Planner } from "../plan/planner.js";
import { type Blocker, blocked, placeAt } from "../vocabulary/blocker.js";
import type { Change } from "../vocabulary/change.js";
import type { NewError } from "./new-errors.js";
import { suspectsOf } from "./suspects.js";
import { Trials } from "./trials.js";
import type { TypeChecks } from "./type-checks.js";

export interface Verified {
  readonly plan: Plan;
  readonly withdrawn: ReadonlyMap<Change, Blocker>;
  readonly rounds: number;
}

/** Plans, checks and withdraws until every file that the edits can affect has no new error. */
export async function verify(
  planner: Planner,
  checks: TypeChecks,
  program: ts.Program,
  excluded: ReadonlySet<Change>,
  onRound: (round: number) => void,
): Promise<Verified> {
  const trials = new Trials();
  let withdrawn = new Set(excluded);
  let plan = planner.plan(withdrawn);
  // Files that have not been found clean since something they depend on last changed.
  const unchecked = checks.affectedBy(plan.texts.keys());
  let rounds = 0;

  while (unchecked.size > 0 || !trials.isIdle) {
    onRound(++rounds);
    const files = trials.isIdle ? new Set(unchecked) : new Set(trials.files);
    const errors = await checks.errorsIn(plan, files);
    for (const file of files) unchecked.delete(file);
    for (const { file } of errors) unchecked.add(file);

    const planned = new Map(plan.files.map((file) => [file.source.fileName, file]));
    const broken = errors.find(({ file }) => plan.texts.has(file) && !planned.has(file));
    if (broken)
      throw new UserError(
        `The runtime file does not compile under this project's options: ${broken.message} It needs the ES2015 library.`,
      );
    const inImports = new Set(errors.filter((error) => isInNewImport(error, plan)));
    for (const error of inImports)
      for (const change of planned.get(error.file)?.importers ?? []) trials.verdicts.set(change, error);
    const accepted = planner.changes.filter((change) => !withdrawn.has(change) && !plan.conflicts.has(change));
    if (inImports.size === 0) trials.advance(errors, (error) => suspectsOf(error, planned.get(error.file), accepted));

    const [before, wasWithdrawn] = [plan, withdrawn];
    withdrawn = new Set([...excluded, ...trials.withdrawn]);
    const flipped = [...withdrawn, ...wasWithdrawn].filter(
      (change) => withdrawn.has(change) !== wasWithdrawn.has(change),
    );
    if (flipped.length === 0) continue;
    plan = planner.plan(withdrawn);
    const edited = [...plan.texts.keys(), ...before.texts.keys()].filter(
      (file) => plan.texts.get(file) !== before.texts.get(file),
    );
    const staysLocal = flipped.every(({ isLocal }) => isLocal) && plan.conflicts.size === before.conflicts.size;
    for (const file of staysLocal ? edited : checks.affectedBy(edited)) unchecked.add(file);
  }

  const blockerOf = ({ file, origin, code, message }: NewError): Blocker => {
    const source = program.getSourceFile(file);
    return blocked(
      "type-error",
      source ? placeAt(source, origin) : { file, line: 1, column: 1 },
      `TS${code}: ${message.slice(0, 300)}`,
    );
  };
  const failed = [...trials.verdicts].map(
    ([change, error]) => [change, { ...blockerOf(error), ...change.explainFailure?.() }] as const,
  );
  return { plan, rounds, withdrawn: new Map([...plan.conflicts, ...failed]) };
}

/** An import that fails is the fault of every change that needs it. */
function isInNewImport({ file, start }: NewError, plan: Plan): boolean {
  const edits = plan.files.find(({ source }) => source.fileName === file)?.edits ?? [];
  return edits.some((edit) => edit.origin.start === edit.origin.end && edit.start <= start && start < edit.end);
}
