import type { ts } from "../compiler.js";
import type { Plan, PlannedFile } from "../plan/planner.js";
import { originOf } from "../verify/new-errors.js";
import { functionAround } from "../verify/suspects.js";
import { type Place, placeAt, placeOf } from "../vocabulary/blocker.js";

/** The plans of the passes so far, each made from the text of the one before. It leads back to the files on disk. */
export class History {
  private readonly original: ts.Program;
  private readonly plans: readonly Plan[];

  constructor(original: ts.Program, plans: readonly Plan[]) {
    this.original = original;
    this.plans = plans;
  }

  followedBy(plan: Plan): History {
    return new History(this.original, [...this.plans, plan]);
  }

  /** For a node or a place of the newest text. */
  readonly locate = (at: ts.Node | Place): Place => {
    if (!("kind" in at)) return at;
    const { fileName } = at.getSourceFile();
    const file = this.original.getSourceFile(fileName);
    return file ? placeAt(file, originIn(this.plans, fileName, at.getStart())) : placeOf(at);
  };

  /** Whether the last plan edited the function around a node or a place of the original. */
  wasEditedAround(at: ts.Node | Place): boolean {
    const { file, line, column } = placeOf(at);
    const source = this.original.getSourceFile(file);
    const edits = plannedIn(this.plans.at(-1), file)?.edits ?? [];
    const scope =
      source && edits.length > 0 && functionAround(source, source.getPositionOfLineAndCharacter(line - 1, column - 1));
    if (!scope) return false;
    const earlier = this.plans.slice(0, -1);
    // An edit that replaces nothing is an import.
    return edits.some(
      ({ origin: { start, end } }) =>
        start < end && originIn(earlier, file, start) < scope.end && originIn(earlier, file, end) > scope.getStart(),
    );
  }
}

function plannedIn(plan: Plan | undefined, file: string): PlannedFile | undefined {
  return plan?.files.find(({ source }) => source.fileName === file);
}

function originIn(plans: readonly Plan[], file: string, offset: number): number {
  return plans.reduceRight((at, plan) => originOf(plannedIn(plan, file), at), offset);
}
