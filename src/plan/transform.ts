// What a transform is. `src/` knows transforms only through this interface.
import type { Analysis } from "../analysis/analysis.js";
import type { Families } from "../analysis/families.js";
import type { Policy } from "../analysis/policy.js";
import type { ts } from "../compiler.js";
import type { Blocker } from "./blocker.js";
import type { FilePlan } from "./file-plan.js";

/** Edits that are made together or not at all. */
export interface Change {
  readonly transform: string;
  /** The name that a compiler message about it would have. */
  readonly name: string;
  /** What the report counts. A refinement has none: withdrawing one only makes some code plainer. */
  readonly sites: readonly ts.Node[];
  readonly files: ReadonlySet<ts.SourceFile>;
  /** Whether no type that another file can see depends on it. */
  readonly isLocal: boolean;
  /** A better reason than `type-error`, asked for only if the change fails to type-check. */
  explainFailure?(): Blocker | undefined;
}

export interface Skip {
  readonly site: ts.Node;
  readonly blocker: Blocker;
}

export interface Survey extends Analysis {
  readonly families: Families;
  readonly policy: Policy;
  /** Whether the node's file has its own functions and statements converted, rather than only its calls. */
  isSubject(node: ts.Node): boolean;
}

export interface Proposal {
  readonly changes: readonly Change[];
  readonly skips: readonly Skip[];
  /** Files that it may edit besides those of its changes. */
  readonly extraFiles?: readonly ts.SourceFile[];
  /** Registers the edits of the accepted changes in one file. It must depend on nothing but its argument. */
  plan(file: FilePlan): void;
}

export interface Transform {
  readonly name: string;
  readonly isDefault: boolean;
  propose(survey: Survey): Proposal;
}
