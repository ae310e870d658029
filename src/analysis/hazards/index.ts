// The ways in which code reaches members without naming them. The first to block a member gives the reason.
import type { Analysis } from "../semantics/analysis.js";
import { components } from "./components.js";
import { computedKeys } from "./computed-keys.js";
import { declarationFiles } from "./declaration-files.js";
import { globals } from "./globals.js";
import { IndirectUses } from "./indirect-uses.js";
import { libraryCalls } from "./library-calls.js";
import { mockedModules } from "./mocked-modules.js";
import { mockedObjects } from "./mocked-objects.js";
import { modulePatterns } from "./module-patterns.js";
import type { Policy } from "./policy.js";
import { providers } from "./providers.js";
import { reflection } from "./reflection.js";
import { replacedModules } from "./replaced-modules.js";
import { templates } from "./templates.js";
import { wholeModules } from "./whole-modules.js";

const HAZARDS: readonly ((indirect: IndirectUses) => void)[] = [
  components,
  templates,
  mockedModules,
  mockedObjects,
  computedKeys,
  reflection,
  globals,
  libraryCalls,
  providers,
  wholeModules,
  modulePatterns,
  replacedModules,
  declarationFiles,
];

export function indirectUsesOf(analysis: Analysis, policy: Policy): IndirectUses {
  const indirect = new IndirectUses(analysis, policy);
  if (!analysis.isRough) for (const hazard of HAZARDS) hazard(indirect);
  return indirect;
}
