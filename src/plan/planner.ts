// The plan is a pure function of the proposals and the set of withdrawn changes.
import type { Analysis } from "../analysis/semantics/analysis.js";
import { once, unique } from "../collections.js";
import type { ts } from "../compiler.js";
import { limitedTo } from "../targets/builtin.js";
import type { Target } from "../targets/target.js";
import type { Blocker } from "../vocabulary/blocker.js";
import type { Change } from "../vocabulary/change.js";
import { writtenTextOf } from "../vocabulary/component.js";
import { type PendingFile, type PlannedFile, draftOf } from "./draft.js";
import { type IsAccepted, type Refinements, FilePlan } from "./file-plan.js";
import { countGains } from "./gain.js";
import type { RuntimeFiles } from "./runtime/index.js";
import type { Preferences, Proposal } from "./transform.js";

export type { PlannedFile };

export interface Plan {
  readonly files: readonly PlannedFile[];
  /** Changes that gain nothing, or that cannot be written exactly given what else is withdrawn. */
  readonly conflicts: ReadonlyMap<Change, Blocker>;
  /** Handled uses minus bridges, whatever is withdrawn. A change with no stake, such as a try/catch, has no entry. */
  readonly gains: ReadonlyMap<Change, number>;
  /** For a change that builds on others, those others. */
  readonly prerequisites: ReadonlyMap<Change, readonly Change[]>;
  readonly isAccepted: IsAccepted;
  /** The new text of every file that changes, runtime files included. */
  readonly texts: ReadonlyMap<string, string>;
}

export interface Planning {
  readonly analysis: Analysis;
  readonly proposals: readonly Proposal[];
  readonly preferences: Preferences;
  readonly runtimes: RuntimeFiles;
  /** Changes that the user has left out, before any gain or conflict is counted. */
  readonly declined?: ReadonlyMap<Change, Blocker>;
  targetFor(file: string): Target;
}

/** How many of a file's drafts are kept besides its first and its last. A search can make thousands. */
const RECENT_DRAFTS = 2;

export class Planner {
  readonly changes: readonly Change[];
  private readonly prerequisites: Plan["prerequisites"];
  private readonly touched: readonly ts.SourceFile[];
  private readonly refinements: Refinements = new Map();
  private readonly earlier = new Map<ts.SourceFile, PendingFile[]>();
  private readonly settled = once(() => this.settleGains());

  constructor(private readonly planning: Planning) {
    this.changes = planning.proposals.flatMap(({ changes }) => changes);
    this.prerequisites = new Map(planning.proposals.flatMap(({ prerequisites = [] }) => [...prerequisites]));
    this.touched = unique([
      ...this.changes.flatMap(({ files }) => [...files]),
      ...planning.proposals.flatMap(({ extraFiles = [] }) => extraFiles),
    ]);
  }

  plan(withdrawn: ReadonlySet<Change>): Plan {
    const { left, gains } = this.settled();
    const { drafts, conflicts, isAccepted } = this.withoutConflicts(
      (change) => withdrawn.has(change) || left.has(change),
    );
    const files = drafts.map((draft) => draft.finished()).filter(({ text, source }) => text !== writtenTextOf(source));
    return {
      files,
      conflicts: new Map([...left, ...conflicts]),
      gains,
      prerequisites: this.prerequisites,
      isAccepted,
      texts: this.textsOf(files),
    };
  }

  /**
   * Leaving one function out puts bridges in the next, so the count is repeated until nothing more drops out.
   * It never looks at what is withdrawn: a slice of the changes is judged as the whole would be.
   */
  private settleGains(): { left: ReadonlyMap<Change, Blocker>; gains: ReadonlyMap<Change, number> } {
    const { analysis, proposals, preferences } = this.planning;
    const stakes = proposals.flatMap((proposal) => [...(proposal.stakes ?? [])]);
    const left = new Map(this.planning.declined);
    for (;;) {
      const isAccepted = allBut(left);
      const { size } = left;
      const drafts = this.touched.map((file) => this.drafted(file, isAccepted));
      addConflicts(drafts, isAccepted, left);
      const counts = countGains(
        analysis.workspace,
        stakes.filter(([change]) => !left.has(change)),
        drafts.flatMap(({ notes }) => notes),
      );
      for (const [change, { refusal }] of counts) if (refusal && !preferences.all) left.set(change, refusal);
      if (left.size > size) continue;
      const counted = [...counts].map(([change, { gain }]) => [change, gain] as const);
      return { left, gains: new Map([...counted, ...proposals.flatMap(({ gains = [] }) => [...gains])]) };
    }
  }

  private withoutConflicts(isLeft: (change: Change) => boolean): {
    drafts: PendingFile[];
    conflicts: Map<Change, Blocker>;
    isAccepted: IsAccepted;
  } {
    const conflicts = new Map<Change, Blocker>();
    for (;;) {
      const isClear = allBut(conflicts);
      const isAccepted: IsAccepted = (change) => !isLeft(change) && isClear(change);
      const drafts = this.touched.map((file) => this.drafted(file, isAccepted));
      if (!addConflicts(drafts, isAccepted, conflicts)) return { drafts, conflicts, isAccepted };
    }
  }

  private textsOf(files: readonly PlannedFile[]): Map<string, string> {
    const { runtimes, targetFor } = this.planning;
    const edited = files.map(({ source, text }) => [source.fileName, text] as const);
    return new Map([...edited, ...runtimes.textsFor(files, targetFor), ...runtimes.unwrapTextsFor(files, targetFor)]);
  }

  private drafted(file: ts.SourceFile, isAccepted: IsAccepted): PendingFile {
    const drafts = this.earlier.get(file) ?? [];
    const known = drafts.find((draft) => draft.holdsUnder(isAccepted));
    if (known) return known;
    const { analysis, proposals, runtimes, targetFor } = this.planning;
    const target = limitedTo(targetFor(file.fileName), (member) => runtimes.offers(member));
    const plan = new FilePlan(file, analysis, target, isAccepted, this.refinements);
    for (const proposal of proposals) proposal.plan(plan);
    for (const step of plan.lastSteps) step();
    const fresh = draftOf(plan, runtimes);
    this.earlier.set(file, [...drafts.slice(0, 1), ...drafts.slice(1).slice(-RECENT_DRAFTS), fresh]);
    return fresh;
  }
}

/** Those that are left now, whatever is added later. */
function allBut(left: ReadonlyMap<Change, Blocker>): IsAccepted {
  const excluded = new Set(left.keys());
  return (change) => !excluded.has(change);
}

/** Records the first conflict of each accepted change, and returns whether there was any. */
function addConflicts(drafts: readonly PendingFile[], isAccepted: IsAccepted, into: Map<Change, Blocker>): boolean {
  const found = drafts
    .flatMap(({ notes }) => notes.filter((note) => note.type === "conflict"))
    .filter(({ change }) => isAccepted(change));
  for (const { change, blocker } of found.toReversed()) into.set(change, blocker);
  return found.length > 0;
}
