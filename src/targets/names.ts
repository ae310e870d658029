// Apart from the targets themselves, so that `--help` and the config can name them without loading them.
export const TARGET_NAMES = ["builtin", "neverthrow", "true-myth", "effect"] as const;
export type TargetName = (typeof TARGET_NAMES)[number];
