// const user = find(id);            const user = find(id);
// if (!user) return;           ->   if (user.isNone()) return;
// use(user.name);                   use(user.value.name);
import { isUnused, userOf } from "../../../src/analysis/syntax/expressions.js";
import { ts } from "../../../src/compiler.js";
import { type Code, code, noted, sequence, ternary } from "../../../src/edit/code.js";
import { Layer, owned } from "../../../src/edit/editor.js";
import { upperFirst } from "../../../src/edit/names.js";
import { Precedence } from "../../../src/edit/precedence.js";
import { spanOf } from "../../../src/edit/spans.js";
import { guarded } from "../../../src/plan/statements.js";
import { declareIn } from "../../../src/plan/unwrapping.js";
import { blocked } from "../../../src/vocabulary/blocker.js";
import type { Change } from "../../../src/vocabulary/change.js";
import { bridge, isIndifferent } from "../bridges.js";
import { presentType } from "../producer/rewrite.js";
import type { OptionTracker, OptionValue } from "../tracker.js";
import type { VariableTest } from "./variable-tests.js";
import { type Contents, type Holder, type Usage, usageAsOption } from "./variable-usage.js";

/** Makes the variable hold an Option if it can, and returns the references that now are that Option. */
export function keepAsOption(
  tracker: OptionTracker,
  holder: Holder,
): { unguarded: ts.Identifier[]; owners: Change[] } | undefined {
  const found = usageAsOption(tracker, holder);
  const refinement = found && tracker.plan.refinement(holder, "variable");
  if (!found || !refinement) return undefined;
  const owners = [refinement, found.contents.origin.change];
  rewrite(tracker, holder, found.contents, found.usage, owners);
  return { unguarded: found.usage.unguarded, owners };
}

function rewrite(
  tracker: OptionTracker,
  holder: Holder,
  contents: Contents,
  usage: Usage,
  owners: readonly Change[],
): void {
  const { plan } = tracker;
  const { editor, option, style } = plan;
  const original = holder.name.getText();
  const name = usage.region
    ? plan.names.variable(holder, [`maybe${upperFirst(original)}`, `${original}Option`])
    : original;
  const variable = (): Code => owned(sequence([name]), spanOf(holder.name), owners);
  const value: OptionValue = {
    code: variable,
    absences: contents.absences,
    change: contents.origin.change,
    kind: "variable",
  };

  const { type } = holder;
  if (type) editor.replace(type, owners, () => option.type(presentType(plan, type)), Layer.Wrap);
  for (const stored of contents.values) editor.replace(stored, owners, () => tracker.from(stored), Layer.Wrap);
  if (usage.region) {
    editor.replace(holder.name, owners, variable);
    declareIn(
      plan,
      usage.region,
      owners,
      () => code`const ${original} = ${option.value(variable())}${style.semicolon}`,
    );
  }
  for (const reference of usage.proven) {
    const user = userOf(reference);
    editor.replace(ts.isNonNullExpression(user) ? user : reference, owners, () => option.value(variable()));
  }
  for (const reference of usage.unguarded) {
    tracker.sources.set(reference, value);
    editor.replace(reference, owners, () => (isUnused(reference) ? variable() : bridge(tracker, reference, value)));
  }
  const rewritten = new Set<ts.Node>();
  for (const [reference, question] of usage.questions) {
    if (question.kind !== "presence" || !rewritten.has(question.test))
      rewriteQuestion(tracker, reference, question, value, owners);
    if (question.kind === "presence") rewritten.add(question.test);
  }
}

function rewriteQuestion(
  tracker: OptionTracker,
  reference: ts.Identifier,
  question: VariableTest,
  value: OptionValue,
  owners: readonly Change[],
): void {
  const { editor, option } = tracker.plan;
  const isSome = (): Code => option.isSome(value.code());
  const isNone = (): Code => option.isNone(value.code());
  if (question.kind === "presence") return editor.replace(question.test, owners, question.whenAbsent ? isNone : isSome);
  if (question.kind === "conjunction") {
    const { node } = question;
    tracker.sources.set(reference, value);
    return editor.replace(node, owners, () => {
      const chosen = ternary(isSome(), editor.code(node.right), sequence([value.absences[0] ?? "undefined"]));
      const isExact = value.absences.length < 2 || isIndifferent(tracker, node);
      return isExact
        ? chosen
        : noted(chosen, {
            type: "conflict",
            change: owners[0] ?? value.change,
            blocker: blocked("null-and-undefined", node),
          });
    });
  }

  const { link } = question;
  if (link) {
    tracker.closedLinks.add(link);
    editor.replace(
      link,
      owners,
      () => sequence([option.value(value.code()), tracker.afterLink(link, link.end)], Precedence.Call),
      Layer.Base,
    );
  } else {
    editor.replace(reference, owners, () => option.value(value.code()));
  }
  if (question.kind === "statement")
    editor.replace(question.statement, owners, (previous) => code`if (${isSome()}) ${previous()}`);
  else
    editor.replace(
      question.test,
      owners,
      (previous) => guarded(previous(), question.whenAbsent, isSome, isNone),
      Layer.Guard,
    );
}
