import { memoizeWeakly } from "../collections.js";
import type { ts } from "../compiler.js";
import type { EditSpan } from "../edit/printer.js";
import type { Plan, PlannedFile } from "../plan/planner.js";
import { originOf } from "../verify/new-errors.js";
import { functionAround } from "../verify/suspects.js";
import { type Place, placeAt, placeOf } from "../vocabulary/blocker.js";
import { writtenTextOf } from "../vocabulary/component.js";
import type { Span } from "../vocabulary/span.js";
import type { Locate } from "./sites.js";

/** The plans of the passes so far, each made from the text of the one before. It leads back to the files on disk. */
export class History {
  constructor(
    private readonly original: ts.Program,
    private readonly plans: readonly Plan[],
  ) {}

  followedBy(plan: Plan): History {
    return new History(this.original, [...this.plans, plan]);
  }

  /** Where an offset of the newest text stands in the file on disk. */
  readonly locate: Locate = (newest, offset) => {
    const file = this.original.getSourceFile(newest.fileName);
    return file ? placeAt(file, originIn(this.plans, file.fileName, offset)) : placeAt(newest, offset);
  };

  /** Whether the last plan edited the function around a node or a place of the original. */
  wasEditedAround(at: ts.Node | Place): boolean {
    const { file, line, column } = placeOf(at);
    const source = this.original.getSourceFile(file);
    const edits = this.editsIn(file);
    if (!source || edits.length === 0) return false;
    const scope = functionAround(source, source.getPositionOfLineAndCharacter(line - 1, column - 1));
    return scope !== undefined && edits.some(({ start, end }) => start < scope.end && end > scope.getStart());
  }

  /** Whether an edit of the last plan starts in a node of the original. */
  wasEditedWithin(node: ts.Node): boolean {
    return this.editsIn(node.getSourceFile().fileName).some(({ start }) => node.pos <= start && start < node.end);
  }

  /** Whether such an edit has taken lines or semicolons away. */
  wasShortenedWithin(node: ts.Node): boolean {
    const edits = this.editsIn(node.getSourceFile().fileName);
    return edits.some(({ start, isShorter }) => isShorter && node.pos <= start && start < node.end);
  }

  private editsIn(file: string): (Span & { readonly isShorter: boolean })[] {
    const earlier = this.plans.slice(0, -1);
    const planned = plannedIn(this.plans.at(-1), file);
    if (!planned) return [];
    // Imports, which replace nothing, do not count. Nor does an edit that writes the same text again.
    const changesCode = ({ start, end, origin }: EditSpan): boolean =>
      origin.start < origin.end &&
      planned.text.slice(start, end) !== writtenTextOf(planned.source).slice(origin.start, origin.end);
    const breaksIn = (text: string, { start, end }: Span): number => text.slice(start, end).split(/[;\n]/).length;
    return planned.edits.filter(changesCode).map(({ origin, ...written }) => ({
      isShorter: breaksIn(planned.text, written) < breaksIn(writtenTextOf(planned.source), origin),
      start: originIn(earlier, file, origin.start),
      end: originIn(earlier, file, origin.end),
    }));
  }
}

const filesByName = memoizeWeakly(({ files }: Plan) => new Map(files.map((file) => [file.source.fileName, file])));

function plannedIn(plan: Plan | undefined, file: string): PlannedFile | undefined {
  return plan && filesByName(plan).get(file);
}

function originIn(plans: readonly Plan[], file: string, offset: number): number {
  return plans.reduceRight((at, plan) => originOf(plannedIn(plan, file), at), offset);
}
