// Remembers under which plan each file was found free of new errors, so that it is checked again only if what has
// changed since then can reach it.
import { groupBy, unique } from "../collections.js";
import type { ts } from "../compiler.js";
import type { Printed } from "../edit/printer.js";
import type { Plan } from "../plan/planner.js";
import type { Change } from "../vocabulary/change.js";
import type { Span } from "../vocabulary/span.js";
import type { Workspace } from "../workspace/workspace.js";
import { AffectedFiles } from "./affected-files.js";

/** One plan that verification tries, and the changes left out of it. */
export interface Round {
  readonly plan: Plan;
  readonly withdrawn: ReadonlySet<Change>;
}

export class Coverage {
  private readonly affected: AffectedFiles;
  private readonly cleanUnder = new Map<string, Round>();

  constructor(workspace: Workspace, program: ts.Program) {
    this.affected = new AffectedFiles(workspace, program);
  }

  record(round: Round, checked: Iterable<string>, failed: Iterable<string>): void {
    for (const file of checked) this.cleanUnder.set(file, round);
    for (const file of failed) this.cleanUnder.delete(file);
  }

  /** The files that may have a new error under this round. */
  due(round: Round): Set<string> {
    const reached = this.affected.from(differences(undefined, round.plan));
    const groups = [...groupBy(reached, (file) => this.cleanUnder.get(file))].flatMap(([earlier, files]) => {
      if (!earlier) return files;
      const changed = differences(earlier.plan, round.plan);
      const affected = differsLocally(earlier, round) ? changed : this.affected.from(changed);
      return files.filter((file) => affected.has(file));
    });
    return new Set(groups);
  }
}

function differsLocally(a: Round, b: Round): boolean {
  const isOut = ({ plan, withdrawn }: Round, change: Change): boolean =>
    withdrawn.has(change) || plan.conflicts.has(change);
  return [a, b]
    .flatMap(({ plan, withdrawn }) => [...withdrawn, ...plan.conflicts.keys()])
    .every((change) => change.isLocal || isOut(a, change) === isOut(b, change));
}

/** The files that two plans write differently, each with the ranges of its source that are concerned. */
function differences(a: Plan | undefined, b: Plan): Map<string, Span[]> {
  const [filesA, filesB] = [a, b].map((plan) => new Map(plan?.files.map((file) => [file.source.fileName, file])));
  const changed = unique([...(a?.texts.keys() ?? []), ...b.texts.keys()]).filter(
    (file) => a?.texts.get(file) !== b.texts.get(file),
  );
  return new Map(
    changed.map((file) => {
      const [printedA, printedB] = [filesA?.get(file), filesB?.get(file)];
      const source = (printedA ?? printedB)?.source;
      if (!source) return [file, [{ start: 0, end: Number.POSITIVE_INFINITY }]];
      const [gapsA, gapsB] = [gapsOf(printedA, source), gapsOf(printedB, source)];
      return [file, [...gapsA, ...gapsB].filter(([key]) => gapsA.has(key) !== gapsB.has(key)).map(([, span]) => span)];
    }),
  );
}

/** Every place where the output does not go on as the source does, keyed by the place and what is written there. */
function gapsOf(printed: Printed | undefined, source: ts.SourceFile): Map<string, Span> {
  const gaps = new Map<string, Span>();
  if (!printed) return gaps;
  const { text, kept } = printed;
  let [written, read] = [0, 0];
  for (const { start, end, origin } of [...kept, { start: text.length, end: text.length, origin: source.end }]) {
    if (start !== written || origin !== read)
      gaps.set(`${read} ${origin} ${text.slice(written, start)}`, {
        start: Math.min(read, origin),
        end: Math.max(read, origin),
      });
    [written, read] = [end, origin + end - start];
  }
  return gaps;
}
