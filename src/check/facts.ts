import type { ProjectFacts } from "../analysis/semantics/facts.js";
import type { ts } from "../compiler.js";

/** All that the rules may know of a project. The `check` command has it from its workspace, and ESLint from its program. */
export interface Facts extends ProjectFacts {
  isTest(file: ts.SourceFile): boolean;
  /** Written by a library, the platform, a generator or another repository, so that the team cannot change it. */
  isForeign(file: ts.SourceFile): boolean;
  /** Whether the project that owns the file has `strictNullChecks` on. */
  hasStrictNulls(file: ts.SourceFile): boolean;
  /** `check` always reads with `strictNullChecks` on. Under ESLint, `Option | undefined` can look like `Option`. */
  readonly typesShowNulls: boolean;
}
