// emitter.on("saved", listener); emitter.emit("saved"): a call into a package can run what the package was given earlier.
import { append, memoizeWeakly } from "../../collections.js";
import { ts } from "../../compiler.js";
import { type Routine, callGraphOf } from "../effects/call-graph.js";
import type { Analysis } from "../semantics/analysis.js";
import { descendants, isMethodCall, lastNameOf, withoutWrappers } from "../syntax/expressions.js";
import { holderOf, isImplementation, isInlineFunction, nameOf } from "../syntax/functions.js";
import { keepsCallbacks } from "./handlers.js";

/** Node.js's modules count as a package each. */
export function packageDeclaring(declaration: ts.Node): string {
  const { fileName } = declaration.getSourceFile();
  return /^.*\/node_modules\/(@types\/node\/[^/]+|@[^/]+\/[^/]+|[^/]+)/.exec(fileName)?.[1] ?? fileName;
}

/** By package, the project's functions that it keeps: listeners, hooks, and the methods that its decorators mark. */
export const callbacksKeptBy: (analysis: Analysis) => ReadonlyMap<string, readonly Routine[]> = memoizeWeakly(
  (analysis) => {
    const { index, workspace } = analysis;
    const graph = callGraphOf(analysis);
    const kept = new Map<string, Routine[]>();
    const add = (keeper: ts.Node, routines: readonly Routine[]): void => {
      const declaration = ts.isCallOrNewExpression(keeper) ? analysis.types.calledBy(keeper) : undefined;
      for (const one of declaration ? [declaration] : graph.calleesOf(keeper).library)
        for (const routine of routines) append(kept, packageDeclaring(one), routine);
    };
    // Syntax rules out most calls, and spares the types of their arguments.
    const functionNames = new Set(index.functions.flatMap((fn) => holderOf(fn) ?? []).map(nameOf));
    const mayBeFunction = (argument: ts.Expression): boolean => {
      const value = withoutWrappers(argument);
      if (isInlineFunction(value) || isMethodCall(value, /^bind$/) || functionNames.has(lastNameOf(value))) return true;
      return (
        (ts.isObjectLiteralExpression(value) || ts.isArrayLiteralExpression(value)) &&
        descendants(value).some(isImplementation)
      );
    };
    for (const call of index.calls) {
      if (!call.arguments?.some(mayBeFunction) || workspace.isInTest(call)) continue;
      if (keepsCallbacks(analysis, call)) add(call, graph.callbacksOf(call).routines);
    }
    for (const decorator of index.decorators) {
      const { parent, expression } = decorator;
      const marked: readonly ts.Node[] = ts.isClassLike(parent) ? parent.members : [parent];
      add(ts.isCallExpression(expression) ? expression : decorator, marked.filter(isImplementation));
    }
    return kept;
  },
);
