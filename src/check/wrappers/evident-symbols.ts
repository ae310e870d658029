// Which declaration an expression names, as far as that can be told without checking any expression.
import type { ProjectFacts } from "../../analysis/semantics/facts.js";
import { type Access, isAccess, keyOf } from "../../analysis/syntax/expressions.js";
import { isAbsentTypeNode, unionMembers } from "../../analysis/syntax/functions.js";
import { memoize } from "../../collections.js";
import { boundSymbol, ts } from "../../compiler.js";

const HAS_EXPORTS = ts.SymbolFlags.Module | ts.SymbolFlags.Enum;
const THIS = ts.SyntaxKind.ThisKeyword;

export class EvidentSymbols {
  constructor(private readonly facts: ProjectFacts) {}

  /** The symbol of `name`, `namespace.member`, `this.member`, or `store.member` after `store: Store` or `new Store()`. */
  readonly of: (node: ts.Node) => ts.Symbol | undefined = memoize((node) => {
    const { checker, types } = this.facts;
    const found = isAccess(node) ? this.memberFor(node) : ts.isEntityName(node) && checker.getSymbolAtLocation(node);
    return found ? types.original(found) : undefined;
  });

  private memberFor(access: Access): ts.Symbol | undefined {
    const [key, receiver] = [keyOf(access), access.expression];
    if (key === undefined) return undefined;
    if (receiver.kind === THIS) {
      const member = ts.findAncestor(receiver, (at) =>
        ts.isFunctionLike(at) ? !ts.isArrowFunction(at) : ts.isClassElement(at),
      );
      return member && ts.isClassLike(member.parent) ? this.memberOf(boundSymbol(member.parent), key) : undefined;
    }
    const owner = this.of(ts.isNonNullExpression(receiver) ? receiver.expression : receiver);
    if (owner && owner.flags & HAS_EXPORTS) return this.facts.checker.tryGetMemberInModuleExports(key, owner);
    return owner && this.memberOf(this.classOf(owner), key);
  }

  private readonly classOf = memoize(({ valueDeclaration }: ts.Symbol): ts.Symbol | undefined => {
    const { type, initializer } = (valueDeclaration ?? {}) as Partial<ts.VariableDeclaration>;
    if (!type) return initializer && ts.isNewExpression(initializer) ? this.of(initializer.expression) : undefined;
    const [only, other] = unionMembers(type).filter((member) => !isAbsentTypeNode(member));
    return only && !other && ts.isTypeReferenceNode(only) ? this.of(only.typeName) : undefined;
  });

  private memberOf(owner: ts.Symbol | undefined, key: string): ts.Symbol | undefined {
    const family = new Set([owner]);
    for (const type of family) {
      const member = type?.members?.get(ts.escapeLeadingUnderscores(key));
      if (member) return member;
      for (const declaration of type?.declarations ?? []) {
        const [first] = (declaration as Partial<ts.InterfaceDeclaration>).heritageClauses ?? [];
        if (first?.token !== ts.SyntaxKind.ExtendsKeyword) continue;
        for (const base of first.types) family.add(this.of(base.expression));
      }
    }
    return undefined;
  }
}
