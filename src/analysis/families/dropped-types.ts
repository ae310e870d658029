// A cast, a type predicate or `any` lets a value pass for a type that the compiler has not checked it against.
// Members of the same name in the real type and the claimed type then join one family, or are blocked.
//   const isKeyed = (v: unknown): v is Keyed => ...;  isKeyed(new Report());      Report.key is a Keyed.key
import { memoize, once, unique } from "../../collections.js";
import { ts } from "../../compiler.js";
import { blocked, type Blocker } from "../../vocabulary/blocker.js";
import type { Reason } from "../../vocabulary/reasons/index.js";
import { isOwnCode } from "../../workspace/file-kinds.js";
import { type Retyping, retypingsOf } from "../hazards/retypings.js";
import type { Analysis } from "../semantics/analysis.js";
import { ANY_KEY } from "../semantics/flow/leads.js";
import { mayBeSubtype, type Origin, originsOf, possibleTypesOf } from "../semantics/flow/origins.js";
import { isClaimed, isConjuring } from "../semantics/flow/results.js";
import { typesAt } from "../semantics/flow/shapes.js";
import { subtypesOf } from "../semantics/subtypes.js";
import { isUntyped, requiredNamesOf } from "../semantics/types.js";
import { withoutWrappers } from "../syntax/expressions.js";
import { nameOf } from "../syntax/functions.js";
import { declaresFunction, isOnPrototype, isPrivate, type Member } from "../syntax/members.js";
import { ownerOf } from "./lookalikes.js";
import type { MemberTable } from "./member-table.js";
import { Ties } from "./ties.js";

/** How many places a trace may visit. It can be small: past it, the value counts as anything that its type admits. */
const FAR_BUDGET = 48;

export function droppedTypeFinder(analysis: Analysis): (name: string, table: MemberTable) => DroppedTypes {
  const retypings = once(() => (analysis.isRough ? new Map<string, Retyping[]>() : retypingsOf(analysis)));
  const instancesAt = (value: ts.Node): ts.Type[] =>
    possibleTypesOf(analysis, originsOf(analysis, value)).filter(({ symbol }) => symbol?.flags & ts.SymbolFlags.Class);
  const dictionaries = once(
    () =>
      retypings()
        .get(ANY_KEY)
        ?.map(({ value }) => ({ value, objects: instancesAt(value) })) ?? [],
  );
  return (name, table) => {
    const found = new DroppedTypes(analysis, name, table);
    for (const retyping of retypings().get(name) ?? []) found.addRetyping(retyping);
    for (const { value, objects } of dictionaries()) found.addDictionary(value, objects);
    return found;
  };
}

/** The ties and blockers that unchecked types cause among the members of one name. */
class DroppedTypes {
  readonly contracts: ts.Declaration[][] = [];
  readonly blockers = new Map<ts.Node, Blocker>();
  private readonly fitting = memoize((shape: ts.Type) => {
    // A primitive has members too, such as `valueOf`, but no object of the project's is one.
    const isObject = shape.flags & (ts.TypeFlags.StructuredType | ts.TypeFlags.Instantiable);
    const required = isObject ? requiredNamesOf(shape) : [];
    return this.table.declarations.filter((member) => required.length > 0 && hasAll(this.analysis, member, required));
  });
  /** The member as each subtype of a type declares it. All the trails that end in that type share the one list. */
  private readonly overridesBelow = memoize((type: ts.Type) => {
    const { types, checker } = this.analysis;
    const subtypes = subtypesOf(this.analysis, checker.getApparentType(type));
    return unique(subtypes.flatMap((subtype) => types.declarationsOf(subtype, this.name)));
  });

  /**
   * A value that has passed through `any` can be taken for any interface. So the object of each call to an interface's
   * method is traced too. This adds to `blockers`, so ask it first.
   */
  readonly tiesOfCalls: () => Ties<ts.Declaration> = once(() => {
    const groups = this.table.declarations
      .filter(isCallableContract)
      .flatMap((contract) => this.table.accesses.get(contract) ?? [])
      .flatMap((access) => {
        const object = ts.isBindingElement(access) ? access.parent : access.expression;
        const value = ts.isExpression(object) ? withoutWrappers(object) : object.parent;
        return this.trace({ value, path: [], target: this.analysis.types.of(object) });
      });
    return new Ties(unique(groups));
  });

  constructor(
    private readonly analysis: Analysis,
    private readonly name: string,
    private readonly table: MemberTable,
  ) {}

  addRetyping(retyping: Retyping): void {
    const { types } = this.analysis;
    const { value, path, target } = retyping;
    const declared = typesAt(this.analysis, types.of(value), path).map((type) => types.declarationsOf(type, this.name));
    // A value whose own type has the member needs no following, unless that type is only claimed.
    const isKnown = declared.every((found) => found.length > 0) && !isClaimed(this.analysis, value);
    this.contracts.push(
      ...(isKnown ? tie(types.declarationsOf(target, this.name), declared.flat()) : this.trace(retyping)),
    );
  }

  addDictionary(value: ts.Node, objects: readonly ts.Type[]): void {
    const members = objects.flatMap((type) => this.analysis.types.declarationsOf(type, this.name));
    const isCopied = ts.isSpreadAssignment(value.parent);
    this.block(isCopied ? members.filter((member) => !isOnPrototype(member)) : members, "escaping-object", value);
  }

  /** Blocks the members that the value may get from unknown code, and returns the groups of members that it ties. */
  private trace({ value, path, target }: Retyping): ts.Declaration[][] {
    const { analysis, name } = this;
    const { types, workspace } = analysis;
    const expected = types.declarationsOf(target, name);
    const origins = originsOf(analysis, value, path, FAR_BUDGET);
    const possible: ts.Declaration[][] = [];
    for (const origin of origins.filter(({ ending }) => ending)) {
      const { at, type, ending } = origin;
      const doubt = workspace.isInTest(at) ? "mocked" : "untyped-origin";
      const strangers = expected.filter((member) => mayBeForeign(analysis, member, origin));
      this.block(strangers, ending === "proxy" ? "dynamic-access" : doubt, at);
      if (ending !== "lost" || types.propertyOf(type, name)) continue;
      // The value may just as well be any object of the project's that has the members of its type.
      const shape = isUntyped(type) ? expected.some(isCallableContract) && target : type;
      if (shape) possible.push(this.fitting(shape));
    }
    const groups = unique([...possible, ...origins.filter(mayBeSubtype).map(({ type }) => this.overridesBelow(type))]);
    const actual = origins.flatMap(({ type }) => types.declarationsOf(type, name));
    return [...tie(expected, [...actual, ...groups.flatMap((group) => group.slice(0, 1))]), ...groups];
  }

  private block(members: readonly ts.Node[], reason: Reason, at: ts.Node): void {
    for (const member of members) if (!this.blockers.has(member)) this.blockers.set(member, blocked(reason, at));
  }
}

function tie(expected: readonly ts.Declaration[], actual: readonly ts.Declaration[]): ts.Declaration[][] {
  return actual.some((member) => !expected.includes(member)) ? [unique([...expected, ...actual])] : [];
}

function isCallableContract(member: ts.Node): boolean {
  return ts.isTypeElement(member) && declaresFunction(member) && isOwnCode(member);
}

/** Whether code that is not the project's may be what answers for the member. */
function mayBeForeign(analysis: Analysis, member: ts.Declaration, { ending, type, at }: Origin): boolean {
  // Parsed or cloned data has no methods, but it can have a plain property where the class has a getter.
  if (ending === "data") return ts.isGetAccessor(member);
  if (ending === "proxy") return true;
  const name = nameOf(member) ?? "";
  if (isConjuring(analysis, at) && analysis.types.propertyOf(analysis.types.of(at), name)) return true;
  // What is caught, or kept in a loose collection, is most likely the instance that it is said to be.
  const isFromOutside = ts.isCallExpression(at) || ts.isIdentifier(at);
  return isUntyped(type) && (isFromOutside || ts.isGetAccessor(member) || ts.isTypeElement(member));
}

function hasAll(analysis: Analysis, member: Member, names: readonly string[]): boolean {
  // An object literal's names can be read from its syntax. Its type would cost the types of all its values.
  const written = ts.isObjectLiteralExpression(member.parent) ? member.parent.properties.map(nameOf) : [undefined];
  if (!written.includes(undefined)) return names.every((name) => written.includes(name) || name in Object.prototype);
  const owner = isPrivate(member) ? undefined : ownerOf(analysis, member);
  return owner !== undefined && names.every((name) => analysis.types.propertyOf(owner, name));
}
