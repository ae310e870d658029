// Which change goes into a slice next: signatures before statements, then the most gain for its lines, and close to
// what the slice has already.
import path from "node:path";
import { append, partitionPoint, unique } from "../../collections.js";
import { ts } from "../../compiler.js";
import type { Change } from "../../vocabulary/change.js";
import type { Costs } from "./costs.js";

/** How much more a change is worth when its files, or their folders, are all in the slice already. */
const SAME_FILES = 3;
const SAME_FOLDERS = 1;

interface Candidate {
  readonly change: Change;
  /** The change and its companions. */
  readonly group: readonly Change[];
  readonly isSignature: boolean;
  readonly position: number;
  closeness: number;
  /** How many of its prerequisites the slice lacks. */
  lacking: number;
  isOffered: boolean;
}

/** A candidate is queued anew whenever its worth rises. */
interface Queued {
  readonly candidate: Candidate;
  readonly worth: number;
}

export class Ranking {
  /** The best comes last. */
  private readonly queue: Queued[];
  /** For each file and folder that the slice lacks, the candidates that would come closer with it, and by how much. */
  private readonly neighbours = new Map<string, { candidate: Candidate; rise: number }[]>();
  private readonly waitingFor = new Map<Change, Candidate[]>();

  /** Without `keepsOrder`, no change has prerequisites or companions. */
  constructor(
    changes: ReadonlySet<Change>,
    private readonly costs: Costs,
    keepsOrder: boolean,
  ) {
    const groupOf = (change: Change): Change[] => [
      change,
      ...(keepsOrder ? costs.companionsOf(change).filter((it) => changes.has(it)) : []),
    ];
    const prerequisites = withoutCycles(changes, (change) => {
      const group = groupOf(change);
      const all = keepsOrder ? unique(group.flatMap(costs.prerequisitesOf)) : [];
      return all.filter((it) => changes.has(it) && !group.includes(it));
    });
    const candidates = [...changes].map((change, position) => {
      const [group, needed] = [groupOf(change), prerequisites.get(change) ?? []];
      const lacking = needed.length;
      const isSignature = change.sites.some((site) => ts.isFunctionLike(site));
      const candidate = { change, group, isSignature, position, closeness: 1, lacking, isOffered: false };
      for (const other of needed) append(this.waitingFor, other, candidate);
      for (const { fileName } of change.files) {
        append(this.neighbours, fileName, { candidate, rise: SAME_FILES / change.files.size });
        append(this.neighbours, path.dirname(fileName), { candidate, rise: SAME_FOLDERS / change.files.size });
      }
      return candidate;
    });
    this.queue = candidates.map((candidate) => this.entryOf(candidate)).sort(byRank);
  }

  /** The best change that is not offered yet and lacks no prerequisite, followed by its companions. */
  next(): readonly Change[] | undefined {
    for (let entry = this.queue.pop(); entry; entry = this.queue.pop()) {
      const { candidate } = entry;
      if (candidate.isOffered || candidate.lacking > 0) continue;
      candidate.isOffered = true;
      return candidate.group;
    }
    return undefined;
  }

  /** Ranks the rest by a slice that has this change. */
  take(change: Change): void {
    const improved = new Set(this.waitingFor.get(change));
    this.waitingFor.delete(change);
    for (const candidate of improved) candidate.lacking--;
    for (const place of [...change.files].flatMap(({ fileName }) => [fileName, path.dirname(fileName)])) {
      for (const { candidate, rise } of this.neighbours.get(place) ?? []) {
        candidate.closeness += rise;
        improved.add(candidate);
      }
      this.neighbours.delete(place);
    }
    for (const candidate of improved) {
      if (candidate.isOffered) continue;
      const entry = this.entryOf(candidate);
      const at = partitionPoint(this.queue, (other) => byRank(other, entry) > 0);
      this.queue.splice(at, 0, entry);
    }
  }

  private entryOf(candidate: Candidate): Queued {
    return { candidate, worth: candidate.closeness * this.costs.gainPerLine(candidate.change) };
  }
}

/** Two functions that call each other would wait for each other for ever, so one of them does not wait. */
function withoutCycles(changes: Iterable<Change>, neededBy: (change: Change) => Change[]): Map<Change, Change[]> {
  const prerequisites = new Map<Change, Change[]>();
  const started = new Set<Change>();
  const visit = (change: Change): boolean => {
    if (!started.has(change)) {
      started.add(change);
      prerequisites.set(change, neededBy(change).filter(visit));
    }
    return prerequisites.has(change);
  };
  for (const change of changes) visit(change);
  return prerequisites;
}

function byRank(a: Queued, b: Queued): number {
  return (
    Number(a.candidate.isSignature) - Number(b.candidate.isSignature) ||
    a.worth - b.worth ||
    b.candidate.position - a.candidate.position
  );
}
