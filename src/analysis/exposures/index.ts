// Finds the places that reach members without naming them: computed keys, casts, reflection, mocks and whole modules.
import { ts } from "../../compiler.js";
import type { Analysis } from "../analysis.js";
import { withWrappers } from "../syntax.js";
import { isUntyped } from "../types.js";
import { exposeByCall } from "./calls.js";
import { exposeByKey } from "./computed-keys.js";
import { Exposures } from "./exposures.js";
import { exposeNamespaces } from "./modules.js";

const HIDING_CASTS = new Set([ts.SyntaxKind.AnyKeyword, ts.SyntaxKind.UnknownKeyword, ts.SyntaxKind.NeverKeyword]);

export function exposuresOf(analysis: Analysis): Exposures {
  const exposures = new Exposures(analysis);
  const { index } = analysis;
  for (const access of index.computedAccesses) exposeByKey(exposures, access.expression, access.argumentExpression);
  for (const pattern of index.patterns.filter(ts.isObjectBindingPattern)) {
    for (const { propertyName: key } of pattern.elements) {
      if (key && ts.isComputedPropertyName(key)) exposeByKey(exposures, pattern, key.expression);
    }
  }
  for (const cast of index.casts) if (HIDING_CASTS.has(cast.type.kind)) linkAcross(exposures, cast);
  for (const call of index.calls) exposeByCall(exposures, call);
  exposeNamespaces(exposures);
  return exposures;
}

/** Such a cast hides from the compiler that one type is used as another. */
function linkAcross(exposures: Exposures, cast: ts.AssertionExpression): void {
  const { types, checker } = exposures.analysis;
  const source = exposures.realTypeOf(cast);
  if (exposures.ownMembersOf(source).length === 0) return;
  const outer = withWrappers(cast);
  const result = types.of(outer);
  const target =
    isUntyped(result) || cast.type.kind === ts.SyntaxKind.NeverKeyword ? checker.getContextualType(outer) : result;
  if (target) exposures.link(source, target);
}
