import { Guards } from "../../src/analysis/semantics/guards.js";
import { callOf, isWritten, soleStatementOf, userOf } from "../../src/analysis/syntax/expressions.js";
import { ts } from "../../src/compiler.js";
import { type Code, code, member, noted, sequence, ternary } from "../../src/edit/code.js";
import { hasComments } from "../../src/edit/comments.js";
import { Layer } from "../../src/edit/editor.js";
import { outcomeNames } from "../../src/edit/names.js";
import { guarded, inPlaceOf } from "../../src/plan/statements.js";
import { declareIn, unwrapRegion } from "../../src/plan/unwrapping.js";
import { blocked } from "../../src/vocabulary/blocker.js";
import type { Consumer, SlotRead } from "./consumers.js";
import type { Variant } from "./layout.js";
import type { Pairs } from "./pairs.js";
import type { TupleChange } from "./shape.js";
import { type SlotTest, Slots, otherThan } from "./slots.js";

type Held = Extract<Consumer, { kind: "held" }>;

const VARIANTS = ["ok", "err"] as const;

/** From this many uses on, the value keeps its own name. */
const UNWRAP_ONCE_FROM = 3;

export function rewriteConsumer(pairs: Pairs, consumer: Consumer, change: TupleChange): void {
  const { plan } = pairs;
  const { editor, analysis } = plan;
  const { outcome } = consumer;
  const type = analysis.types.of(outcome);
  const pairType = analysis.types.promisedBy(type) ?? type;
  const slots = new Slots(plan, change, pairType);
  if (consumer.kind === "forward") forward(pairs, outcome, change);
  if (consumer.kind === "held") rewriteHeld(pairs, consumer, slots, change, pairType);
  if (consumer.kind === "copied") rewriteCopied(pairs, consumer, slots, change);
  if (consumer.kind === "slot") {
    const { test, ok, err } = slots.testOf(consumer.read) ?? {};
    if (test && ok !== undefined && err !== undefined)
      editor.replace(test.node, [change], () => slots.container.is(ok ? "ok" : "err", editor.code(outcome)));
    else editor.replace(consumer.read.node, [change], () => slots.read(consumer.read, editor.code(outcome), false));
  }
}

/** Passing a pair on is exact only if the function that returns it is converted too. */
function forward(pairs: Pairs, node: ts.Expression, change: TupleChange): void {
  pairs.forwarded.set(node, change);
  pairs.plan.editor.replace(node, [change], (previous) =>
    pairs.returners.has(node)
      ? undefined
      : noted(previous(), { type: "conflict", change, blocker: blocked("pair-escapes", node) }),
  );
}

function rewriteHeld(pairs: Pairs, consumer: Held, slots: Slots, change: TupleChange, pairType: ts.Type): void {
  const { plan } = pairs;
  const { editor, analysis, names } = plan;
  const { holder, reads, outcome } = consumer;
  const { layout } = change.shape;
  const valueRead = reads.find(({ key }) => key === layout.value && key !== layout.error)?.node;
  const wishes = outcomeNames(outcome, valueRead && ts.isIdentifier(valueRead) ? valueRead.text : undefined);
  const name = ts.isIdentifier(holder.name) ? holder.name.text : names.variable(holder, wishes);
  const variable = sequence([name]);
  if (!ts.isIdentifier(holder.name) || holder.type)
    editor.replaceSpan(
      { start: holder.name.getStart(), end: (holder.type ?? holder.name).end },
      [change],
      () => variable,
    );
  for (const statement of consumer.unpackings) editor.remove(statement, [change]);
  for (const node of consumer.forwards) forward(pairs, node, change);

  const guards = new Guards<Variant>(analysis.types, [holder], true);
  const tests = new Map(reads.map((read) => [read, slots.testOf(read)]));
  for (const found of tests.values()) {
    for (const variant of VARIANTS)
      if (found && found[variant] !== undefined) guards.add(found.test.node, !found[variant], otherThan(variant));
  }
  const provenAt = (read: SlotRead): Variant | undefined =>
    VARIANTS.find((variant) => guards.proves(variant, read.node));
  const named = keepValueName(pairs, consumer, guards, () => slots.container.payload("ok", variable), change);

  const rewritten = new Set<ts.Node>();
  for (const read of reads.filter((candidate) => !named.includes(candidate))) {
    const variant = provenAt(read);
    const found = variant ? undefined : tests.get(read);
    const asserted = userOf(read.node);
    if (variant === "err" && read.key === layout.error)
      pairs.failures.set(read.node, { variable, pairType, roles: layout });
    if (found && !rewritten.has(found.test.node)) rewriteTest(pairs, read, found, slots, variable, change);
    if (found) rewritten.add(found.test.node);
    else if (variant)
      editor.replace(ts.isNonNullExpression(asserted) ? asserted : read.node, [change], () =>
        slots.within(variant, read, variable),
      );
    else rewriteUnguarded(pairs, read, slots, variable, change);
  }
}

/** Declares the value under its old name after the guard, where it is much used. Returns the reads that this covers. */
function keepValueName(
  { plan }: Pairs,
  { holder, reads }: Held,
  guards: Guards<Variant>,
  payload: () => Code,
  change: TupleChange,
): SlotRead[] {
  const values = reads.filter(({ key }) => key === change.shape.layout.value);
  const [first] = values;
  const statement =
    ts.isVariableDeclaration(holder) && !ts.isIdentifier(holder.name) ? soleStatementOf(holder) : undefined;
  const isWorthIt = (uses: readonly ts.Node[]): boolean =>
    uses.length === values.length &&
    (uses.length >= UNWRAP_ONCE_FROM || uses.some(({ parent }) => ts.isShorthandPropertyAssignment(parent)));
  const region =
    statement &&
    unwrapRegion(
      guards,
      "ok",
      statement,
      values.map(({ node }) => node),
      isWorthIt,
    );
  if (!region || !first) return [];
  declareIn(plan, region, [change], () => code`const ${first.node.getText()} = ${payload()}${plan.style.semicolon}`);
  return values;
}

function rewriteUnguarded({ plan }: Pairs, read: SlotRead, slots: Slots, variable: Code, change: TupleChange): void {
  const { parent } = read.node;
  const isWholeChain =
    ts.isPropertyAccessChain(parent) &&
    parent.questionDotToken &&
    !ts.isOptionalChain(parent.parent) &&
    !callOf(parent) &&
    !isWritten(parent);
  const { types } = plan.analysis;
  // A getter may be converted too, and is then bridged within the chain.
  const isField = isWholeChain && !types.declarationsOf(types.of(read.node), parent.name.text).some(ts.isGetAccessor);
  if (!isField || !slots.isErrorOrNothing(read.key) || hasComments(parent)) {
    return plan.editor.replace(read.node, [change], () => slots.read(read, variable, true));
  }
  const inError = (): Code => member(slots.within("err", read, variable), parent.name.text);
  plan.editor.replace(parent, [change], () => ternary(slots.container.is("err", variable), inError(), code`undefined`));
}

function rewriteTest(
  { plan: { editor } }: Pairs,
  read: SlotRead,
  { test, ok, err }: SlotTest,
  slots: Slots,
  variable: Code,
  change: TupleChange,
): void {
  const is = (variant: Variant) => (): Code => slots.container.is(variant, variable);
  if (ok !== undefined && err !== undefined) return editor.replace(test.node, [change], is(ok ? "ok" : "err"));
  // `if (err)` is not `isErr()` where the error can be falsy.
  const deciding = ok === undefined ? "ok" : "err";
  const mentions =
    ts.isBinaryExpression(test.node) && ts.isBinaryExpression(test.node.right) && ts.isBinaryExpression(test.node.left)
      ? [test.node.left.left, test.node.right.left]
      : [read.node];
  for (const node of mentions) editor.replace(node, [change], () => slots.within(deciding, read, variable));
  editor.replace(
    test.node,
    [change],
    (previous) => guarded(previous(), Boolean(ok ?? err), is(deciding), is(otherThan(deciding))),
    Layer.Guard,
  );
}

function rewriteCopied(
  { plan }: Pairs,
  { outcome, statement, targets }: Extract<Consumer, { kind: "copied" }>,
  slots: Slots,
  change: TupleChange,
): void {
  const { editor, style } = plan;
  const variable = sequence([plan.names.variable(statement, outcomeNames(outcome))]);
  const first = ts.isVariableStatement(statement) ? statement.declarationList.declarations[0] : undefined;
  const keyword = first ? plan.file.text.slice(statement.getStart(), first.getStart()) : "";
  editor.replace(statement, [change], () => {
    const copies = targets.map(
      ({ key, name }) =>
        code`${keyword}${name.text} = ${slots.read({ key, node: name }, variable, true)}${style.semicolon}`,
    );
    return inPlaceOf(statement, [code`const ${variable} = ${editor.code(outcome)}${style.semicolon}`, ...copies]);
  });
}
