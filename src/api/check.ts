import type { CheckOutcome, CheckRequest } from "../check/outcome.js";
import { type RuleName, DEFAULT_RULES, RULE_NAMES } from "../choices.js";
import { unique } from "../collections.js";
import { UserError } from "../errors.js";
import { following } from "./following.js";
import type { CheckOptions } from "./options.js";
import type { Settings } from "./settings.js";
import type { RunJob } from "./thread/messages.js";

export async function runCheck(
  options: CheckOptions,
  { config, selection, pathFrom }: Settings,
  runJob: RunJob,
): Promise<CheckOutcome & { readonly warnings: readonly string[] }> {
  const { updateBaseline, pruneBaseline, baseline, since } = options;
  if ([updateBaseline, pruneBaseline, since !== undefined].filter(Boolean).length > 1)
    throw new UserError("Only one of --update-baseline, --prune-baseline and --since can be used.");
  const rules = unique((options.rules ?? config.rules ?? DEFAULT_RULES).map(ruleNamed));
  if (rules.length === 0) throw new UserError(`No rule is switched on. Choose from: ${RULE_NAMES.join(", ")}.`);
  const request: CheckRequest = {
    ...selection,
    rules,
    expectedErrors: options.expectedErrors ?? config.expectedErrors,
    baseline: pathFrom(baseline, config.baseline),
    action: updateBaseline ? "update" : pruneBaseline ? "prune" : "compare",
    since: since ?? (updateBaseline || pruneBaseline || baseline ? undefined : config.since),
  };
  const follower = following(options);
  return { ...(await runJob("check", request, follower)), warnings: follower.warnings };
}

function ruleNamed(given: string): RuleName {
  const rule = RULE_NAMES.find((name) => name === given);
  if (!rule) throw new UserError(`There is no rule "${given}". Choose from: ${RULE_NAMES.join(", ")}.`);
  return rule;
}
