import type { Analysis } from "../../../src/analysis/semantics/analysis.js";
import { isUntyped } from "../../../src/analysis/semantics/types.js";
import { type Absence, isBinary, withoutWrappers } from "../../../src/analysis/syntax/expressions.js";
import { branchesOf } from "../../../src/analysis/syntax/functions.js";
import { hiddenAbsences, uncheckedAbsences } from "../../../src/analysis/values/doubts.js";
import { evidenceFor, evidenceInSyntax } from "../../../src/analysis/values/evidence.js";
import { ts } from "../../../src/compiler.js";
import type { FilePlan } from "../../../src/plan/file-plan.js";
import { isStrictAbout } from "../../../src/workspace/compiler-options.js";

/**
 * Whether `Option.some(value)` is right. Where the library's `some(null)` would hold the null, a type alone does not
 * show it.
 */
export function isSurelyPresent(plan: FilePlan, expression: ts.Expression): boolean {
  const { types, workspace } = plan.analysis;
  const { options } = workspace.loader.projectOf(expression.getSourceFile().fileName);
  return branchesOf(expression).every((branch) => {
    if (evidenceInSyntax(withoutWrappers(branch))) return true;
    if (isBinary(branch, ts.SyntaxKind.QuestionQuestionToken, ts.SyntaxKind.BarBarToken))
      return isSurelyPresent(plan, branch.right);
    if (!plan.option.isSomeForgiving) return evidenceFor(types, branch) !== undefined;
    const type = types.of(branch);
    return (
      isStrictAbout(options, "strictNullChecks") &&
      ((isUntyped(type) && ts.isIdentifier(branch)) || types.possibleAbsences(type).length === 0) &&
      uncheckedAbsences(plan.analysis, branch).length === 0
    );
  });
}

/** Whether the value is none of these absences, so that comparing it with an absent one comes out false. */
export function differsFrom(analysis: Analysis, expression: ts.Expression, absences: readonly Absence[]): boolean {
  const { types, workspace } = analysis;
  const node = withoutWrappers(expression);
  if (evidenceInSyntax(node)) return true;
  const { options } = workspace.loader.projectOf(expression.getSourceFile().fileName);
  if (!isStrictAbout(options, "strictNullChecks") || types.possibleAbsences(types.of(expression)).length > 0)
    return false;
  return hiddenAbsences(analysis, expression, absences).length === 0;
}
