// globalThis.storage = new MemoryStore(): any script can now call it, under any type.
import { ts } from "../../compiler.js";
import { builtinOf, globalObjects } from "../semantics/builtins.js";
import { ANY_KEY } from "../semantics/flow/leads.js";
import { accessOn, isAssignmentOperator, withWrappers, withoutWrappers } from "../syntax/expressions.js";
import { type IndirectUses, withInstances } from "./indirect-uses.js";

export function globals(indirect: IndirectUses): void {
  const { analysis } = indirect;
  for (const global of globalObjects(analysis)) {
    const { parent } = global;
    const builtin = builtinOf(analysis, parent) ?? "";
    const given = ts.isCallExpression(parent) && parent.arguments[0] === global ? parent.arguments.slice(1) : [];
    const isStoring = /^(Object\.assign|Reflect\.set|\w+\.definePropert(y|ies))$/.test(builtin);
    for (const value of isStoring ? given : assignedUnder(global)) expose(indirect, value);
  }
}

/** The `value` of `global.a = value` or `global.a.b = value`. */
function assignedUnder(object: ts.Expression): ts.Expression[] {
  const access = accessOn(object);
  const place = access && withWrappers(access);
  if (!place) return [];
  const { parent } = place;
  const isAssigned =
    ts.isBinaryExpression(parent) && parent.left === place && isAssignmentOperator(parent.operatorToken.kind);
  return isAssigned ? [parent.right] : assignedUnder(place);
}

/** An object literal there is a namespace, whose parts are as public as it is. */
function expose(indirect: IndirectUses, value: ts.Expression): void {
  indirect.blockAll(withInstances(indirect.objectsAt(value)), "escaping-object", value);
  const literal = withoutWrappers(value);
  if (!ts.isObjectLiteralExpression(literal)) return;
  indirect.blockAll(indirect.objectsAt(literal, [ANY_KEY]), "escaping-object", value);
  for (const member of literal.properties) if (ts.isPropertyAssignment(member)) expose(indirect, member.initializer);
}
