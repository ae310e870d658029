// The names that options take. They stand apart so that `--help` can list them without loading anything else.
export const TARGET_NAMES = ["builtin", "neverthrow", "true-myth", "effect"] as const;
export const MIGRATE_FORMATS = ["text", "patch", "json", "markdown", "summary", "html"] as const;
export const CHECK_FORMATS = ["text", "json", "github", "sarif"] as const;
export const DEFAULT_RULES = ["nullable-return", "null-literal"] as const;
/** The rules that find bugs in code that has Options and Results. */
export const GUARD_RULES = ["option-misuse", "unused-result"] as const;
export const RULE_NAMES = [...DEFAULT_RULES, "try-catch", "tuple-return", "expected-throw", ...GUARD_RULES] as const;

export const USUAL_MAX_TEST_RUNS = 50;
/** Without --test-timeout, a run may take this many times as long as the first, and at least this many seconds. */
export const USUAL_TEST_TIMEOUT = { times: 10, seconds: 60 } as const;

export type TargetName = (typeof TARGET_NAMES)[number];
export type MigrateFormat = (typeof MIGRATE_FORMATS)[number];
export type CheckFormat = (typeof CHECK_FORMATS)[number];
export type RuleName = (typeof RULE_NAMES)[number];
