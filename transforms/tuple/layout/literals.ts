// A pair that is written out: `[null, user]`, `{ data: null, error }`.
import { presentMembers, statedAbsences, type Types } from "../../../src/analysis/semantics/types.js";
import {
  type Absence,
  absenceOf,
  isAccess,
  isWrapper,
  withoutWrappers,
} from "../../../src/analysis/syntax/expressions.js";
import { nameOf } from "../../../src/analysis/syntax/functions.js";
import { valueOfProperty } from "../../../src/analysis/syntax/members.js";
import { ts } from "../../../src/compiler.js";

export type Entries = ReadonlyMap<string, ts.Expression>;

export interface Literal {
  /** The literal, together with the casts around it. */
  readonly node: ts.Expression;
  readonly entries: Entries;
  /** The slots that hold null or undefined, also by a narrowed type, as `user` does in `if (error) return [error, user]`. */
  readonly empties: ReadonlyMap<string, Absence>;
}

export function literalOf(types: Types, node: ts.Expression): Literal | undefined {
  const entries = entriesOf(node);
  if (!entries) return undefined;
  const empties = new Map<string, Absence>();
  for (const [key, entry] of entries) {
    const absence = absenceOf(entry) ?? narrowedAbsence(types, entry);
    if (absence) empties.set(key, absence);
  }
  return { node, entries, empties };
}

export function isEmpty({ entries, empties }: Literal, key: string): boolean {
  return !entries.has(key) || empties.has(key);
}

/** What the literals hold in a slot, where it is not empty. */
export function filledEntries(literals: readonly Literal[], key: string): ts.Expression[] {
  return literals.flatMap((literal) => (isEmpty(literal, key) ? [] : (literal.entries.get(key) ?? [])));
}

/** Whether there are values, and each is written as text. */
export function areMessages(values: readonly ts.Expression[]): boolean {
  return values.length > 0 && values.every((value) => ts.isStringLiteralLike(value) || ts.isTemplateExpression(value));
}

/** The call whose result the expression is a part of: `f()` for the `b` of `const [a, b] = f()`, and for `pair[1]`. */
export function callBehindSlot(types: Types, entry: ts.Expression): ts.CallExpression | undefined {
  const node = withoutWrappers(entry);
  const binding = types.declarationOf(node);
  const declaration = binding && ts.isBindingElement(binding) ? binding.parent.parent : undefined;
  const pair = isAccess(node) ? node.expression : undefined;
  const whole = declaration && ts.isVariableDeclaration(declaration) ? declaration.initializer : pair;
  const origin = whole && originOf(types, whole);
  return origin && ts.isCallExpression(origin) ? origin : undefined;
}

/** What makes a value, behind a constant and an `await`. */
export function originOf(types: Types, value: ts.Expression): ts.Expression {
  return withoutAwait(withoutWrappers(types.constantBehind(value) ?? value));
}

function narrowedAbsence(types: Types, entry: ts.Expression): Absence | undefined {
  if (!callBehindSlot(types, entry) || presentMembers(types.of(entry)).length > 0) return undefined;
  const [absence, ...others] = statedAbsences(types.of(entry));
  return others.length === 0 ? absence : undefined;
}

function entriesOf(node: ts.Expression): Entries | undefined {
  if (isWrapper(node)) return entriesOf(node.expression);
  if (ts.isArrayLiteralExpression(node)) {
    const isPlain = node.elements.every((element) => !ts.isSpreadElement(element) && !ts.isOmittedExpression(element));
    return isPlain ? new Map(node.elements.map((element, at) => [String(at), element])) : undefined;
  }
  if (!ts.isObjectLiteralExpression(node)) return undefined;
  const entries = new Map<string, ts.Expression>();
  for (const property of node.properties) {
    const [key, value] = [nameOf(property), valueOfProperty(property)];
    if (!value || key === undefined) return undefined;
    entries.set(key, value);
  }
  return entries;
}

/** The slot that an element of a pattern takes. */
export function keyOfElement(element: ts.BindingElement): string | undefined {
  const { parent, propertyName, name } = element;
  return ts.isArrayBindingPattern(parent)
    ? String(parent.elements.indexOf(element))
    : nameOf({ name: propertyName ?? name } as ts.NamedDeclaration);
}

export function withoutAwait(node: ts.Expression): ts.Expression {
  return ts.isAwaitExpression(node) ? withoutWrappers(node.expression) : node;
}
