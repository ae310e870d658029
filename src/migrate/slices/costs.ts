// What the plan of the whole migration tells about each change, without planning it alone.
import { flowOwnerOf, ownNodes } from "../../analysis/syntax/functions.js";
import { groupBy, memoize, remember, unique } from "../../collections.js";
import { ts } from "../../compiler.js";
import type { Plan, PlannedFile } from "../../plan/planner.js";
import type { Change } from "../../vocabulary/change.js";

export class Costs {
  private readonly files: ReadonlyMap<ts.SourceFile, PlannedFile>;
  private readonly returningTries: ReadonlyMap<ts.Node | undefined, Change[]>;
  private readonly lines = new Map<Change, Set<string>>();

  constructor(
    private readonly plan: Plan,
    changes: readonly Change[],
  ) {
    this.files = new Map(plan.files.map((file) => [file.source, file]));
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
    this.returningTries = groupBy(changes, ({ sites: [site] }) =>
      site && ts.isTryStatement(site) && ownNodes(site).some(ts.isReturnStatement) ? flowOwnerOf(site) : undefined,
    );
  }

  /**
   * The try statements that a function returns from. Together they give `Try.run(() => parse(text)).toOption()`, and
   * one after the other `Try.run(() => Option.from(parse(text))).unwrapOrElse(...)`.
   */
  companionsOf(change: Change): readonly Change[] {
    return change.sites.flatMap((site) => this.returningTries.get(site) ?? []);
  }

  /** Each line that the change edits is removed and added. */
  estimatedLines(change: Change): number {
    return 2 * (this.lines.get(change)?.size ?? 1);
  }

  /** A try statement counts as one handled use. A change that only `--all` makes gets a small gain above zero. */
  gainPerLine(change: Change): number {
    const gain = this.plan.gains.get(change) ?? 1;
    return (gain > 0 ? gain : 1 / (2 - gain)) / this.estimatedLines(change);
  }

  /**
   * The changes that should be made before this one, or with it. A function that passes a failure on needs the functions
   * that throw it. A try statement needs the changes that edit inside it: a later slice could not take up a bridge there.
   */
  readonly prerequisitesOf: (change: Change) => Change[] = memoize((change) => {
    const [site] = change.sites;
    if (!site || !ts.isTryStatement(site)) return [...(this.plan.prerequisites.get(change) ?? [])];
    const owners = (this.files.get(site.getSourceFile())?.edits ?? [])
      .filter(({ origin }) => site.pos <= origin.start && origin.end <= site.end && origin.start < origin.end)
      .flatMap((edit) => edit.owners);
    return unique(owners).filter(({ transform }) => transform !== change.transform);
  });
}
