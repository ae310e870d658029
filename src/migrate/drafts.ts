import { remember } from "../collections.js";
import type { FileChange, FileDiff } from "../files/file-change.js";
import type { Verified } from "../verify/verify.js";
import type { Change } from "../vocabulary/change.js";
import { fileChangesOf, rewrittenBy } from "./file-changes.js";
import { settle } from "./fixed-point.js";
import type { TransformOutcome } from "./migration.js";
import { outcomesOf } from "./outcomes.js";
import type { Pass, PassSettings } from "./pass.js";
import { blockedAs } from "./sites.js";

/** A migration that has been verified and formatted, and could be written as it is. */
export interface Draft {
  readonly files: readonly FileChange[];
  readonly diffs: readonly FileDiff[];
  readonly transforms: readonly TransformOutcome[];
  /** The changes that it makes, those of later passes aside. */
  readonly changes: readonly Change[];
}

/** The draft of a whole migration, and of any part of it. */
export class Drafts {
  /** The changes that hold when all are made together. */
  readonly candidates: readonly Change[];
  private readonly known = new Map<string, Promise<Draft>>();

  constructor(
    readonly pass: Pass,
    readonly whole: Verified,
    private readonly settings: PassSettings,
  ) {
    this.candidates = pass.planner.changes.filter((change) => !whole.withdrawn.has(change));
  }

  of(changes: readonly Change[]): Promise<Draft> {
    const kept = new Set(changes);
    return remember(this.known, this.candidates.map((change) => Number(kept.has(change))).join(""), () =>
      this.drafted(changes),
    );
  }

  /** What a plan of these changes alone has to leave out. */
  allBut(changes: readonly Change[]): Set<Change> {
    const kept = new Set(changes);
    return new Set([...this.whole.withdrawn.keys(), ...this.candidates.filter((change) => !kept.has(change))]);
  }

  private async drafted(changes: readonly Change[]): Promise<Draft> {
    const { pass, settings } = this;
    const { warn, timings, request, diffs } = settings;
    const verified = changes.length === this.candidates.length ? this.whole : await this.verifiedPart(changes);
    // With `--limit` there is no later pass: the sites that this slice frees are left to the next run.
    const rewritten =
      request.limit === undefined
        ? await settle(pass, verified, settings)
        : { ...rewrittenBy(verified.plan), transforms: outcomesOf(pass, verified) };
    timings.begin("format", "Formatting");
    const files = await fileChangesOf(pass, rewritten, warn);
    return {
      files,
      diffs: files.map((file) => diffs.of(file)),
      transforms: rewritten.transforms,
      changes: changes.filter((change) => !verified.withdrawn.has(change)),
    };
  }

  private async verifiedPart(changes: readonly Change[]): Promise<Verified> {
    const excluded = this.allBut(changes);
    const verified = await this.pass.verify(excluded);
    const reason = this.settings.request.limit === undefined ? "untested" : "over-limit";
    const left = blockedAs(reason, excluded);
    return { ...verified, withdrawn: new Map([...left, ...this.whole.withdrawn, ...verified.withdrawn]) };
  }
}
