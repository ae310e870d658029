// Where a type is dropped, the members of one name on its two sides are one family, or are blocked.
//   const isKeyed = (v: unknown): v is Keyed => ...;  isKeyed(new Report());      Report.key is a Keyed.key
import { once, unique } from "../../collections.js";
import { ts } from "../../compiler.js";
import { type Blocker, blocked } from "../../vocabulary/blocker.js";
import type { Reason } from "../../vocabulary/reasons/index.js";
import { isOwnCode } from "../../workspace/workspace.js";
import { type Retyping, retypingsOf } from "../hazards/retypings.js";
import type { Analysis } from "../semantics/analysis.js";
import { ANY_KEY } from "../semantics/flow/leads.js";
import { type Origin, originsOf, possibleTypesOf } from "../semantics/flow/origins.js";
import { isConjuring } from "../semantics/flow/results.js";
import { isUntyped } from "../semantics/types.js";
import { withoutWrappers } from "../syntax/expressions.js";
import { nameOf } from "../syntax/functions.js";
import { type Member, declaresFunction, isOnPrototype, isPrivate } from "../syntax/members.js";
import { ownerOf } from "./lookalikes.js";
import type { MemberTable } from "./member-table.js";

export interface DroppedTypes {
  readonly contracts: ts.Declaration[][];
  readonly blockers: Map<ts.Node, Blocker>;
}

export function droppedTypeFinder(analysis: Analysis): (name: string, table: MemberTable) => DroppedTypes {
  const { types } = analysis;
  const retypings = once(() => retypingsOf(analysis));
  const dictionaries = once(() =>
    (retypings().get(ANY_KEY) ?? []).map(({ value }) => ({
      value,
      objects: possibleTypesOf(analysis, originsOf(analysis, value)).filter(
        ({ symbol }) => symbol?.flags & ts.SymbolFlags.Class,
      ),
    })),
  );

  return (name, table) => {
    const found: DroppedTypes = { contracts: [], blockers: new Map() };
    const block = (members: readonly ts.Node[], reason: Reason, at: ts.Node): void => {
      for (const member of members) if (!found.blockers.has(member)) found.blockers.set(member, blocked(reason, at));
    };
    for (const { value, path, target } of [...(retypings().get(name) ?? []), ...receiversOf(analysis, table)]) {
      const expected = types.declarationsOf(target, name);
      const origins = originsOf(analysis, value, path);
      const actual = possibleTypesOf(analysis, origins).flatMap((type) => types.declarationsOf(type, name));
      if (actual.some((member) => !expected.includes(member))) found.contracts.push(unique([...expected, ...actual]));
      for (const origin of origins.filter(({ ending }) => ending)) {
        const strangers = expected.filter((member) => mayBeForeign(analysis, member, origin));
        const isInTest = analysis.workspace.isTest(origin.at.getSourceFile().fileName);
        block(
          strangers,
          origin.ending === "proxy" ? "dynamic-access" : isInTest ? "mocked" : "untyped-origin",
          origin.at,
        );
        if (origin.ending !== "lost" || types.propertyOf(origin.type, name)) continue;
        // The value may just as well be any object of the project's that has the members of its type.
        const shape = isUntyped(origin.type) ? expected.some(isCallableContract) && target : origin.type;
        const others = table.declarations.filter((member) => !expected.includes(member));
        block(shape ? others.filter((member) => fits(analysis, member, shape)) : [], "untyped-origin", value);
      }
    }
    for (const { value, objects } of dictionaries()) {
      const members = objects.flatMap((type) => types.declarationsOf(type, name));
      const isCopied = ts.isSpreadAssignment(value.parent);
      block(isCopied ? members.filter((member) => !isOnPrototype(member)) : members, "escaping-object", value);
    }
    return found;
  };
}

function isCallableContract(member: ts.Node): boolean {
  return ts.isTypeElement(member) && declaresFunction(member) && isOwnCode(member.getSourceFile());
}

/** Anything passes for an interface on its way through `any`, so each object that is called as one is traced. */
function receiversOf({ types }: Analysis, table: MemberTable): Retyping[] {
  const accesses = [...table.accesses].flatMap(([member, found]) => (isCallableContract(member) ? found : []));
  return unique(accesses).map((access) =>
    ts.isBindingElement(access)
      ? { value: access.parent.parent, path: [], target: types.of(access.parent) }
      : { value: withoutWrappers(access.expression), path: [], target: types.of(access.expression) },
  );
}

/** Whether code that is not the project's may be what answers for the member. */
function mayBeForeign(analysis: Analysis, member: ts.Declaration, { ending, type, at }: Origin): boolean {
  // Data has no methods, but its plain property passes for a getter.
  if (ending === "data") return ts.isGetAccessor(member);
  if (ending === "proxy") return true;
  const name = nameOf(member) ?? "";
  if (isConjuring(analysis, at) && analysis.types.propertyOf(analysis.types.of(at), name)) return true;
  // What is caught, or kept in a loose collection, is most likely the instance that it is said to be.
  const isFromOutside = ts.isCallExpression(at) || ts.isIdentifier(at);
  return isUntyped(type) && (isFromOutside || ts.isGetAccessor(member) || ts.isTypeElement(member));
}

function fits(analysis: Analysis, member: Member, target: ts.Type): boolean {
  const owner = isPrivate(member) ? undefined : ownerOf(analysis, member);
  const required = target.getProperties().filter(({ flags }) => !(flags & ts.SymbolFlags.Optional));
  return (
    owner !== undefined && required.length > 0 && required.every(({ name }) => analysis.types.propertyOf(owner, name))
  );
}
