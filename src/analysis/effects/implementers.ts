// The declarations that `store.find` can mean at run time: the one that its type names, overrides and implementations.
import { memoize, remember, unique } from "../../collections.js";
import { ts } from "../../compiler.js";
import type { Analysis } from "../semantics/analysis.js";
import { expressionOf } from "../semantics/references.js";
import { subtypesOf } from "../semantics/subtypes.js";
import { isAbsent, requiredNamesOf } from "../semantics/types.js";
import { isAccess, isWritten, withoutWrappers, withWrappers } from "../syntax/expressions.js";
import { isImplementation, nameOf } from "../syntax/functions.js";
import { containerOf, isMember, type Member } from "../syntax/members.js";

/** A name that all classes and literals are filed under, for an interface that requires none. */
const EVERY_HOLDER = "";

export class Implementers {
  /** Comparing shapes is costly, so only members that pass `isSought` are found by their shape alone. */
  constructor(
    private readonly analysis: Analysis,
    private readonly isSought: (member: Member) => boolean = isMember,
  ) {}

  /** Whether any class or literal of the project has an accessor of this name. Most reads need no type after that. */
  readonly hasAccessor: (name: string) => boolean = memoize((name) => this.membersNamed(name).some(ts.isAccessor));
  readonly hasMethod: (name: string) => boolean = memoize((name) => this.membersNamed(name).some(isImplementation));

  of(receiver: ts.Node, name: string): ts.Node[] {
    const { types } = this.analysis;
    if (name.startsWith("#"))
      return this.membersNamed(name).filter(({ parent }) => ts.findAncestor(receiver, (at) => at === parent));
    // `(store as any).find()` still calls the store's method.
    const views = unique([receiver, ts.isExpression(receiver) ? withoutWrappers(receiver) : receiver]);
    const owners = views.flatMap((view) => types.bounds(types.of(view))).filter((type) => !isAbsent(type));
    const isExact = receiver.kind === ts.SyntaxKind.SuperKeyword;
    return unique(owners.flatMap((owner) => (isExact ? this.declaredBy(owner, name) : this.inOrBelow(owner)(name))));
  }

  /** The `value` of each `object.name = value` that may write one of these members. */
  assignedTo(declarations: readonly ts.Node[], name: string): ts.Expression[] {
    return this.assignments(name)
      .filter(({ members }) => members.some((member) => declarations.includes(member)))
      .map(({ value }) => value);
  }

  private readonly assignments = memoize((name: string) => {
    const { index, types } = this.analysis;
    const written = index.named(name).map(expressionOf).filter(isAccess).filter(isWritten);
    return written.flatMap((access) => {
      const { parent } = withWrappers(access);
      if (!ts.isBinaryExpression(parent)) return [];
      const members = name.startsWith("#")
        ? this.of(access.expression, name)
        : types.declarationsOf(types.of(withoutWrappers(access.expression)), name);
      return [{ members, value: parent.right }];
    });
  });

  private readonly inOrBelow = memoize((owner: ts.Type) =>
    memoize((name: string): ts.Node[] => {
      const declared = this.declaredBy(owner, name);
      const isOther = (member: Member): boolean => !declared.includes(member);
      if (declared.length === 0 || !this.membersNamed(name).some(isOther)) return declared;
      const overrides = subtypesOf(this.analysis, owner).flatMap((heir) => this.declaredBy(heir, name));
      // Anything of the right shape can stand for an interface, with or without `implements`.
      const isStructural = declared.some(({ parent }) => !ts.isClassLike(parent) && !ts.isSourceFile(parent));
      const lookalikes = isStructural ? this.mayFit(owner, name).filter(isOther) : [];
      return [...declared, ...overrides, ...lookalikes.filter((member) => this.fits(member, owner, name, declared))];
    }),
  );

  /**
   * The members of this name whose class or literal has all the names that `owner` requires. Comparing the types of each
   * `find` with each interface that has one would take time that grows with the square of the project.
   */
  private mayFit(owner: ts.Type, name: string): Member[] {
    const byName = this.filedByNames(name);
    const required = requiredNamesOf(owner).filter((one) => !(one in Function.prototype));
    const lists = [EVERY_HOLDER, ...required].map((one) => byName.get(one) ?? new Set<Member>());
    const [rarest = []] = lists.toSorted((a, b) => a.size - b.size);
    return [
      ...[...rarest].filter((member) => lists.every((list) => list.has(member))),
      ...(byName.get(undefined) ?? []),
    ];
  }

  /** Each member of this name, under every name in its class or literal, or under undefined where those are not known. */
  private readonly filedByNames = memoize((name: string) => {
    const filed = new Map<string | undefined, Set<Member>>();
    for (const member of this.membersNamed(name).filter(this.isSought))
      for (const one of this.namesIn(containerOf(member))) remember(filed, one, () => new Set<Member>()).add(member);
    return filed;
  });

  /** A literal's names are read from its text: asking for its type checks every callback of the call around it. */
  private namesIn(holder: ts.Node): (string | undefined)[] {
    const properties = ts.isClassLike(holder) && this.analysis.types.of(holder).getProperties();
    if (properties) return [EVERY_HOLDER, ...properties.map(({ name }) => name)];
    if (!ts.isObjectLiteralExpression(holder)) return [];
    const names = holder.properties.map(nameOf);
    return withWrappers(holder) === holder && !names.includes(undefined) ? [EVERY_HOLDER, ...names] : [undefined];
  }

  private fits(member: Member, owner: ts.Type, name: string, declared: readonly ts.Node[]): boolean {
    const { types, checker } = this.analysis;
    const holder = containerOf(member);
    const expected = ts.isObjectLiteralExpression(holder) ? checker.getContextualType(holder) : undefined;
    if (expected && this.declaredBy(expected, name).some((one) => declared.includes(one))) return true;
    return checker.isTypeAssignableTo(checker.getWidenedType(types.of(holder)), owner);
  }

  private declaredBy(owner: ts.Type, name: string): ts.Node[] {
    if (!name.startsWith("@")) return this.analysis.types.declarationsOf(owner, name);
    const keyed = owner.getApparentProperties().filter((property) => property.name.startsWith(`__${name}@`));
    return keyed.flatMap(({ declarations }) => declarations ?? []);
  }

  private readonly membersNamed = memoize((name: string): Member[] => {
    const { index } = this.analysis;
    const keys = name.startsWith("@")
      ? index.named(name.slice(1)).map(({ parent }) => parent.parent)
      : index.spelled(name);
    return keys.flatMap((key) => (key.parent && isMember(key.parent) && key.parent.name === key ? [key.parent] : []));
  });
}
