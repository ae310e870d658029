import type { RuleName } from "../../choices.js";
import type { ts } from "../../compiler.js";
import type { Facts } from "../facts.js";
import type { Mend } from "../mends/mend.js";
import type { Wrappers } from "../wrappers/wrappers.js";

export interface RuleContext extends Facts {
  /** The rules that are switched on. */
  readonly rules: readonly RuleName[];
  /** The error classes that count as expected failures, in place of the default. */
  readonly expectedErrors?: readonly string[] | undefined;
  readonly wrappers: Wrappers;
}

/** A place that breaks a rule. */
export interface Hit {
  readonly node: ts.Node;
  /** The part to underline. */
  readonly shown: ts.Node;
  /** The code from which its hash in the baseline is made. */
  readonly content: readonly ts.Node[];
  readonly message: string;
  readonly isMigratable: boolean;
  /** The suggestions, made only when ESLint asks. */
  mends?(): readonly Mend[];
}

export interface Rule {
  /** The nodes that it is asked about. */
  readonly kinds: readonly ts.SyntaxKind[];
  /** It finds bugs rather than a style, so it also reads tests, and the markup and JavaScript of components. */
  readonly readsTests: boolean;
  /** Whether a change to another file can bring about a finding here. */
  dependsOnOtherFiles(node: ts.Node): boolean;
  hitsAt(node: ts.Node, context: RuleContext): readonly Hit[];
}
