// Throws that are no failure of a call: one that the types rule out, and one that is all that its function does.
import { ts } from "../../compiler.js";
import { canComplete } from "../semantics/completion.js";
import type { ProjectFacts } from "../semantics/facts.js";
import { isScopeReference } from "../semantics/references.js";
import { isNever, presentMembers } from "../semantics/types.js";
import { type Implementation, ownNodes, returnStatements } from "../syntax/functions.js";

export function onlyThrows({ types }: ProjectFacts, fn: Implementation): boolean {
  const isStuck = ts.isBlock(fn.body) && returnStatements(fn).length === 0 && !canComplete(fn.body);
  return isStuck || isNever(types.resultOf(fn));
}

/** `default: throw new Unknown(kind)`, where every `kind` has its case. */
export function isRuledOut(facts: ProjectFacts, statement: ts.ThrowStatement): boolean {
  const { parent } = statement;
  const branch = ts.isBlock(parent) && ts.isDefaultClause(parent.parent) ? parent.parent : parent;
  const isImpossible = (node: ts.Node): boolean =>
    ts.isIdentifier(node) && isScopeReference(node) && !ts.isPartOfTypeNode(node) && isNever(facts.types.of(node));
  if (!ts.isDefaultClause(branch)) return ownNodes(statement).some(isImpossible);
  return ownNodes(branch).some(isImpossible) || isExhaustive(facts, branch.parent.parent);
}

function isExhaustive({ types, checker }: ProjectFacts, { expression, caseBlock }: ts.SwitchStatement): boolean {
  const cases = caseBlock.clauses.filter(ts.isCaseClause).map((clause) => types.of(clause.expression));
  return presentMembers(types.of(expression)).every(
    (member) => member.flags & ts.TypeFlags.Unit && cases.some((type) => checker.isTypeAssignableTo(member, type)),
  );
}
