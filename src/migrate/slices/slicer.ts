// `--limit`: fills a slice going by plans alone, and then measures it as it would be written.
import { memoizeWeakly, unique } from "../../collections.js";
import { linesChangedIn } from "../../files/file-change.js";
import { changedLines } from "../../files/hunks.js";
import type { PlannedFile } from "../../plan/planner.js";
import type { Change } from "../../vocabulary/change.js";
import type { Diffs } from "../diffs.js";
import type { Drafts } from "../drafts.js";
import { Costs } from "./costs.js";
import { Ranking } from "./ranking.js";

/** Planning is slow, so changes are planned in batches. A batch is estimated at this share of the lines that are left. */
const BATCH_SHARE = 1 / 4;
/** How many changes may be planned alone and turn out too large, before a slice counts as full. */
const MOST_MISSES = 12;
/** The smallest change is looked for among this many with the lowest estimates. */
const MOST_MEASURED = 32;

/** Changes that go into a slice together. */
type Group = readonly Change[];

export class Slicer {
  /** The lines of the smallest change, once it is known that none fits. */
  smallest: number | undefined;
  private readonly costs: Costs;
  private readonly linesOf: (file: PlannedFile) => number;

  constructor(
    private readonly drafts: Drafts,
    diffs: Diffs,
    private readonly limit: number,
  ) {
    this.costs = new Costs(drafts.whole.plan, drafts.candidates);
    this.linesOf = memoizeWeakly((file) => changedLines(diffs.ofPlanned(file)));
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
    const ranking = new Ranking(candidates, this.costs, keepsOrder);
    let slice = new Set<Change>();
    let used = 0;
    const add = (changes: readonly Change[]): boolean => {
      const lines = this.linesWith([...slice, ...changes]);
      if (lines === undefined || lines > room) return false;
      [slice, used] = [new Set([...slice, ...changes]), lines];
      for (const change of changes) ranking.take(change);
      return true;
    };
    const addAlone = (group: Group): boolean => {
      const changes = this.withPartners(group, [...slice], candidates);
      return changes !== undefined && add(changes);
    };
    const addByHalves = (groups: readonly Group[]): void => {
      const [first, second] = groups;
      if (first && !second) addAlone(first);
      if (!second || add(groups.flat())) return;
      addByHalves(groups.slice(0, groups.length >> 1));
      addByHalves(groups.slice(groups.length >> 1));
    };

    add(preferred);
    let [batch, estimated, misses]: [Group[], number, number] = [[], 0, 0];
    for (let group = ranking.next(); group; group = ranking.next()) {
      const lines = group.reduce((sum, change) => sum + this.costs.estimatedLines(change), 0);
      if (estimated + lines > BATCH_SHARE * (room - used)) {
        addByHalves(batch);
        [batch, estimated] = [[], 0];
      }
      if (group.every((change) => slice.has(change))) continue;
      if (lines <= BATCH_SHARE * (room - used)) {
        batch.push(group);
        estimated += lines;
        for (const change of group) ranking.take(change);
      } else if (misses < MOST_MISSES && lines <= 2 * (room - used) && !addAlone(group)) {
        misses++;
      }
    }
    addByHalves(batch);
    // If nothing fits, the prerequisites are too large, and the changes that wait for them go first after all.
    return slice.size === 0 && keepsOrder ? this.filled(candidates, preferred, room, false) : [...slice];
  }

  private smallestOf(candidates: ReadonlySet<Change>): Change[] {
    const likeliest = [...candidates].sort((a, b) => this.costs.estimatedLines(a) - this.costs.estimatedLines(b));
    const sized = likeliest.slice(0, MOST_MEASURED).flatMap((change) => {
      const changes = this.withPartners([change], [], candidates);
      return changes ? { changes, lines: this.linesWith(changes) ?? 0 } : [];
    });
    return sized.sort((a, b) => a.lines - b.lines)[0]?.changes ?? [];
  }

  /** The group, and the others without which it is not exact. Undefined where none would do. */
  private withPartners(group: Group, slice: readonly Change[], candidates: ReadonlySet<Change>): Change[] | undefined {
    const holds = (added: readonly Change[]): boolean => this.linesWith([...slice, ...added]) !== undefined;
    const taken = new Set(slice);
    let added = [...group];
    while (!holds(added)) {
      const files = new Set(added.flatMap((other) => [...other.files]));
      const wider = [...candidates].filter(
        (other) => !taken.has(other) && [...other.files].some((file) => files.has(file)),
      );
      const widened = unique([...added, ...wider]);
      if (widened.length === added.length) return undefined;
      added = widened;
    }
    // Most of the added changes merely share a file with the group. Try without half of them, then a quarter, and so on.
    for (let size = added.length >> 1; size > 0; size >>= 1) {
      for (let end = added.length; end > group.length; end -= size) {
        const fewer = [...added.slice(0, Math.max(group.length, end - size)), ...added.slice(end)];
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
