// One step back from a variable whose type says nothing, to the values that it is given.
import { ts } from "../../compiler.js";
import { callOf, methodCallOn, withWrappers } from "../syntax/expressions.js";
import { holderOf } from "../syntax/functions.js";
import { isMember } from "../syntax/members.js";
import type { Analysis } from "./analysis.js";
import { expressionOf, localReferences, referenceFinder } from "./references.js";

/** A variable's initialiser, or the arguments that a named function's parameter is given. */
export function valuesGivenTo(analysis: Analysis, name: ts.Expression): ts.Expression[] {
  const { types, index } = analysis;
  const declaration = ts.isIdentifier(name) ? types.symbolOf(name)?.valueDeclaration : undefined;
  if (declaration && ts.isVariableDeclaration(declaration))
    return declaration.initializer ? [declaration.initializer] : [];
  if (!declaration || !ts.isParameter(declaration)) return [];
  const holder = holderOf(declaration.parent);
  if (!holder?.name || !ts.isIdentifier(holder.name)) return [];
  const symbol = isMember(holder) ? undefined : types.symbolOf(holder.name);
  const at = declaration.parent.parameters.indexOf(declaration);
  return (symbol ? referenceFinder(analysis)(symbol).mentions : index.named(holder.name.text)).flatMap((mention) => {
    return callOf(expressionOf(mention))?.arguments[at] ?? [];
  });
}

/** Whether the value is called, on the spot or through a variable. */
export function isCalled(analysis: Analysis, node: ts.Node): boolean {
  if (!ts.isExpression(node)) return false;
  const value = withWrappers(node);
  const names = ts.isVariableDeclaration(value.parent) ? localReferences(analysis, value.parent).map(withWrappers) : [];
  return [value, ...names].some((candidate) => callOf(candidate) ?? methodCallOn(candidate, /^(call|apply|bind)$/));
}
