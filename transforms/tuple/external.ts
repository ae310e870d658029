import { looksLikePair } from "../../src/analysis/semantics/pair-types.js";
import { withoutWrappers } from "../../src/analysis/syntax/expressions.js";
import { ts } from "../../src/compiler.js";
import { isDependency } from "../../src/files/paths.js";
import type { Survey } from "../../src/plan/transform.js";
import { blocked } from "../../src/vocabulary/blocker.js";
import type { Skip } from "../../src/vocabulary/change.js";

/** Calls to a package's helper, such as `to(promise)`, whose pair is destructured here. */
export function externalHelperCalls(survey: Survey): Skip[] {
  const { index, types, checker } = survey;
  return index.patterns.flatMap((pattern) => {
    const { parent } = pattern;
    const mayBePair =
      pattern.elements.length <= 3 && (ts.isArrayBindingPattern(pattern) || /\berr(or)?\b/.test(pattern.getText()));
    const value =
      mayBePair && ts.isVariableDeclaration(parent) && parent.initializer
        ? withoutWrappers(parent.initializer)
        : undefined;
    const call = value && ts.isAwaitExpression(value) ? withoutWrappers(value.expression) : value;
    if (!value || !call || !ts.isCallExpression(call) || !survey.isSubject(call)) return [];
    const helper = checker.getResolvedSignature(call)?.declaration?.getSourceFile();
    const isPackage = helper && isDependency(helper.fileName) && !survey.program.isSourceFileDefaultLibrary(helper);
    return isPackage && looksLikePair(types, types.of(value))
      ? { site: call, blocker: blocked("external-helper", call) }
      : [];
  });
}
