import type { Mend } from "../check/mends/mend.js";
import type { RuleName } from "../choices.js";
import type { Span } from "../vocabulary/span.js";

/** A finding, at offsets of the text that ESLint has. */
export interface Problem extends Span {
  readonly rule: RuleName;
  readonly message: string;
  readonly mends: readonly Mend[];
}
