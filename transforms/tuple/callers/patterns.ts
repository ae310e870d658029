// `[error, user]`, `{ data: user, error }`: on the left of a declaration or of an assignment.
import { nameOf } from "../../../src/analysis/syntax/functions.js";
import { allDefined } from "../../../src/collections.js";
import { ts } from "../../../src/compiler.js";
import { hasComments } from "../../../src/edit/comments.js";
import type { PairLayout } from "../layout/layout.js";
import { keyOfElement } from "../layout/literals.js";

export interface SlotName {
  readonly key: string;
  readonly name: ts.Identifier;
}

/** The plain names in a pattern, by slot. */
export function slotNamesIn(pattern: ts.Node, { keys }: PairLayout): SlotName[] | undefined {
  const isList = ts.isArrayBindingPattern(pattern) || ts.isArrayLiteralExpression(pattern);
  const listed = isList || ts.isObjectBindingPattern(pattern) ? pattern.elements : undefined;
  const elements: readonly ts.Node[] | undefined = ts.isObjectLiteralExpression(pattern) ? pattern.properties : listed;
  if (!elements || hasComments(pattern)) return undefined;
  const targets = elements.flatMap((element, at) => {
    if (ts.isOmittedExpression(element)) return [];
    const { key: written = "", name } = partsOf(element);
    const key = isList ? String(at) : written;
    return keys.includes(key) && name && ts.isIdentifier(name) ? { key, name } : undefined;
  });
  return allDefined(targets);
}

function partsOf(element: ts.Node): { key?: string; name?: ts.Node } {
  if (ts.isBindingElement(element)) {
    return element.initializer || element.dotDotDotToken ? {} : { key: keyOfElement(element), name: element.name };
  }
  if (ts.isShorthandPropertyAssignment(element))
    return element.objectAssignmentInitializer ? {} : { key: element.name.text, name: element.name };
  return ts.isPropertyAssignment(element) ? { key: nameOf(element), name: element.initializer } : { name: element };
}
