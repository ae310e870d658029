// What a thrown value really is, whatever its type says: `const make = (): Missing => new Error()` compiles.
import { ts } from "../../compiler.js";
import { isOwnCode } from "../../workspace/file-kinds.js";
import { callGraphOf, isClosed } from "../effects/call-graph.js";
import type { Analysis } from "../semantics/analysis.js";
import { descendants, isLiteral, withoutWrappers } from "../syntax/expressions.js";
import { branchesOf, isAsync, isImplementation, returnedExpressions } from "../syntax/functions.js";
import { type ErrorClass, ancestryOf, errorClassesOf, extendsClass } from "./error-classes.js";

/** The classes whose `new` made the value, in place or in a factory. None for a literal, and undefined if it is not known. */
export function classesMadeBy(
  analysis: Analysis,
  value: ts.Expression,
  seen: readonly ts.Node[] = [],
): ErrorClass[] | undefined {
  const { types, checker } = analysis;
  const node = withoutWrappers(value);
  const ofAll = (values: readonly ts.Expression[]): ErrorClass[] | undefined => {
    const made = values.map((one) => classesMadeBy(analysis, one, [...seen, node]));
    return made.every((classes) => classes !== undefined) ? made.flat() : undefined;
  };
  if (seen.includes(node)) return undefined;
  if (isLiteral(node) || ts.isTemplateExpression(node) || ts.isObjectLiteralExpression(node)) return [];
  if (ts.isConditionalExpression(node)) return ofAll(branchesOf(node));
  if (ts.isNewExpression(node)) {
    const named = checker.getSymbolAtLocation(node.expression);
    const isClassItself = named && types.original(named) === types.of(node).getSymbol();
    return isClassItself ? (errorClassesOf(analysis, types.of(node)) ?? []) : undefined;
  }
  if (ts.isCallExpression(node)) {
    const callees = callGraphOf(analysis).calleesOf(node);
    const factories = callees.routines.filter(isImplementation);
    return isClosed(callees) && !factories.some(isAsync) ? ofAll(factories.flatMap(returnedExpressions)) : undefined;
  }
  const initial = types.constantBehind(node);
  return initial && ofAll([initial]);
}

/** Whether `instanceof` will say of the value what its declared classes say. */
export function isSurelyOf(analysis: Analysis, value: ts.Expression, declared: readonly ErrorClass[]): boolean {
  const made = classesMadeBy(analysis, value) ?? [];
  const fits = (one: ErrorClass): boolean =>
    declared.some((base) => extendsClass(one, base)) && hasPlainPrototype(analysis, one);
  return made.length > 0 && made.every(fits);
}

/** A class compiled for ES5 loses its prototype to `Error`, and one that sets its own may give its subclasses the wrong one. */
function hasPlainPrototype({ workspace }: Analysis, errorClass: ErrorClass): boolean {
  const meddles = (node: ts.Node): boolean =>
    ts.isIdentifier(node) && /^(setPrototypeOf|__proto__|hasInstance)$/.test(node.text);
  return ancestryOf(errorClass).every(({ valueDeclaration: declaration }) => {
    const file = declaration?.getSourceFile();
    if (!declaration || !file) return true;
    const target = isOwnCode(file) ? workspace.loader.projectOf(file.fileName).options.target : ts.ScriptTarget.Latest;
    const isOld = target === undefined || target < ts.ScriptTarget.ES2015;
    return !isOld && !descendants(declaration).some(meddles);
  });
}
