// Which of the project's functions and classes a value can be.
import { memoize, memoizeWeakly, remember } from "../../../collections.js";
import { ts } from "../../../compiler.js";
import { isShortCircuit, withoutWrappers } from "../../syntax/expressions.js";
import { isImplementation, isInlineFunction } from "../../syntax/functions.js";
import type { Analysis } from "../analysis.js";
import { isUntyped } from "../types.js";
import type { Lead } from "./leads.js";
import { typesAt } from "./shapes.js";
import { passedOnBy, sourcesOf } from "./sources.js";

/** A function in a deeper part of a value than this is not looked for. */
const DEEPEST = 3;

/** `seen` holds the places that earlier calls have searched, so that all the searches together visit each place once. */
export function functionsAt(analysis: Analysis, start: Lead, seen: Map<ts.Node, Set<string>>): ts.Node[] {
  const found: ts.Node[] = [];
  const pending = [start];
  for (const { node, path } of pending) {
    const paths = remember(seen, node, () => new Set<string>());
    if (paths.has(path.join(".")) || path.length > DEEPEST) continue;
    paths.add(path.join("."));
    const passedOn = passedOnBy(analysis, node, path);
    // A method in an object literal is not an expression, so it is found through the literal's type.
    const types =
      passedOn && !ts.isObjectLiteralExpression(node) ? [] : typesAt(analysis, analysis.types.of(node), path);
    const written = types.flatMap(declarationsBehind);
    found.push(...written);
    const isEnd = path.length === 0 && (ts.isFunctionLike(node) || ts.isClassLike(node)) && !ts.isAccessor(node);
    const sources =
      passedOn ??
      (!isEnd && (types.some(isCallable) || (path.length === 0 && mayBeFunction(analysis, node)))
        ? sourcesOf(analysis, node, path)
        : []);
    pending.push(...sources.filter((source) => typeof source !== "string"));
  }
  return found;
}

/** An inferred type leads straight to the function or class that it is the type of. */
function declarationsBehind(type: ts.Type): ts.Node[] {
  return (isCallable(type) ? (type.getSymbol()?.declarations ?? []) : []).filter(
    (node) => isImplementation(node) || ts.isClassLike(node),
  );
}

function isCallable(type: ts.Type): boolean {
  return (
    type.getCallSignatures().length + type.getConstructSignatures().length > 0 || type.getSymbol()?.name === "Function"
  );
}

/** Whether the value's type is callable. An untyped value counts only if it is a parameter. */
export function mayBeFunction(analysis: Analysis, value: ts.Node): boolean {
  const { types } = analysis;
  if (
    ts.isNewExpression(value) ||
    (ts.isPropertyAccessExpression(value) && !mayNameFunction(analysis)(value.name.text))
  )
    return false;
  const bounds = types.bounds(types.of(value));
  const declaration = ts.isIdentifier(value) ? types.declarationOf(value) : value;
  return (
    bounds.some(isCallable) || (bounds.some(isUntyped) && declaration !== undefined && ts.isParameter(declaration))
  );
}

/** A cheap `mayBeFunction` that reads declarations and infers no types. It is asked of every part of every template string. */
export function isDeclaredAsFunction(analysis: Analysis, value: ts.Expression, depth = 0): boolean {
  const { types } = analysis;
  const node = withoutWrappers(value);
  const isOneOf = (...values: (ts.Expression | undefined)[]): boolean =>
    values.some((inner) => inner && (depth >= 4 || isDeclaredAsFunction(analysis, inner, depth + 1)));
  if (ts.isFunctionLike(node) || ts.isClassLike(node)) return true;
  if (ts.isConditionalExpression(node)) return isOneOf(node.whenTrue, node.whenFalse);
  if (ts.isBinaryExpression(node)) return isShortCircuit(node) && isOneOf(node.left, node.right);
  if (ts.isPropertyAccessExpression(node)) return mayBeFunction(analysis, node);
  const declaration = types.definitionOf(node);
  if (!declaration || ts.isFunctionLike(declaration) || ts.isClassLike(declaration)) return declaration !== undefined;
  const { type, initializer } = declaration as Partial<ts.VariableDeclaration>;
  return type ? !ts.isToken(type) && types.bounds(types.of(type)).some(isCallable) : isOneOf(initializer);
}

/** Whether something of this name is a function or a class, or is declared to hold one. */
const mayNameFunction = memoizeWeakly(({ index, types }: Analysis) =>
  memoize((name: string) =>
    index.named(name).some((mention) => {
      const { parent } = mention;
      const { type, initializer } = parent as Partial<ts.VariableDeclaration>;
      if (ts.isFunctionLike(parent) || ts.isClassLike(parent)) return parent.name === mention && !ts.isAccessor(parent);
      if (ts.isAssertionExpression(parent)) return false;
      return type
        ? !ts.isToken(type) && types.bounds(types.of(type)).some(isCallable)
        : initializer !== undefined && isInlineFunction(withoutWrappers(initializer));
    }),
  ),
);
