// `--limit`: fills a slice change by change, going by plans alone, and then measures it as it would be written.
import { memoize, unique } from "../../collections.js";
import { linesChangedIn } from "../../files/file-change.js";
import { changedLines } from "../../files/hunks.js";
import type { PlannedFile } from "../../plan/draft.js";
import type { Change } from "../../vocabulary/change.js";
import type { Diffs } from "../diffs.js";
import type { Drafts } from "../drafts.js";
import { Ranking } from "./ranking.js";

export class Slicer {
  /** The lines of the smallest change, once it is known that none fits. */
  smallest: number | undefined;
  private readonly drafts: Drafts;
  private readonly limit: number;
  private readonly ranking: Ranking;
  private readonly linesOf: (file: PlannedFile) => number;

  constructor(drafts: Drafts, diffs: Diffs, limit: number) {
    this.drafts = drafts;
    this.limit = limit;
    this.ranking = new Ranking(drafts.whole.plan);
    this.linesOf = memoize((file) => changedLines(diffs.ofPlanned(file)));
  }

  async slice(excluded: ReadonlySet<Change>, preferred: readonly Change[]): Promise<Change[]> {
    const candidates = new Set(this.drafts.candidates.filter((change) => !excluded.has(change)));
    for (let room = this.limit; ;) {
      const filled = this.filled(candidates, preferred, room);
      const chosen = filled.length > 0 ? filled : this.smallestOf(candidates);
      if (chosen.length === 0) return [];
      const { diffs, changes } = await this.drafts.of(chosen);
      const lines = linesChangedIn(diffs);
      if (changes.length === 0) {
        for (const change of chosen) candidates.delete(change);
      } else if (lines <= this.limit) {
        return [...changes];
      } else if (filled.length > 0) {
        // A formatter, or a plainer form that the type check asked for, has made it longer than its plan.
        room = Math.floor((Math.min(room, this.linesWith(filled) ?? room) * this.limit) / lines);
      } else {
        this.smallest = lines;
        return [];
      }
    }
  }

  private filled(
    candidates: ReadonlySet<Change>,
    preferred: readonly Change[],
    room: number,
    keepsOrder = true,
  ): Change[] {
    let slice: Change[] = (this.linesWith(preferred) ?? Number.POSITIVE_INFINITY) <= room ? [...preferred] : [];
    let used = this.linesWith(slice) ?? 0;
    const untried = new Set([...candidates].filter((change) => !slice.includes(change)));
    const isDue = (change: Change): boolean =>
      this.ranking.within(change).every((other) => !candidates.has(other) || slice.includes(other));
    const pick = (): Change | undefined => this.ranking.best(keepsOrder ? [...untried].filter(isDue) : untried, slice);
    for (let next = pick(); next; next = pick()) {
      untried.delete(next);
      if (this.ranking.estimatedLines(next) > 2 * (room - used)) continue;
      const added = this.withPartners(next, slice, candidates);
      const lines = added && this.linesWith([...slice, ...added]);
      if (!added || lines === undefined || lines > room) continue;
      [slice, used] = [[...slice, ...added], lines];
      for (const change of added) untried.delete(change);
    }
    // What waits for a change that can never fit goes ahead without it.
    return slice.length === 0 && keepsOrder ? this.filled(candidates, preferred, room, false) : slice;
  }

  private smallestOf(candidates: ReadonlySet<Change>): Change[] {
    const sized = [...candidates].flatMap((change) => {
      const changes = this.withPartners(change, [], candidates);
      return changes ? { changes, lines: this.linesWith(changes) ?? 0 } : [];
    });
    return sized.sort((a, b) => a.lines - b.lines)[0]?.changes ?? [];
  }

  /** The change, and the others without which it is not exact. Undefined where none would do. */
  private withPartners(
    change: Change,
    slice: readonly Change[],
    candidates: ReadonlySet<Change>,
  ): Change[] | undefined {
    const holds = (added: readonly Change[]): boolean => this.linesWith([...slice, ...added]) !== undefined;
    let added = [change];
    while (!holds(added)) {
      const files = new Set(added.flatMap((other) => [...other.files]));
      const wider = [...candidates].filter(
        (other) => !slice.includes(other) && [...other.files].some((file) => files.has(file)),
      );
      if (wider.length === added.length) return undefined;
      added = unique([change, ...wider]);
    }
    // Most of those only share a file with it, so they are dropped by the half.
    for (let size = added.length >> 1; size > 0; size >>= 1) {
      for (let end = added.length; end > 1; end -= size) {
        const fewer = [...added.slice(0, Math.max(1, end - size)), ...added.slice(end)];
        if (holds(fewer)) added = fewer;
      }
    }
    return added;
  }

  /** Undefined where the planner would withdraw one of them. */
  private linesWith(changes: readonly Change[]): number | undefined {
    const { files, conflicts } = this.drafts.pass.planner.plan(this.drafts.allBut(changes));
    return changes.some((change) => conflicts.has(change))
      ? undefined
      : files.reduce((sum, file) => sum + this.linesOf(file), 0);
  }
}
