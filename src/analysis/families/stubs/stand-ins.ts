// const store = { load: () => null } as any: an object with no type may be used in the place of any that has the member,
// unless a test shows what it stands in for.
import { memoize, memoizeWeakly } from "../../../collections.js";
import { ts } from "../../../compiler.js";
import { providerAt } from "../../../frameworks/nest.js";
import { blocked } from "../../../vocabulary/blocker.js";
import { mayMeet, standsAlone } from "../../hazards/neighbours.js";
import type { Analysis } from "../../semantics/analysis.js";
import { accessOn, withWrappers } from "../../syntax/expressions.js";
import { nameOf } from "../../syntax/functions.js";
import type { Member } from "../../syntax/members.js";
import { alias } from "../definitions.js";
import { mayHoldFunction, type MemberTable } from "../member-table.js";
import type { Classified } from "../uses.js";
import { referencesToHolderOf } from "./settings.js";

interface Role {
  /** The members of the types that it is used as. */
  readonly contract: ts.Declaration[];
  /** Whether it goes nowhere else. */
  readonly isComplete: boolean;
}

/** The stand-ins that belong to the member's family, and a blocker for each that might. */
export function* standInsFor(analysis: Analysis, member: Member, { standIns }: MemberTable): Generator<Classified> {
  for (const other of standIns) {
    const mayStandIn = other !== member && (ts.isGetAccessor(member) || mayHoldFunction(other));
    if (!mayStandIn || !mayMeet(analysis, other, member)) continue;
    if (analysis.workspace.isInTest(other)) {
      if (rolesOf(analysis)(other).contract.includes(member)) yield alias(other);
      if (!isKnownStandIn(analysis, other)) yield blocked("mocked", other);
    } else if (other.getSourceFile() === member.getSourceFile() || !standsAlone(analysis, other.getSourceFile()))
      yield blocked("untyped-access", other);
  }
}

export function isKnownStandIn(analysis: Analysis, member: Member): boolean {
  if (!analysis.workspace.isInTest(member) || !ts.isObjectLiteralExpression(member.parent)) return false;
  const { contract, isComplete } = rolesOf(analysis)(member);
  return isComplete && contract.length > 0;
}

const rolesOf = memoizeWeakly((analysis: Analysis) => memoize((member: Member) => roleOf(analysis, member)));

function roleOf(analysis: Analysis, member: Member): Role {
  const { types, checker } = analysis;
  const contract: ts.Declaration[] = [];
  const declaredBy = (type: ts.Type | undefined): ts.Declaration[] =>
    (type ? types.declarationsOf(type, nameOf(member) ?? "") : []).filter(
      ({ parent }) => !ts.isObjectLiteralExpression(parent),
    );
  const values = new Set([member.parent].filter(ts.isExpression));
  for (const inner of values) {
    const value = withWrappers(inner);
    if (accessOn(value) || ts.isTypeQueryNode(value.parent)) continue;
    const cast = declaredBy(types.of(value));
    const expected = declaredBy(providedTypeOf(analysis, value) ?? checker.getContextualType(value));
    contract.push(...cast, ...expected);
    const references = referencesToHolderOf(analysis, value);
    if (!references && cast.length + expected.length === 0) return { contract, isComplete: false };
    for (const reference of references ?? []) values.add(reference);
  }
  return { contract, isComplete: true };
}

/** The class that a container's `{ provide: Users, useValue: value }` or `.overrideProvider(Users).useValue(value)` names. */
function providedTypeOf({ types }: Analysis, { parent }: ts.Expression): ts.Type | undefined {
  const provider = providerAt(parent);
  return provider?.isValue ? types.of(provider.token).getConstructSignatures()[0]?.getReturnType() : undefined;
}
