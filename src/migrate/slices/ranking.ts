// Which change goes into a slice next: the most gain for its lines, and close to what is there already.
import path from "node:path";
import { memoize, remember, unique } from "../../collections.js";
import { ts } from "../../compiler.js";
import type { Plan } from "../../plan/planner.js";
import type { Change } from "../../vocabulary/change.js";

/** How much more a change is worth when its files, or their folders, are all in the slice already. */
const SAME_FILES = 3;
const SAME_FOLDERS = 1;

export class Ranking {
  private readonly plan: Plan;
  private readonly lines = new Map<Change, Set<string>>();

  /** `plan` has all the changes. */
  constructor(plan: Plan) {
    this.plan = plan;
    for (const { source, edits } of plan.files) {
      const lineOf = (offset: number): string =>
        `${source.fileName}:${source.getLineAndCharacterOfPosition(offset).line}`;
      const rewrites = edits.filter(({ origin }) => origin.start < origin.end);
      for (const { origin, owners } of rewrites) {
        for (const owner of owners)
          remember(this.lines, owner, () => new Set<string>())
            .add(lineOf(origin.start))
            .add(lineOf(origin.end));
      }
    }
  }

  /** Each line that it edits is removed and added. */
  estimatedLines(change: Change): number {
    return 2 * (this.lines.get(change)?.size ?? 1);
  }

  /** The changes that edit inside a rewritten statement. A later slice could not take up their bridges in its closure. */
  readonly within: (change: Change) => Change[] = memoize((change) => {
    const [site] = change.sites;
    if (!site || !ts.isTryStatement(site)) return [];
    const edits = this.plan.files.find(({ source }) => source === site.getSourceFile())?.edits ?? [];
    const owners = edits
      .filter(({ origin }) => site.pos <= origin.start && origin.end <= site.end && origin.start < origin.end)
      .flatMap((edit) => edit.owners);
    return unique(owners).filter(({ transform }) => transform !== change.transform);
  });

  best(candidates: Iterable<Change>, slice: readonly Change[]): Change | undefined {
    const files = new Set(slice.flatMap(filesOf));
    const folders = new Set([...files].map((file) => path.dirname(file)));
    let best: { change: Change; worth: number } | undefined;
    for (const change of candidates) {
      const own = filesOf(change);
      const share = (isThere: (file: string) => boolean): number => own.filter(isThere).length / own.length;
      const closeness =
        1 +
        SAME_FILES * share((file) => files.has(file)) +
        SAME_FOLDERS * share((file) => folders.has(path.dirname(file)));
      const worth = (closeness * this.gainOf(change)) / this.estimatedLines(change);
      if (!best || worth > best.worth) best = { change, worth };
    }
    return best?.change;
  }

  /** A try statement counts as one handled use. Above zero also for what only `--all` converts, so that such changes keep together too. */
  private gainOf(change: Change): number {
    const gain = this.plan.gains.get(change) ?? 1;
    return gain > 0 ? gain : 1 / (2 - gain);
  }
}

function filesOf({ files }: Change): string[] {
  return [...files].map(({ fileName }) => fileName);
}
