import { append, memoize, memoizeWeakly, once, unique } from "../../collections.js";
import { ts } from "../../compiler.js";
import { CALLS_THROUGH } from "../../frameworks/sinon.js";
import { blocked, type Blocker } from "../../vocabulary/blocker.js";
import type { Reason } from "../../vocabulary/reasons/index.js";
import { isOwnCode } from "../../workspace/file-kinds.js";
import type { Analysis } from "../semantics/analysis.js";
import type { Path } from "../semantics/flow/leads.js";
import { originsOf, possibleTypesOf } from "../semantics/flow/origins.js";
import { presentMembers } from "../semantics/types.js";
import { withoutWrappers } from "../syntax/expressions.js";
import { nameOf } from "../syntax/functions.js";
import { isMarked } from "../syntax/members.js";
import type { Policy } from "./policy.js";

export type Cause = Blocker["at"];

export type MemberTest = (member: ts.Declaration) => boolean;

interface Suspicion {
  readonly blocker: Blocker;
  /** Whether the blocker applies to this member. It is asked only of members that might be converted. */
  holds(member: ts.Declaration): boolean;
}

/** The declarations that some code reaches without naming them. */
export class IndirectUses {
  /** By member name: declarations that a call into a library lets stand in for each other. */
  readonly contracts = new Map<string, ts.Declaration[][]>();
  /** For an exported function, the module names by which tests replace it with a mock that has no answer yet. */
  readonly automocks = new Map<ts.Node, ts.StringLiteralLike[]>();
  private readonly suspicions = new Map<ts.Node, Suspicion[]>();
  private readonly openSuspicions: Suspicion[] = [];
  private readonly fullyBlocked = new Set<ts.Type>();
  private readonly mocked = new Set<ts.Type>();

  constructor(
    readonly analysis: Analysis,
    readonly policy: Policy,
  ) {}

  blockerOf(declaration: ts.Declaration): Blocker | undefined {
    const holds = (suspicion: Suspicion): boolean => suspicion.holds(declaration);
    return (this.suspicions.get(declaration)?.find(holds) ?? this.openSuspicions.find(holds))?.blocker;
  }

  /** The type of an expression whatever it is cast to. */
  realTypeOf(expression: ts.Expression): ts.Type {
    return this.analysis.types.of(withoutWrappers(expression));
  }

  /** The types of the objects that can get to this expression, or to a part of it. */
  objectsAt(expression: ts.Expression, path: Path = []): ts.Type[] {
    return possibleTypesOf(this.analysis, originsOf(this.analysis, withoutWrappers(expression), path));
  }

  ownMembersOf(type: ts.Type): ts.Declaration[] {
    const { checker } = this.analysis;
    // `Box<string>` has the declarations of `Box<T>`, and spares the checker a set of members for each argument.
    return presentMembers(checker.getApparentType(type))
      .filter((member) => !checker.isArrayType(member))
      .flatMap((object) => this.declaredIn(genericOf(object)));
  }

  private readonly declaredIn = memoize((object: ts.Type): ts.Declaration[] =>
    object
      .getProperties()
      .flatMap((symbol) => this.analysis.types.original(symbol).declarations ?? [])
      .filter(isOwnCode),
  );

  /** Ties each member of `source` to its namesake in `target`, the type that it is used as. */
  link(source: ts.Type, target: ts.Type): void {
    const { types, checker } = this.analysis;
    if (source === target) return;
    const expected = presentMembers(target).flatMap((member) => checker.getApparentType(member).getProperties());
    for (const name of unique(expected.map((property) => property.name))) {
      const own = types.declarationsOf(source, name);
      if (own.length > 0) append(this.contracts, name, [...own, ...types.declarationsOf(target, name)]);
    }
  }

  blockAll(objects: readonly ts.Type[], reason: Reason, at: Cause): void {
    for (const type of objects) {
      if (this.fullyBlocked.has(type)) continue;
      this.fullyBlocked.add(type);
      this.blockSome([type], () => true, reason, at);
    }
  }

  /** With every method replaced, nothing is left to call a private or protected one, unless a mock calls through. */
  blockMocked(objects: readonly ts.Type[], at: Cause): void {
    const callsThrough = CALLS_THROUGH.some((name) => this.analysis.index.named(name).length > 0);
    const isCallable = (member: ts.Declaration): boolean =>
      callsThrough || !isMarked(member, "NonPublicAccessibilityModifier");
    const fresh = objects.filter((type) => !this.mocked.has(type));
    for (const type of fresh) this.mocked.add(type);
    this.blockSome(fresh, isCallable, "mocked", at);
  }

  blockSome(objects: readonly ts.Type[], isReached: MemberTest, reason: Reason, at: Cause): void {
    const suspicion = suspicionOf(blocked(reason, at), isReached);
    for (const member of this.membersOfAll(objects)) append(this.suspicions, member, suspicion);
  }

  /** Like `blockSome`, but `objects` is computed only once some member passes `isReached`. */
  blockRarely(objects: () => readonly ts.Type[], isReached: MemberTest, reason: Reason, at: Cause): void {
    const members = once(() => this.membersOfAll(objects()));
    this.openSuspicions.push(suspicionOf(blocked(reason, at), (member) => isReached(member) && members().has(member)));
  }

  block(declarations: readonly ts.Node[], reason: Reason, at: Cause): void {
    for (const declaration of declarations)
      append(this.suspicions, declaration, { blocker: blocked(reason, at), holds: () => true });
  }

  /** Many keys ask about the same long list, that of all untyped objects. */
  private readonly membersOfAll = memoizeWeakly(
    (objects: readonly ts.Type[]) => new Set(objects.flatMap((type) => this.ownMembersOf(type))),
  );
}

function genericOf(type: ts.Type): ts.Type {
  const { objectFlags = 0, target } = type as Partial<ts.TypeReference>;
  return objectFlags & ts.ObjectFlags.Reference && target ? target : type;
}

/** No key and no reflection reaches a `#private` member. */
function suspicionOf(blocker: Blocker, isReached: MemberTest): Suspicion {
  return { blocker, holds: (member) => !nameOf(member)?.startsWith("#") && isReached(member) };
}

/** The types, and for each class among them the type of its instances. */
export function withInstances(types: readonly ts.Type[]): ts.Type[] {
  return types.flatMap((type) => [type, ...type.getConstructSignatures().map((made) => made.getReturnType())]);
}
