// const [error, user] = find(id);        const found = find(id);
// if (error) return error.message;  ->   if (found.isErr()) return found.error.message;
// return user.name;                      return found.value.name;
import { Guards } from "../../../src/analysis/semantics/guards.js";
import type { Types } from "../../../src/analysis/semantics/types.js";
import { testOf } from "../../../src/analysis/semantics/value-tests.js";
import {
  accessOn,
  contains,
  isBinary,
  isCondition,
  isWritten,
  soleStatementOf,
  userOf,
  withWrappers,
} from "../../../src/analysis/syntax/expressions.js";
import { needsPlainValue } from "../../../src/analysis/syntax/hooks.js";
import { firstOf, memoize } from "../../../src/collections.js";
import { ts } from "../../../src/compiler.js";
import { type Code, code, operand, sequence, ternary } from "../../../src/edit/code.js";
import { hasComments } from "../../../src/edit/comments.js";
import { Layer, type Render } from "../../../src/edit/editor.js";
import { Precedence } from "../../../src/edit/precedence.js";
import { isCallee } from "../../../src/edit/receivers.js";
import type { FilePlan } from "../../../src/plan/file-plan.js";
import { constant, guarded } from "../../../src/plan/statements.js";
import { declareIn } from "../../../src/plan/unwrapping.js";
import { isAtLeast } from "../layout/certainty.js";
import { placeholdersOf } from "../layout/layout.js";
import { keepsAbsence, payloadTypes } from "../layout/pair-type.js";
import { type Variant, VARIANTS, hasWordTags, otherThan, payloadKey } from "../layout/roles.js";
import { discarded, type Pairs, type PairSource } from "../pairs.js";
import { type Held, type SlotRead, annotationOf, headOf } from "./consumers.js";
import { bridgeOnce, keptNames, needsName } from "./kept-names.js";
import { passOn } from "./pass-on.js";
import { slotNamesIn } from "./patterns.js";
import { resultNames } from "./result-names.js";
import { type SlotTest, type Slots, isAbsenceIgnored, mentionsIn } from "./slots.js";
import { asIfStatement, tagSwitchOn, variantWithin } from "./tag-switch.js";

/** False, with nothing edited, where the variables cannot give way to a Result. */
export function rewriteHeld(pairs: Pairs, consumer: Held, slots: Slots): boolean {
  const { plan } = pairs;
  const { holder, reads, forwards } = consumer;
  const { change, layout } = slots.source;
  if (!forwards.every((node) => pairs.returners.has(node))) return false;
  if (reads.some(({ node }) => needsPlainValue(holder, node))) return false;

  const guards = new Guards<Variant>(plan.analysis.types, [holder], true);
  const tests = new Map(reads.map((read) => [read, slots.testOf(read)]));
  for (const found of tests.values()) {
    for (const variant of VARIANTS)
      if (found && found[variant] !== undefined) guards.add(found.test.node, !found[variant], otherThan(variant));
  }
  const switches = new Map(
    reads.map((read) => [read, read.key === layout.flag ? tagSwitchOn(read.node, layout) : undefined]),
  );
  const provenAt = memoize(
    (read: SlotRead) =>
      VARIANTS.find((variant) => guards.proves(variant, read.node)) ??
      firstOf(switches.values(), (found) => found && variantWithin(found, read.node)),
  );
  const kept = keptNames(plan.analysis, reads, guards, slots);
  const rest = reads.filter((read) => !kept.some(({ region }) => region.uses.includes(read.node)));
  const asksEmptySlot = (read: SlotRead): boolean => {
    const variant = provenAt(read);
    const isEmpty = variant !== undefined && read.key !== payloadKey(layout, variant) && read.key !== layout.flag;
    return isEmpty && isAskedAgain(plan.analysis.types, read.node) && !conditionWithNeedlessTest(slots, read, variant);
  };
  if (rest.some((read) => needsName(read.node) || asksEmptySlot(read))) return false;

  const wishes = resultNames(consumer.outcome, slotNamesIn(holder.name, layout) ?? [], layout);
  const variable = sequence([ts.isIdentifier(holder.name) ? holder.name.text : plan.names.variable(holder, wishes)]);
  for (const node of forwards) pairs.forwarded.set(node, layout);
  declare(plan, consumer, variable, slots.source);
  for (const { variant, binding, region } of kept) {
    const payload = (): Code => slots.payload(variant, variable, region.uses.filter(ts.isExpression));
    declareIn(plan, region, [change], () => constant(plan, binding.name.getText(), payload()));
  }

  const isKept = ({ binding }: SlotRead): boolean => kept.some((name) => name.binding === binding);
  const unguarded = rest.filter((read) => !provenAt(read) && !tests.get(read) && !isKept(read));
  const bridged = bridgeOnce(plan, unguarded, slots, variable);

  const rewritten = new Set<ts.Node>();
  for (const read of rest.filter((candidate) => !bridged.includes(candidate))) {
    const variant = provenAt(read);
    const found = tests.get(read);
    const branches = switches.get(read);
    if (branches)
      plan.editor.replace(branches.statement, [change], () =>
        asIfStatement(plan, branches, slots.container.is(branches.first, variable)),
      );
    else if (variant && !(found && read.key === layout.flag && hasWordTags(layout)))
      rewriteProven(pairs, read, variant, slots, variable);
    else if (!found) rewriteUnguarded(plan, read, slots, variable);
    else if (!rewritten.has(found.test.node)) {
      rewritten.add(found.test.node);
      rewriteTest(plan, read, found, slots, variable);
    }
  }
  passOn(pairs, consumer, slots, variable);
  return true;
}

function declare({ editor, style }: FilePlan, held: Held, variable: Code, source: PairSource): void {
  const { holder, outcome, reads, forwards, unpackings } = held;
  const owners = [source.change];
  for (const statement of unpackings) editor.remove(statement, owners);
  const statement =
    ts.isVariableDeclaration(holder) && !ts.isIdentifier(holder.name) ? soleStatementOf(holder) : undefined;
  if (statement && reads.length + forwards.length === 0 && !hasComments(statement, [outcome]))
    editor.replace(statement, owners, () => code`${discarded(editor.code(outcome))}${style.semicolon}`);
  else if (!ts.isIdentifier(holder.name) || annotationOf(holder))
    editor.replaceSpan(headOf(holder), owners, () => variable);
}

/** Whether the read is tested, defaulted or looked into. For a slot that is known to be empty, that gives `null?.name`. */
function isAskedAgain(types: Types, node: ts.Expression): boolean {
  return testOf(types, node) !== undefined || isAbsenceIgnored(node) || accessOn(withWrappers(node)) !== undefined;
}

/** The whole of `!data || error`, where `error` is only reached after a success and so can be left out. */
function conditionWithNeedlessTest(slots: Slots, read: SlotRead, variant: Variant): ts.BinaryExpression | undefined {
  const found = slots.testOf(read);
  const both = found && userOf(found.test.node);
  if (!found || !both || found[variant] === undefined) return undefined;
  const operator = found[variant] ? ts.SyntaxKind.AmpersandAmpersandToken : ts.SyntaxKind.BarBarToken;
  const isIdle = isBinary(both, operator) && contains(both.right, read.node) && isCondition(both);
  return isIdle && !hasComments(both, [both.left]) ? both : undefined;
}

function rewriteProven(pairs: Pairs, read: SlotRead, variant: Variant, slots: Slots, variable: Code): void {
  const { editor, analysis } = pairs.plan;
  const { change, layout } = slots.source;
  const { pairType } = slots;
  const { types } = analysis;
  const isPayload = read.key === payloadKey(layout, variant);
  if (isPayload) pairs.payloads.set(read.node, { variant, variable, pairType, source: slots.source });
  else pairs.placeholders.set(read.node, placeholdersOf(layout, variant, read.key));
  const idle = isPayload ? undefined : conditionWithNeedlessTest(slots, read, variant);
  if (idle) return editor.replace(idle, [change], () => editor.code(idle.left));

  // `user!` becomes `found.value`, unless a success can carry null too.
  const user = userOf(read.node);
  const isOptional =
    keepsAbsence(types, layout, pairType, variant) &&
    payloadTypes(types, layout, pairType, variant).some((type) => types.possibleAbsences(type).length > 0);
  const node = ts.isNonNullExpression(user) && !isOptional ? user : read.node;
  editor.replace(node, [change], () => slots.within(variant, { ...read, node }, variable));
}

function rewriteUnguarded({ editor, analysis }: FilePlan, read: SlotRead, slots: Slots, variable: Code): void {
  const { change, layout } = slots.source;
  const { types } = analysis;
  const { parent } = read.node;
  const isWholeChain =
    ts.isPropertyAccessChain(parent) &&
    parent.questionDotToken &&
    !ts.isOptionalChain(parent.parent) &&
    !isCallee(parent) &&
    !isWritten(parent);
  // A getter may be converted too, and is then bridged within the chain.
  const isField = isWholeChain && !types.declarationsOf(types.of(read.node), parent.name.text).some(ts.isGetAccessor);
  if (!isField || read.key !== layout.error || read.key === layout.value || hasComments(parent))
    return editor.replace(read.node, [change], () => slots.read(read, variable, true));
  const dot = isAtLeast(layout.certainty.err, "present") ? "." : "?.";
  const inError = (): Code =>
    code`${operand(slots.within("err", read, variable), Precedence.Call)}${dot}${parent.name.text}`;
  editor.replace(parent, [change], () => ternary(slots.container.is("err", variable), inError(), code`undefined`));
}

function rewriteTest({ editor }: FilePlan, read: SlotRead, found: SlotTest, slots: Slots, variable: Code): void {
  const { test, ok, err } = found;
  const owners = [slots.source.change];
  if (ok !== undefined && err !== undefined)
    return editor.replace(test.node, owners, () => slots.variantTest(read, found, variable));
  // `if (err)` is not `isErr()` where the error can be falsy.
  const deciding = ok === undefined ? "ok" : "err";
  const is = (variant: Variant) => (): Code => slots.container.is(variant, variable);
  for (const node of mentionsIn(test, read.node))
    editor.replace(node, owners, () => slots.within(deciding, read, variable));
  const render: Render = (previous) => guarded(previous(), Boolean(ok ?? err), is(deciding), is(otherThan(deciding)));
  editor.replace(test.node, owners, render, Layer.Guard);
}
