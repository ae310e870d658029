// What a caller does with a pair. Anything but reading its slots or passing it on needs the pair made again.
import type { Use } from "../../../src/analysis/families/uses.js";
import type { Analysis } from "../../../src/analysis/semantics/analysis.js";
import { type Binding, localReferences } from "../../../src/analysis/semantics/references.js";
import {
  accessOn,
  isBinary,
  isConst,
  isLet,
  isMethodCall,
  isUnused,
  isWritten,
  keyOf,
  methodCallOn,
  soleStatementOf,
  userOf,
  withParentheses,
  withoutParentheses,
} from "../../../src/analysis/syntax/expressions.js";
import { flowOwnerOf, returnerOf } from "../../../src/analysis/syntax/functions.js";
import { isMarked } from "../../../src/analysis/syntax/members.js";
import { ts } from "../../../src/compiler.js";
import { commentsIn, hasComments } from "../../../src/edit/comments.js";
import { isCallee } from "../../../src/edit/receivers.js";
import { elementOfAll } from "../../../src/plan/combinators.js";
import type { Span } from "../../../src/vocabulary/span.js";
import type { PairLayout } from "../layout/layout.js";
import { type SlotName, slotNamesIn } from "./patterns.js";

export interface SlotRead {
  readonly key: string;
  readonly node: ts.Expression;
  /** The name in a pattern that it reads. */
  readonly binding?: ts.BindingElement;
}

/** `outcome` is the call, with its `await` if it has one. `isPending` says that it is a promise still. */
export type Consumer = { readonly outcome: ts.Expression; readonly isPending: boolean } & PairHandling;

type PairHandling =
  /** `isDropped` is false for `save().then(() => ...)`, which waits for the pair without reading it. */
  | { readonly kind: "unused"; readonly isDropped: boolean }
  | { readonly kind: "forward" | "whole" | "callback" }
  | { readonly kind: "slot"; readonly read: SlotRead }
  /** Constants that stand for the pair or its slots. They give way to one variable that holds the Result. */
  | {
      readonly kind: "held";
      readonly holder: Binding;
      readonly reads: readonly SlotRead[];
      readonly forwards: readonly ts.Expression[];
      /** Later statements that only destructure the held pair. */
      readonly unpackings: readonly ts.VariableStatement[];
    }
  /** `[error, user] = find(id)`: the variables are assigned elsewhere too, so they stay and are filled from the Result. */
  | { readonly kind: "copied"; readonly statement: ts.Statement; readonly targets: readonly SlotName[] };

export type Held = Extract<Consumer, { kind: "held" }>;

export function consumerOf(analysis: Analysis, { kind, node }: Use, layout: PairLayout, isAsync: boolean): Consumer {
  if (kind === "callback") return { kind, outcome: node, isPending: isAsync };
  const awaiter = userOf(node);
  const outcome = ts.isAwaitExpression(awaiter) ? awaiter : node;
  const isPending = isAsync && outcome === node;
  return { outcome, isPending, ...(handlingOf(analysis, outcome, layout, isPending) ?? { kind: "whole" }) };
}

function handlingOf(
  analysis: Analysis,
  outcome: ts.Expression,
  layout: PairLayout,
  isPending: boolean,
): PairHandling | undefined {
  if (isUnused(outcome) || isEndOfForEach(analysis, outcome)) return { kind: "unused", isDropped: true };
  if (forwarderOf(outcome)) return { kind: "forward" };
  const element = elementOfAll(outcome);
  if (element) return held(analysis, element, layout);
  if (isPending) {
    const callback = methodCallOn(outcome, /^then$/)?.arguments[0];
    if (!callback || !ts.isArrowFunction(callback)) return undefined;
    const [parameter] = callback.parameters;
    return parameter ? held(analysis, parameter, layout) : { kind: "unused", isDropped: false };
  }

  const read = slotReadOn(outcome, layout);
  // `find(id)[1]` has no variable, so the Result can be mentioned once. A slot that is both value and error would need
  // it twice.
  const roles = [layout.flag, layout.value, layout.error].filter((key) => key === read?.key);
  if (read) return roles.length === 1 ? { kind: "slot", read } : undefined;
  const user = userOf(outcome);
  const copied = (statement: ts.Statement | undefined, pattern: ts.Node): PairHandling | undefined => {
    const targets = slotNamesIn(ts.isExpression(pattern) ? withoutParentheses(pattern) : pattern, layout);
    if (!statement || !targets || hasComments(statement, [outcome])) return undefined;
    return { kind: "copied", statement, targets };
  };
  if (ts.isVariableDeclaration(user))
    return held(analysis, user, layout) ?? (isConst(user) ? undefined : copied(soleStatementOf(user), user.name));
  if (!isBinary(user, ts.SyntaxKind.EqualsToken)) return undefined;
  const statement = userOf(user);
  return ts.isExpressionStatement(statement) ? copied(statement, user.left) : undefined;
}

/** The `save(item)` of `items.forEach((item) => save(item))`. */
function isEndOfForEach({ types, checker }: Analysis, value: ts.Expression): boolean {
  const callback = userOf(value);
  if (!ts.isArrowFunction(callback) || callback.type || !isMethodCall(callback.parent, /^forEach$/)) return false;
  return checker.isArrayType(types.of(callback.parent.expression.expression));
}

/** The function that returns this value, alone or as a branch of a conditional. */
function forwarderOf(value: ts.Expression): ts.Node | undefined {
  const user = userOf(value);
  return ts.isConditionalExpression(user) && user.condition !== withParentheses(value)
    ? forwarderOf(user)
    : returnerOf(value);
}

function slotReadOn(pair: ts.Expression, { keys, hasOpenEnd }: PairLayout): SlotRead | undefined {
  const access = accessOn(pair);
  const key = access && keyOf(access);
  if (!access || key === undefined || !keys.includes(key) || (hasOpenEnd && access.questionDotToken)) return undefined;
  return isWritten(access) || isCallee(access) || hasComments(access, [pair]) ? undefined : { key, node: access };
}

/** The name or pattern, with its annotation. */
export function headOf(holder: Binding): Span {
  return { start: holder.name.getStart(), end: (annotationOf(holder) ?? holder.name).end };
}

export function annotationOf(holder: Binding): ts.TypeNode | undefined {
  return ts.isBindingElement(holder) ? undefined : holder.type;
}

function isLocal(holder: Binding): boolean {
  if (commentsIn(holder).some(({ start }) => start < headOf(holder).end)) return false;
  if (!ts.isVariableDeclaration(holder) && (holder.initializer || holder.dotDotDotToken)) return false;
  if (ts.isParameter(holder)) return true;
  return (isConst(holder) || isLet(holder)) && !isMarked(holder, "Export");
}

function readsThrough(analysis: Analysis, holder: Binding, layout: PairLayout): SlotRead[] | undefined {
  const reads = slotNamesIn(holder.name, layout)?.flatMap(({ key, name }) => {
    const binding = name.parent as ts.BindingElement;
    return localReferences(analysis, binding).map((node) => ({ key, node, binding }));
  });
  const isOnlyRead = reads?.every(({ node }) => !isWritten(node) && !ts.isExportSpecifier(node.parent));
  return isLocal(holder) && isOnlyRead ? reads : undefined;
}

function held(analysis: Analysis, holder: Binding, layout: PairLayout): PairHandling | undefined {
  if (!ts.isIdentifier(holder.name)) {
    const reads = readsThrough(analysis, holder, layout);
    return reads && { kind: "held", holder, reads, forwards: [], unpackings: [] };
  }
  if (!isLocal(holder)) return undefined;
  const [reads, forwards, unpackings]: [SlotRead[], ts.Expression[], ts.VariableStatement[]] = [[], [], []];
  for (const reference of localReferences(analysis, holder)) {
    const user = userOf(reference);
    const read = slotReadOn(reference, layout);
    const statement = ts.isVariableDeclaration(user) ? soleStatementOf(user) : undefined;
    const unpacked = statement && ts.isVariableDeclaration(user) ? readsThrough(analysis, user, layout) : undefined;
    const meaningAt = (node: ts.Node): unknown =>
      analysis.checker.resolveName(reference.text, node, ts.SymbolFlags.Value, false);
    const isShadowed = unpacked?.some(({ node }) => meaningAt(node) !== analysis.types.symbolOf(reference));
    // A closure that returns the held pair gives the same array each time, where a bridge would make a new one.
    const isForwarded = forwarderOf(reference) === flowOwnerOf(holder);
    if (read) reads.push(read);
    else if (isForwarded) forwards.push(reference);
    else if (!statement || !unpacked || isShadowed || hasComments(statement)) return undefined;
    else {
      reads.push(...unpacked);
      unpackings.push(statement);
    }
  }
  return { kind: "held", holder, reads, forwards, unpackings };
}
