// if (find(id) === null)   ->   if (find(id).isNone())
import {
  type ValueTest,
  commonOutcome,
  outcomeWhenPresent,
  testOf,
} from "../../../src/analysis/semantics/value-tests.js";
import { type Code, not, sequence } from "../../../src/edit/code.js";
import { hasComments } from "../../../src/edit/comments.js";
import { type IdiomSite, onlyFalsyValue, readyOption } from "./idiom.js";

export function presenceTest(site: IdiomSite): void {
  const { tracker, node, owners } = site;
  const test = tracker.sources.get(node)?.kind === "call" ? testOf(tracker.types, node) : undefined;
  if (!test) return;
  tracker.plan.editor.replace(test.node, owners, () =>
    hasComments(test.node, [node]) ? undefined : tested(site, test),
  );
}

function tested(site: IdiomSite, test: ValueTest): Code | undefined {
  const { tracker, node } = site;
  const { types, plan } = tracker;
  const value = readyOption(site);
  if (!value) return undefined;
  const whenAbsent = commonOutcome(test, value.absences);
  const whenPresent = outcomeWhenPresent(types, test, types.of(node));
  if (whenAbsent !== undefined && whenPresent === !whenAbsent)
    return whenPresent ? plan.option.isSome(value.code()) : plan.option.isNone(value.code());
  const falsy =
    test.asks === "truthy" && (test.isNegated || test.node === node) ? onlyFalsyValue(tracker, node) : undefined;
  const filled = falsy === undefined ? undefined : plan.option.unwrapOr(value.code(), sequence([falsy]));
  return filled && test.isNegated ? not(filled) : filled;
}
