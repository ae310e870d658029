// const user = find(id);            const user = find(id);
// if (!user) return;           ->   if (user.isNone()) return;
// use(user.name);                   use(user.value.name);
import { testOf } from "../../../src/analysis/semantics/value-tests.js";
import { isBinary, isCondition, isUnused, userOf, withParentheses } from "../../../src/analysis/syntax/expressions.js";
import { ts } from "../../../src/compiler.js";
import { type Code, code, noted, sequence, ternary } from "../../../src/edit/code.js";
import { hasComments } from "../../../src/edit/comments.js";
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
import type { NullableChange } from "../producer/shape.js";
import type { OptionTracker, OptionValue } from "../tracker.js";
import { truthTestAt } from "../values/compound.js";
import { wrapAround } from "../values/earlier.js";
import type { Holder } from "./readings.js";
import type { VariableContents } from "./variable-contents.js";
import { type VariableTest, optionalLinkOn } from "./variable-tests.js";
import { type Usage, usageAsOption } from "./variable-usage.js";

/** Makes the variable hold an Option if it can, and returns the references from which that Option may go on. */
export function keepAsOption(
  tracker: OptionTracker,
  holder: Holder,
  cause: NullableChange,
): { passedOn: ts.Expression[]; owners: Change[] } | undefined {
  const found = usageAsOption(tracker, holder);
  const refinement = found && tracker.plan.refinement(holder, "variable");
  if (!found || !refinement) return undefined;
  const { contents, usage } = found;
  const change = contents.origin.change ?? cause;
  const owners = [refinement, change];
  rewrite(tracker, holder, { ...contents, origin: { ...contents.origin, change } }, usage, owners);
  const conjunctions = [...usage.tests.values()].flatMap((check) => (check.kind === "conjunction" ? check.node : []));
  const rewrapped = usage.proven.filter((reference) => wrapAround(tracker, reference));
  return { passedOn: [...usage.unguarded, ...conjunctions, ...rewrapped], owners };
}

function rewrite(
  tracker: OptionTracker,
  holder: Holder,
  contents: VariableContents,
  usage: Usage,
  owners: readonly Change[],
): void {
  const { plan, types } = tracker;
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
    mayBeFalsy: contents.mayBeFalsy,
  };

  const type = ts.isBindingElement(holder) ? undefined : holder.type;
  if (type) editor.replace(type, owners, () => option.type(presentType(plan, type)), Layer.Wrap);
  const filtered = (whole: Code): Code => (usage.isFiltered && option.filter?.(whole, truthTestAt(holder))) || whole;
  for (const stored of contents.values)
    editor.replace(stored, owners, () => filtered(tracker.from(stored)), Layer.Wrap);
  if (usage.region) {
    editor.replace(holder.name, owners, variable);
    // In a loop the annotation may be what keeps the type from depending on itself: `cursor = page.next`.
    const isInLoop = ts.findAncestor(holder, (node) => ts.isIterationStatement(node, false)) !== undefined;
    const annotation = (): Code => (type && isInLoop ? code`: ${presentType(plan, type)}` : code``);
    declareIn(
      plan,
      usage.region,
      owners,
      () => code`const ${original}${annotation()} = ${option.value(variable())}${style.semicolon}`,
    );
  }
  const present = types.checker.getNonNullableType(types.of(holder.name));
  for (const reference of usage.proven) {
    if (types.isSame(types.of(reference), present)) tracker.proven.set(reference, value);
    rewriteProven(tracker, reference, value, owners);
  }
  for (const reference of usage.unguarded) {
    tracker.sources.set(reference, value);
    editor.replace(reference, owners, () => (isUnused(reference) ? variable() : bridge(tracker, reference, value)));
  }
  for (const [reference, check] of usage.tests) rewriteTest(tracker, reference, check, value, owners);
}

/** Behind `isSome()` the value is there whatever its type says, so asking again is needless. */
function rewriteProven(
  tracker: OptionTracker,
  reference: ts.Identifier,
  value: OptionValue,
  owners: readonly Change[],
): void {
  const { editor } = tracker.plan;
  const link = optionalLinkOn(reference);
  if (link) return closeLink(tracker, link, value, owners);
  const user = userOf(reference);
  editor.replace(ts.isNonNullExpression(user) && !hasComments(user) ? user : reference, owners, () =>
    tracker.payloadOf(value),
  );

  const test = testOf(tracker.types, reference);
  if (!test || !/^(null|undefined|nullish)$/.test(test.asks)) return;
  const needless = withParentheses(test.node);
  const both = needless.parent;
  const { AmpersandAmpersandToken, BarBarToken } = ts.SyntaxKind;
  if (!isBinary(both, test.isNegated ? AmpersandAmpersandToken : BarBarToken) || !isCondition(both)) return;
  const other = both.left === needless ? both.right : both.left;
  if (!hasComments(both, [other])) editor.replace(both, owners, () => editor.code(other));
}

function closeLink(
  tracker: OptionTracker,
  link: ts.OptionalChain,
  value: OptionValue,
  owners: readonly Change[],
): void {
  tracker.closedLinks.add(link);
  tracker.plan.editor.replace(
    link,
    owners,
    () => sequence([tracker.payloadOf(value), tracker.afterLink(link, link.end)], Precedence.Call),
    Layer.Base,
  );
}

function rewriteTest(
  tracker: OptionTracker,
  reference: ts.Identifier,
  check: VariableTest,
  value: OptionValue,
  owners: readonly Change[],
): void {
  const { editor, option } = tracker.plan;
  const isSome = (): Code => option.isSome(value.code());
  const isNone = (): Code => option.isNone(value.code());
  if (check.kind === "presence") {
    const { test, whenAbsent } = check;
    // `x === null || x === undefined` comes here twice.
    if (tracker.presenceTests.has(test)) return;
    tracker.presenceTests.set(test, { subject: reference, value, whenAbsent });
    return editor.replace(test, owners, whenAbsent ? isNone : isSome);
  }
  if (check.kind === "conjunction") {
    const { node } = check;
    tracker.sources.set(reference, value);
    return editor.replace(node, owners, () => {
      const chosen = ternary(isSome(), editor.code(node.right), sequence([value.absences[0] ?? "undefined"]));
      const isExact = value.absences.length < 2 || isIndifferent(tracker, node);
      const [change] = owners;
      return isExact || !change
        ? chosen
        : noted(chosen, { type: "conflict", change, blocker: blocked("null-and-undefined", node) });
    });
  }

  if (check.link) closeLink(tracker, check.link, value, owners);
  else editor.replace(reference, owners, () => tracker.payloadOf(value));
  if (check.kind === "statement")
    editor.replace(check.statement, owners, (previous) => code`if (${isSome()}) ${previous()}`);
  else
    editor.replace(
      check.test,
      owners,
      (previous) => guarded(previous(), check.whenAbsent, isSome, isNone),
      Layer.Guard,
    );
}
