// The ways in which code reaches members without naming them. The first to block a member gives the reason.
import type { Analysis } from "../semantics/analysis.js";
import { computedKeys } from "./computed-keys.js";
import { hidingCasts } from "./hiding-casts.js";
import { IndirectUses } from "./indirect-uses.js";
import { reflectiveCalls } from "./reflective-calls.js";
import { wholeModules } from "./whole-modules.js";

const HAZARDS: readonly ((indirect: IndirectUses) => void)[] = [
  computedKeys,
  hidingCasts,
  reflectiveCalls,
  wholeModules,
];

export function indirectUsesOf(analysis: Analysis): IndirectUses {
  const indirect = new IndirectUses(analysis);
  for (const hazard of HAZARDS) hazard(indirect);
  return indirect;
}
