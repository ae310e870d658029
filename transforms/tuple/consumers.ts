// What a caller does with a pair. Anything but reading its slots or passing it on lets it escape.
import type { Use } from "../../src/analysis/families/uses.js";
import type { Analysis } from "../../src/analysis/semantics/analysis.js";
import { localReferences } from "../../src/analysis/semantics/references.js";
import {
  accessOn,
  callOf,
  isBinary,
  isConst,
  isLet,
  isUnused,
  isWritten,
  keyOf,
  methodCallOn,
  soleStatementOf,
  userOf,
  withParentheses,
  withoutParentheses,
} from "../../src/analysis/syntax/expressions.js";
import { nameOf, returnerOf } from "../../src/analysis/syntax/functions.js";
import { ts } from "../../src/compiler.js";
import { hasComments } from "../../src/edit/comments.js";
import { type Blocker, blocked } from "../../src/vocabulary/blocker.js";
import type { Layout } from "./layout.js";

export interface SlotRead {
  readonly key: string;
  readonly node: ts.Expression;
}

export interface Target {
  readonly key: string;
  readonly name: ts.Identifier;
}

export type Holder = ts.VariableDeclaration | ts.ParameterDeclaration;

export type Consumer = { readonly outcome: ts.Expression } & (
  | { readonly kind: "unused" }
  | { readonly kind: "forward" }
  | { readonly kind: "slot"; readonly read: SlotRead }
  /** Constants that stand for the pair or its slots. They give way to one variable that holds the Result. */
  | {
      readonly kind: "held";
      readonly holder: Holder;
      readonly reads: readonly SlotRead[];
      readonly forwards: readonly ts.Expression[];
      /** Later statements that only destructure the held pair. */
      readonly unpackings: readonly ts.VariableStatement[];
    }
  /** Variables that are assigned again or exported, and so have to stay. */
  | { readonly kind: "copied"; readonly statement: ts.Statement; readonly targets: readonly Target[] }
);

export function consumerOf(
  analysis: Analysis,
  { kind, node }: Use,
  layout: Layout,
  isAsync: boolean,
): Consumer | Blocker {
  const escapes = blocked("pair-escapes", node);
  if (kind === "callback" || ts.isOptionalChain(node)) return escapes;
  const awaiter = userOf(node);
  const outcome = isAsync && ts.isAwaitExpression(awaiter) ? awaiter : node;
  if (isUnused(outcome)) return { kind: "unused", outcome };
  if (forwarderOf(outcome)) return { kind: "forward", outcome };
  if (isAsync && outcome === node) {
    const callback = methodCallOn(node, /^then$/)?.arguments[0];
    const [parameter] = callback && ts.isArrowFunction(callback) ? callback.parameters : [];
    if (callback && ts.isArrowFunction(callback) && !parameter) return { kind: "unused", outcome };
    return (parameter && held(analysis, outcome, parameter, layout)) ?? escapes;
  }

  const user = userOf(outcome);
  const read = slotReadOn(outcome, layout);
  if (read) return { kind: "slot", outcome, read };
  if (ts.isVariableDeclaration(user))
    return (
      held(analysis, outcome, user, layout) ?? copied(outcome, soleStatementOf(user), user.name, layout) ?? escapes
    );
  const statement = isBinary(user, ts.SyntaxKind.EqualsToken) ? userOf(user) : undefined;
  return (
    (statement && ts.isExpressionStatement(statement) && ts.isBinaryExpression(user)
      ? copied(outcome, statement, user.left, layout)
      : undefined) ?? escapes
  );
}

/** The function that returns this value, alone or as a branch of a conditional. */
function forwarderOf(value: ts.Expression): ts.Node | undefined {
  const user = userOf(value);
  return ts.isConditionalExpression(user) && user.condition !== withParentheses(value)
    ? forwarderOf(user)
    : returnerOf(value);
}

function slotReadOn(pair: ts.Expression, { keys }: Layout): SlotRead | undefined {
  const access = accessOn(pair);
  const key = access && keyOf(access);
  return access &&
    key !== undefined &&
    keys.includes(key) &&
    !isWritten(access) &&
    !callOf(access) &&
    !hasComments(access, [pair])
    ? { key, node: access }
    : undefined;
}

/** The plain names in a pattern, by slot. */
function targetsOf(pattern: ts.Node, { keys }: Layout): Target[] | undefined {
  const isList = ts.isArrayBindingPattern(pattern) || ts.isArrayLiteralExpression(pattern);
  const elements: readonly ts.Node[] | undefined =
    isList || ts.isObjectBindingPattern(pattern)
      ? pattern.elements
      : ts.isObjectLiteralExpression(pattern)
        ? pattern.properties
        : undefined;
  if (!elements || hasComments(pattern)) return undefined;
  const targets = elements.flatMap((element, at) => {
    if (ts.isOmittedExpression(element)) return [];
    const { key = "", name } = partsOf(element);
    return { key: isList ? String(at) : key, name };
  });
  return targets.every(
    (target): target is Target =>
      keys.includes(target.key) && target.name !== undefined && ts.isIdentifier(target.name),
  )
    ? targets
    : undefined;
}

function partsOf(element: ts.Node): { key?: string; name?: ts.Node } {
  if (ts.isBindingElement(element)) {
    return element.initializer || element.dotDotDotToken
      ? {}
      : { key: nameOf({ name: element.propertyName ?? element.name } as ts.NamedDeclaration), name: element.name };
  }
  if (ts.isShorthandPropertyAssignment(element))
    return element.objectAssignmentInitializer ? {} : { key: element.name.text, name: element.name };
  return ts.isPropertyAssignment(element) ? { key: nameOf(element), name: element.initializer } : { name: element };
}

function isLocal(holder: Holder): boolean {
  if (ts.isParameter(holder)) return !holder.initializer && !holder.dotDotDotToken;
  return (isConst(holder) || isLet(holder)) && !(ts.getCombinedModifierFlags(holder) & ts.ModifierFlags.Export);
}

function isValueRead(reference: ts.Identifier): boolean {
  const { parent } = reference;
  return (
    !isWritten(reference) &&
    !ts.isTypeQueryNode(parent) &&
    !ts.isQualifiedName(parent) &&
    !ts.isExportSpecifier(parent) &&
    !ts.isJsxOpeningLikeElement(parent) &&
    !callOf(reference)
  );
}

function readsThrough(analysis: Analysis, holder: Holder, layout: Layout): SlotRead[] | undefined {
  const reads = targetsOf(holder.name, layout)?.flatMap(({ key, name }) =>
    localReferences(analysis, name.parent as ts.BindingElement).map((node) => ({ key, node })),
  );
  return isLocal(holder) && reads?.every(({ node }) => isValueRead(node)) ? reads : undefined;
}

function held(
  analysis: Analysis,
  outcome: ts.Expression,
  holder: Holder,
  layout: Layout,
): Consumer | Blocker | undefined {
  if (!ts.isIdentifier(holder.name)) {
    const reads = readsThrough(analysis, holder, layout);
    return reads && { kind: "held", outcome, holder, reads, forwards: [], unpackings: [] };
  }
  if (!isLocal(holder)) return undefined;
  const [reads, forwards, unpackings]: [SlotRead[], ts.Expression[], ts.VariableStatement[]] = [[], [], []];
  for (const reference of localReferences(analysis, holder)) {
    const user = userOf(reference);
    const read = slotReadOn(reference, layout);
    const statement = ts.isVariableDeclaration(user) ? soleStatementOf(user) : undefined;
    const unpacked = statement && ts.isVariableDeclaration(user) ? readsThrough(analysis, user, layout) : undefined;
    const isShadowed = unpacked?.some(
      ({ node }) =>
        analysis.checker.resolveName(reference.text, node, ts.SymbolFlags.Value, false) !==
        analysis.types.symbolOf(reference),
    );
    if (read) reads.push(read);
    else if (forwarderOf(reference)) forwards.push(reference);
    else if (!statement || !unpacked || isShadowed) return blocked("pair-escapes", reference);
    else {
      reads.push(...unpacked);
      unpackings.push(statement);
    }
  }
  return { kind: "held", outcome, holder, reads, forwards, unpackings };
}

function copied(
  outcome: ts.Expression,
  statement: ts.Statement | undefined,
  pattern: ts.Node,
  layout: Layout,
): Consumer | undefined {
  const targets = targetsOf(ts.isExpression(pattern) ? withoutParentheses(pattern) : pattern, layout);
  return statement && targets && !hasComments(statement, [outcome])
    ? { kind: "copied", outcome, statement, targets }
    : undefined;
}
