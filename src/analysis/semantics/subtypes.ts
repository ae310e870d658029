// What `extends` and `implements` say that a value of some type may really be.
import { append, closureOf, memoizeWeakly } from "../../collections.js";
import { ts } from "../../compiler.js";
import type { Analysis } from "./analysis.js";

const directHeirs = memoizeWeakly(({ index, types }: Analysis) => {
  const heirs = new Map<ts.Symbol | undefined, ts.Symbol[]>();
  for (const clause of index.heritages) {
    const heir = types.of(clause.parent).getSymbol();
    for (const base of clause.types.map(types.of)) {
      // A mixin's result is an intersection.
      for (const { symbol } of base.isIntersection() ? base.types : [base])
        if (heir && symbol) append(heirs, symbol, heir);
    }
  }
  return heirs;
});

/** The classes and interfaces that extend or implement a type. For `typeof Base`, each is given as `typeof Derived`. */
export function subtypesOf(analysis: Analysis, type: ts.Type): ts.Type[] {
  const { checker } = analysis;
  const heirsOf = (base: ts.Symbol | undefined): ts.Symbol[] => directHeirs(analysis).get(base) ?? [];
  const found = closureOf(heirsOf(type.getSymbol()), heirsOf);
  const isStatic = found.size > 0 && type.getConstructSignatures().length > 0;
  return [...found].map((symbol) =>
    isStatic && symbol.flags & ts.SymbolFlags.Class
      ? checker.getTypeOfSymbol(symbol)
      : checker.getDeclaredTypeOfSymbol(symbol),
  );
}
