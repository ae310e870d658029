// Which of the project's functions and classes a value can be.
import { memoize, memoizeWeakly, remember } from "../../../collections.js";
import { ts } from "../../../compiler.js";
import { isShortCircuit, methodCallOn, withoutWrappers } from "../../syntax/expressions.js";
import { isImplementation, isInlineFunction } from "../../syntax/functions.js";
import type { Analysis } from "../analysis.js";
import { isUntyped } from "../types.js";
import type { Lead } from "./leads.js";
import { typesAt } from "./shapes.js";
import { passedOnBy, sourcesOf } from "./sources.js";

const MOST_PLACES = 500;

export function functionsAt(analysis: Analysis, start: Lead): ts.Node[] {
  const found: ts.Node[] = [];
  const seen = new Map<ts.Node, Set<string>>();
  const pending = [start];
  for (const { node, path } of pending) {
    const paths = remember(seen, node, () => new Set<string>());
    if (paths.has(path.join(".")) || path.length > 3 || seen.size > MOST_PLACES) continue;
    paths.add(path.join("."));
    const passedOn = passedOnBy(analysis, node, path);
    // A method of a literal is no expression, so no lead goes to it.
    const types =
      passedOn && !ts.isObjectLiteralExpression(node) ? [] : typesAt(analysis, analysis.types.of(node), path);
    const written = types.flatMap(declarationsBehind);
    found.push(...written);
    const isEnd = path.length === 0 && (ts.isFunctionLike(node) || ts.isClassLike(node)) && !ts.isAccessor(node);
    const sources =
      passedOn ??
      (!isEnd && types.some((type) => isCallable(type) || isUntyped(type)) ? sourcesOf(analysis, node, path) : []);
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

/** Goes by declarations, since nearly every value that is asked about is a string. Of untyped ones only parameters count. */
export function isFunctionValue(analysis: Analysis, value: ts.Expression): boolean {
  const { types, checker } = analysis;
  const node = withoutWrappers(value);
  if (ts.isFunctionLike(node) || ts.isClassLike(node)) return true;
  if (ts.isConditionalExpression(node))
    return isFunctionValue(analysis, node.whenTrue) || isFunctionValue(analysis, node.whenFalse);
  if (ts.isBinaryExpression(node))
    return isShortCircuit(node) && (isFunctionValue(analysis, node.left) || isFunctionValue(analysis, node.right));
  if (ts.isElementAccessExpression(node)) return types.bounds(types.of(node)).some(isCallable);
  if (ts.isPropertyAccessExpression(node))
    return mayNameFunction(analysis)(node.name.text) && types.bounds(types.of(node)).some(isCallable);
  if (ts.isCallExpression(node))
    return methodCallOn(node, /^toString$/) !== undefined && types.bounds(types.of(node)).some(isCallable);
  const symbol = ts.isIdentifier(node) ? types.symbolOf(node) : undefined;
  const declaration = symbol && types.original(symbol).valueDeclaration;
  if (!symbol || !declaration) return false;
  const bounds = types.bounds(checker.getTypeOfSymbol(types.original(symbol)));
  return bounds.some(isCallable) || (ts.isParameter(declaration) && bounds.some(isUntyped));
}

/** Whether something of this name is a function or a class, or is declared to hold one. */
const mayNameFunction = memoizeWeakly(({ index, types }: Analysis) =>
  memoize((name: string) =>
    index.named(name).some(({ parent }) => {
      const { type, initializer } = parent as Partial<ts.VariableDeclaration>;
      if (ts.isFunctionLike(parent) || ts.isClassLike(parent)) return !ts.isAccessor(parent);
      if (ts.isAssertionExpression(parent)) return false;
      return type
        ? !ts.isToken(type) && types.bounds(types.of(type)).some(isCallable)
        : initializer !== undefined && isInlineFunction(withoutWrappers(initializer));
    }),
  ),
);
