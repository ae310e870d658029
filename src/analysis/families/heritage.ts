import { append } from "../../collections.js";
import { isUnresolvedType, ts } from "../../compiler.js";
import { type Blocker, blocked } from "../../vocabulary/blocker.js";
import type { Analysis } from "../semantics/analysis.js";
import { isUntyped } from "../semantics/types.js";

/** What `extends` and `implements` clauses say about members. */
export interface Heritage {
  /** By member name: groups of declarations that are one contract. */
  readonly contracts: Map<string, ts.Declaration[][]>;
  /** Every class and interface that has a member through inheritance. */
  readonly heirs: Map<ts.Declaration, ts.Type[]>;
  /** Members of a class whose base has no type, and may call any of them. */
  readonly blockers: Map<ts.Declaration, Blocker>;
}

export function heritageOf({ index, types, checker }: Analysis): Heritage {
  const heritage: Heritage = { contracts: new Map(), heirs: new Map(), blockers: new Map() };
  const compare = (derived: ts.Type, base: ts.Type): void => {
    for (const inherited of checker.getApparentType(base).getProperties()) {
      const own = derived.getProperty(inherited.name)?.declarations ?? [];
      const theirs = inherited.declarations ?? [];
      if (own.some((declaration) => !theirs.includes(declaration)))
        append(heritage.contracts, inherited.name, [...own, ...theirs]);
      else if (own[0]) append(heritage.heirs, own[0], derived);
    }
  };

  for (const clause of index.heritages) {
    const symbol = types.of(clause.parent).getSymbol();
    if (!symbol) continue;
    const derived = checker.getDeclaredTypeOfSymbol(symbol);
    for (const node of clause.types) {
      const base = types.of(node);
      compare(derived, base);
      if (ts.isClassLike(clause.parent) && clause.token === ts.SyntaxKind.ExtendsKeyword) {
        compare(checker.getTypeOfSymbol(symbol), checker.getTypeAtLocation(node.expression));
      }
      if (!isUntyped(base)) continue;
      const blocker = blocked(isUnresolvedType(base) ? "unresolved-import" : "external-contract", node);
      for (const member of clause.parent.members) heritage.blockers.set(member, blocker);
    }
  }
  return heritage;
}
