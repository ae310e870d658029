// Calls of the language's reflective functions, under whatever name, and not of something else that bears their name.
//   const { entries } = Object; entries(store)      is a call of "Object.entries"
import { closureOf, memoizeWeakly } from "../../collections.js";
import { ts } from "../../compiler.js";
import { isOwnCode } from "../../workspace/file-kinds.js";
import { accessOn, keyOf, withWrappers } from "../syntax/expressions.js";
import { isMarked } from "../syntax/members.js";
import type { Name } from "../syntax/site-index.js";
import type { Analysis } from "./analysis.js";
import { isScopeReference, referencesOf } from "./references.js";

export type Call = ts.CallExpression | ts.NewExpression;

const REFLECTIVE = ["Object", "Reflect", "Proxy", "JSON", "structuredClone"];
const GLOBAL_OBJECTS = ["globalThis", "window", "self", "global"];

/** Whether the name is a global of the platform, such as `Object`, and not a variable of the project that hides it. */
export function isPlatformName({ types }: Analysis, name: Name): boolean {
  if (!isScopeReference(name)) return false;
  const declaration = types.declarationOf(name) ?? types.symbolOf(name)?.declarations?.[0];
  // JavaScript declares `window` by assigning to one of its members.
  return (
    !declaration ||
    isMarked(declaration, "Ambient") ||
    ts.isIdentifier(declaration) ||
    !isOwnCode(declaration.getSourceFile())
  );
}

/** Every expression whose value is the global object. */
export const globalObjects: (analysis: Analysis) => ReadonlySet<ts.Expression> = memoizeWeakly((analysis) => {
  const named = GLOBAL_OBJECTS.flatMap((text) => analysis.index.named(text));
  return closureOf(named.filter((name) => isPlatformName(analysis, name)).map(withWrappers), ({ parent }) =>
    ts.isVariableDeclaration(parent) ? referencesOf(analysis, parent).map(withWrappers) : [],
  );
});

export const builtinCalls: (analysis: Analysis) => ReadonlyMap<Call, string> = memoizeWeakly((analysis) => {
  const calls = new Map<Call, string>();
  const seen = new Set<ts.Node>();
  const follow = (expression: ts.Expression, name: string): void => {
    const value = withWrappers(expression);
    if (seen.has(value)) return;
    seen.add(value);
    const { parent } = value;
    const access = accessOn(value);
    if (access) follow(access, `${name}.${keyOf(access) ?? ""}`);
    else if (ts.isCallOrNewExpression(parent) && parent.expression === value) calls.set(parent, name);
    else if (ts.isVariableDeclaration(parent)) followBinding(parent, name);
  };
  const followBinding = (binding: ts.VariableDeclaration | ts.BindingElement, name: string): void => {
    for (const reference of referencesOf(analysis, binding)) follow(reference, name);
    for (const element of ts.isObjectBindingPattern(binding.name) ? binding.name.elements : [])
      followBinding(element, `${name}.${(element.propertyName ?? element.name).getText()}`);
  };
  for (const text of REFLECTIVE) {
    for (const name of analysis.index.named(text)) {
      const { parent } = name;
      if (isPlatformName(analysis, name)) follow(name, text);
      else if (ts.isPropertyAccessExpression(parent) && globalObjects(analysis).has(parent.expression))
        follow(parent, text);
    }
  }
  return calls;
});

export function builtinOf(analysis: Analysis, node: ts.Node): string | undefined {
  return ts.isCallOrNewExpression(node) ? builtinCalls(analysis).get(node) : undefined;
}
