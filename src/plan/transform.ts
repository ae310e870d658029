// What a transform is. `src/` knows transforms only through this interface.
import type { Families } from "../analysis/families/families.js";
import type { Policy } from "../analysis/hazards/policy.js";
import type { Analysis } from "../analysis/semantics/analysis.js";
import type { ts } from "../compiler.js";
import type { Change, Skip } from "../vocabulary/change.js";
import type { FailurePath } from "../vocabulary/failure-path.js";
import type { FilePlan, IsAccepted } from "./file-plan.js";
import type { Stake } from "./gain.js";

/** What the user has opted into. */
export interface Preferences {
  /** Also convert what is exact but gains nothing. */
  readonly all: boolean;
  readonly unwrapAssertions: boolean;
  /** The error classes that travel in signatures, in place of the default. */
  readonly expectedErrors?: readonly string[] | undefined;
}

export interface Survey extends Analysis {
  readonly preferences: Preferences;
  readonly families: Families;
  readonly policy: Policy;
  /** Whether the node's file has its own functions and statements converted, rather than only its calls. */
  isSubject(node: ts.Node): boolean;
}

export interface Proposal {
  readonly changes: readonly Change[];
  readonly skips: readonly Skip[];
  /** The changes that a default run makes only if their callers gain. */
  readonly stakes?: ReadonlyMap<Change, Stake>;
  /** Handled uses minus bridges, where the transform has counted them itself. */
  readonly gains?: ReadonlyMap<Change, number>;
  /** For a change that builds on others, those others. A slice takes them first. */
  readonly prerequisites?: ReadonlyMap<Change, readonly Change[]>;
  failures?(isAccepted: IsAccepted): FailurePath<ts.Node>[];
  /** Files that it may edit besides those of its changes. */
  readonly extraFiles?: readonly ts.SourceFile[];
  /** Registers the edits of the accepted changes in one file. It must depend on nothing but its argument. */
  plan(file: FilePlan): void;
}

export interface Transform {
  readonly name: string;
  readonly isDefault: boolean;
  /** For a transform that is not run: roughly how many functions it would look at. */
  countSites?(survey: Survey): number;
  propose(survey: Survey): Proposal;
}
