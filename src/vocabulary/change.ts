import type { ts } from "../compiler.js";
import type { Blocker } from "./blocker.js";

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
