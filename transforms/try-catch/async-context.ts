// try { storage.enterWith(await user()) } catch {}; next()
// A context that an async closure enters ends with the closure, so the code after it would not be in it.
import type { Analysis } from "../../src/analysis/semantics/analysis.js";
import { callOf, isMethodCall } from "../../src/analysis/syntax/expressions.js";
import { flowOwnerOf, holderOf, isImplementation, nameOf, ownNodes } from "../../src/analysis/syntax/functions.js";
import { ts } from "../../src/compiler.js";

/** The call by which a block enters an async context, itself or through the project's functions. */
export function contextEntryIn(analysis: Analysis, block: ts.Block): ts.Node | undefined {
  const { index, types } = analysis;
  const isEntry = (node: ts.Node): boolean =>
    isMethodCall(node, /^enterWith$/) ||
    (isMethodCall(node, /^enter$/) &&
      /Domain|Cls|Context|Storage/.test(types.of(node.expression.expression).getSymbol()?.name ?? ""));
  // Most projects have no such call, and then the checker is never asked.
  const entries = [...index.named("enterWith"), ...index.named("enter")].filter(({ parent }) => isEntry(parent.parent));
  // `storage.enterWith.bind(storage)` can be called under any name.
  const isTakenOff = index
    .named("enterWith")
    .some(({ parent }) => ts.isPropertyAccessExpression(parent) && !callOf(parent));
  if (entries.length === 0 && !isTakenOff) return undefined;
  const enterers = entries.map(flowOwnerOf).filter(isImplementation);

  const seen = new Set<ts.Node>();
  const enters = (node: ts.Node): boolean => {
    if (!ts.isCallExpression(node)) return false;
    const held = isTakenOff ? types.constantBehind(node.expression) : undefined;
    if (isEntry(node) || (held && index.namedWithin(held, "enterWith").length > 0)) return true;
    const callee = types.calledBy(node);
    if (!callee || seen.has(callee)) return false;
    seen.add(callee);
    if (isTakenOff && nameOf(callee) === "enterWith") return true;
    if (isImplementation(callee)) return ownNodes(callee.body).some(enters);
    // Behind a signature may stand any function of that name.
    const name = nameOf(ts.isFunctionTypeNode(callee) ? (callee.parent as ts.NamedDeclaration) : callee);
    return name !== undefined && enterers.some((fn) => nameOf(holderOf(fn) ?? fn) === name);
  };
  return ownNodes(block).find(enters);
}
