// The closed list of reasons to skip a site. The codes are public: add to them, never rename one.
import { CALLER_REASONS } from "./callers.js";
import { FILE_REASONS } from "./files.js";
import { SIGNATURE_REASONS } from "./signatures.js";
import { THROWS_REASONS } from "./throws.js";
import { TRY_CATCH_REASONS } from "./try-catch.js";
import { TUPLE_REASONS } from "./tuple.js";
import { VERDICT_REASONS } from "./verdicts.js";
import type { Wording } from "./wording.js";

export const REASONS = {
  ...CALLER_REASONS,
  ...SIGNATURE_REASONS,
  ...FILE_REASONS,
  ...TRY_CATCH_REASONS,
  ...TUPLE_REASONS,
  ...THROWS_REASONS,
  ...VERDICT_REASONS,
} as const satisfies Record<string, Wording>;

export type Reason = keyof typeof REASONS;
