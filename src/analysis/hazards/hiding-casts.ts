// store as unknown as Cache: the compiler no longer sees that one type is used as another.
import { ts } from "../../compiler.js";
import { isUntyped } from "../semantics/types.js";
import { withWrappers } from "../syntax/expressions.js";
import type { IndirectUses } from "./indirect-uses.js";

const HIDING_CASTS = new Set([ts.SyntaxKind.AnyKeyword, ts.SyntaxKind.UnknownKeyword, ts.SyntaxKind.NeverKeyword]);

export function hidingCasts(indirect: IndirectUses): void {
  for (const cast of indirect.analysis.index.casts) if (HIDING_CASTS.has(cast.type.kind)) linkAcross(indirect, cast);
}

function linkAcross(indirect: IndirectUses, cast: ts.AssertionExpression): void {
  const { types, checker } = indirect.analysis;
  const source = indirect.realTypeOf(cast);
  if (indirect.ownMembersOf(source).length === 0) return;
  const outer = withWrappers(cast);
  const result = types.of(outer);
  const target =
    isUntyped(result) || cast.type.kind === ts.SyntaxKind.NeverKeyword ? checker.getContextualType(outer) : result;
  if (target) indirect.link(source, target);
}
