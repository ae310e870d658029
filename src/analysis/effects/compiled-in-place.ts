// Code that a framework's compiler or linter treats by where it stands. It must not move, in place or in time.
import { ts } from "../../compiler.js";
import { RESTORES_CONTEXT } from "../../frameworks/nuxt.js";
import { HOOK, USE } from "../../frameworks/react.js";
import { RUNE, SVELTE_COMPONENT, TRACKING_RUNE } from "../../frameworks/svelte.js";
import { MACRO, TRACKING_MACRO, VUE_COMPONENT } from "../../frameworks/vue.js";
import { isBinding } from "../semantics/variables.js";
import { isCallTo, isConst, isWrapper, withoutWrappers } from "../syntax/expressions.js";
import { flowOwnerOf, isAwaiting, ownNodes } from "../syntax/functions.js";

/** The first part of the node that must not go into a closure: a hook, a rune, a macro, or an `await` that is rewritten. */
export function compiledInPlace(node: ts.Node): ts.Node | undefined {
  return ownNodes(node).find((part) => {
    if (isAwaiting(part)) return hasItsAwaitsCompiled(flowOwnerOf(part));
    return [USE, HOOK, RUNE, MACRO].some((names) => isCallTo(part, names));
  });
}

/** Whether reading the variable subscribes to it or computes it, as with `let total = $derived(...)`. */
export function isTracked(declaration: ts.Node): boolean {
  if (!isBinding(declaration)) return false;
  const whole = ts.isBindingElement(declaration) ? ts.walkUpBindingElementsAndPatterns(declaration) : declaration;
  const value = whole.initializer && withoutWrappers(whole.initializer);
  if (value && (isCallTo(value, TRACKING_RUNE) || (whole !== declaration && isCallTo(value, TRACKING_MACRO))))
    return true;
  return isTopOf(SVELTE_COMPONENT, flowOwnerOf(declaration)) && !isConst(declaration);
}

function hasItsAwaitsCompiled(owner: ts.Node): boolean {
  // The function may be an option: `defineNuxtPlugin({ async setup() {} })`, `definePageMeta({ middleware: [...] })`.
  const isPacking = (node: ts.Node): boolean =>
    isWrapper(node) ||
    ts.isPropertyAssignment(node) ||
    ts.isObjectLiteralExpression(node) ||
    ts.isArrayLiteralExpression(node);
  const receiver = ts.findAncestor(owner.parent, (node) => !isPacking(node));
  if (receiver) return isCallTo(receiver, RESTORES_CONTEXT);
  return isTopOf(VUE_COMPONENT, owner) || isTopOf(SVELTE_COMPONENT, owner);
}

function isTopOf(kind: RegExp, owner: ts.Node): boolean {
  return ts.isSourceFile(owner) && kind.test(owner.fileName);
}
