// The declarations that `store.find` can mean at run time: the one that its type names, overrides and implementations.
import { memoize, unique } from "../../collections.js";
import { ts } from "../../compiler.js";
import type { Analysis } from "../semantics/analysis.js";
import { expressionOf } from "../semantics/references.js";
import { subtypesOf } from "../semantics/subtypes.js";
import { isAbsent } from "../semantics/types.js";
import { isAccess, isWritten, withoutWrappers, withWrappers } from "../syntax/expressions.js";
import { isImplementation, nameOf } from "../syntax/functions.js";
import { isMember, type Member } from "../syntax/members.js";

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
      const others = this.membersNamed(name).filter((member) => !declared.includes(member));
      if (declared.length === 0 || others.length === 0) return declared;
      const overrides = subtypesOf(this.analysis, owner).flatMap((heir) => this.declaredBy(heir, name));
      // Anything of the right shape can stand for an interface, with or without `implements`.
      const isStructural = declared.some(({ parent }) => !ts.isClassLike(parent) && !ts.isSourceFile(parent));
      const lookalikes = isStructural ? others.filter(this.isSought) : [];
      return [...declared, ...overrides, ...lookalikes.filter((member) => this.fits(member, owner, name, declared))];
    }),
  );

  private fits({ parent }: Member, owner: ts.Type, name: string, declared: readonly ts.Node[]): boolean {
    const { types, checker } = this.analysis;
    const holder = ts.isConstructorDeclaration(parent) ? parent.parent : parent;
    if (ts.isObjectLiteralExpression(holder) && lacksMemberOf(owner, holder)) return false;
    const expected = ts.isObjectLiteralExpression(holder) ? checker.getContextualType(holder) : undefined;
    if (expected && this.declaredBy(expected, name).some((member) => declared.includes(member))) return true;
    const isAssignable = (): boolean => checker.isTypeAssignableTo(checker.getWidenedType(types.of(holder)), owner);
    return (ts.isClassLike(holder) || ts.isObjectLiteralExpression(holder)) && isAssignable();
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

/** Rules most literals out by their names alone. Asking for a literal's type checks every callback of the call around it. */
function lacksMemberOf(owner: ts.Type, literal: ts.ObjectLiteralExpression): boolean {
  const names = literal.properties.map(nameOf);
  const isWhole = withWrappers(literal) === literal && !names.includes(undefined);
  const isMissing = ({ flags, name }: ts.Symbol): boolean =>
    !(flags & ts.SymbolFlags.Optional) && !names.includes(name);
  return isWhole && owner.getProperties().some((member) => isMissing(member) && !(member.name in Object.prototype));
}
