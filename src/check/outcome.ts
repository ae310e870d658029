// The request and the outcome of a check, as plain data.
import type { RuleName } from "../choices.js";
import type { Place } from "../vocabulary/blocker.js";
import type { Selection } from "../workspace/scope.js";
import type { UnreadKind } from "../workspace/unreadable.js";

export interface CheckRequest extends Selection {
  readonly expectedErrors?: readonly string[] | undefined;
  readonly rules: readonly RuleName[];
  readonly baseline: string | undefined;
  readonly action: "compare" | "update" | "prune";
  readonly since: string | undefined;
}

/** What identifies a finding. Lines play no part, so code can move. */
export interface Entry {
  readonly file: string;
  readonly rule: string;
  readonly scope: string;
  /** A hash of the code's tokens. It tells apart the findings of one scope, and recognises a file that has moved. */
  readonly hash: string;
}

export const byScope = ({ rule, scope }: Entry): string => `${rule} ${scope}`;
export const byCode = (entry: Entry): string => `${byScope(entry)} ${entry.hash}`;

export interface Finding extends Entry, Place {
  readonly rule: RuleName;
  readonly endLine: number;
  readonly endColumn: number;
  readonly message: string;
  /** The source lines around it, and the number of the first. */
  readonly frame: { readonly firstLine: number; readonly lines: readonly string[] };
  /** Whether `unnull migrate` on its file is worth a try. */
  readonly isMigratable: boolean;
  /** Which one it is among the findings of its file, rule and scope. */
  readonly ordinal: number;
  /** It stands in code that a migration writes, so the baseline may have it under another scope. */
  readonly mayHaveMoved: boolean;
}

export interface CheckOutcome {
  readonly root: string;
  /** The folders of the workspace's packages. */
  readonly packages: readonly string[];
  readonly rules: readonly RuleName[];
  readonly fresh: readonly Finding[];
  /** Findings in components, where the baseline is from before components were read. They do not fail the check. */
  readonly newlyVisible: readonly Finding[];
  readonly unread: readonly UnreadKind[];
  readonly known: number;
  readonly fixed: number;
  readonly warnings?: readonly string[];
  readonly against:
    | { readonly kind: "since"; readonly ref: string }
    | { readonly kind: "baseline" | "missing" | "updated" | "pruned"; readonly file: string };
}
