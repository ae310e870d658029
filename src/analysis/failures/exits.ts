// Where a `return` leaves a function exactly as a `throw` did.
import { ts } from "../../compiler.js";
import { closesIterator } from "../effects/moving.js";
import type { ProjectFacts } from "../semantics/facts.js";
import {
  type Implementation,
  catcherOf,
  flowOwnerOf,
  isImplementation,
  ownNodes,
  usesDisposal,
} from "../syntax/functions.js";

/** The function's own `throw` statements that no `catch` of its own sees. */
export function escapingThrows({ body }: Implementation): ts.ThrowStatement[] {
  return ownNodes(body)
    .filter(ts.isThrowStatement)
    .filter((statement) => !catcherOf(statement));
}

/**
 * Whether something between the node and `outer` closes on the way out: a `using`, or a loop over a generator or a stream.
 * Should the closing fail too, a throw keeps its own error and a return loses it.
 */
export function closesOnExit(facts: ProjectFacts, node: ts.Node, outer: ts.Node = flowOwnerOf(node)): boolean {
  const closer = ts.findAncestor(node, (at) => (at === outer ? "quit" : closesIterator(facts, at)));
  return closer !== undefined || usesDisposal({ body: isImplementation(outer) ? outer.body : outer });
}

export function canReturnInstead(facts: ProjectFacts, node: ts.Node): boolean {
  const owner = flowOwnerOf(node);
  const isInBody = isImplementation(owner) && node.pos >= owner.body.pos;
  return isInBody && !catcherOf(node) && !closesOnExit(facts, node);
}
