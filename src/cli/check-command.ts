import { type CheckFormat, type RuleName, CHECK_FORMATS, DEFAULT_RULES, RULE_NAMES } from "../choices.js";
import { unique } from "../collections.js";
import { UserError } from "../errors.js";
import { loadSettings } from "./config.js";
import type { Terminal } from "./terminal.js";

export interface CheckFlags {
  readonly updateBaseline?: boolean;
  readonly pruneBaseline?: boolean;
  readonly baseline?: string;
  readonly since?: string;
  readonly project?: string[];
  readonly rules?: string[];
  readonly format?: CheckFormat;
}

const FOUND_SOMETHING_NEW = 1;

export async function checkCommand(paths: readonly string[], flags: CheckFlags, terminal: Terminal): Promise<void> {
  const { config, selection, pathFrom } = await loadSettings(terminal.cwd, paths, flags.project);
  const rules = unique((flags.rules ?? config.rules ?? DEFAULT_RULES).map(ruleNamed));
  if (rules.length === 0) throw new UserError(`No rule is switched on. Choose from: ${RULE_NAMES.join(", ")}.`);
  const usesBaseline = flags.updateBaseline ?? flags.pruneBaseline ?? flags.baseline;
  const [{ result }, { CHECK_REPORTS }] = await Promise.all([
    terminal.runJob("check", {
      ...selection,
      rules,
      baseline: pathFrom(flags.baseline, config.baseline),
      action: flags.updateBaseline ? "update" : flags.pruneBaseline ? "prune" : "compare",
      since: flags.since ?? (usesBaseline ? undefined : config.since),
    }),
    import("../report/check/formats.js"),
  ]);
  if (result.fresh.length > 0) terminal.setExitStatus(FOUND_SOMETHING_NEW);
  const format = flags.format ?? CHECK_FORMATS.find((name) => name === config.format) ?? "text";
  terminal.print(CHECK_REPORTS[format](result, selection.cwd));
}

function ruleNamed(given: string): RuleName {
  const rule = RULE_NAMES.find((name) => name === given);
  if (!rule) throw new UserError(`There is no rule "${given}". Choose from: ${RULE_NAMES.join(", ")}.`);
  return rule;
}
