import type { Analysis } from "../../../src/analysis/semantics/analysis.js";
import { Doubt, absencesIn, doubtAbout } from "../../../src/analysis/semantics/doubts.js";
import { type Types, isUntyped } from "../../../src/analysis/semantics/types.js";
import { valuesGivenTo } from "../../../src/analysis/semantics/value-origins.js";
import { isBinding, testedAt } from "../../../src/analysis/semantics/variables.js";
import {
  type Absence,
  booleanOf,
  isBinary,
  isShortCircuit,
  withoutWrappers,
} from "../../../src/analysis/syntax/expressions.js";
import { branchesOf } from "../../../src/analysis/syntax/functions.js";
import { ts } from "../../../src/compiler.js";
import type { FilePlan } from "../../../src/plan/file-plan.js";
import { isStrictAbout } from "../../../src/workspace/projects.js";

/** Whether the value is there by a type that has been checked. A library whose `some` would hold a null needs more than a type. */
export function isSurelyPresent(plan: FilePlan, expression: ts.Expression): boolean {
  const { types, workspace } = plan.analysis;
  const { options } = workspace.loader.projectOf(expression.getSourceFile().fileName);
  return branchesOf(expression).every((branch) => {
    if (isBuiltOnTheSpot(withoutWrappers(branch))) return true;
    if (isBinary(branch, ts.SyntaxKind.QuestionQuestionToken, ts.SyntaxKind.BarBarToken))
      return isSurelyPresent(plan, branch.right);
    if (!plan.option.isSomeForgiving) return booleanOf(branch) !== undefined || hasBeenTested(types, branch);
    const type = types.of(branch);
    return (
      isStrictAbout(options, "strictNullChecks") &&
      ((isUntyped(type) && ts.isIdentifier(branch)) || types.possibleAbsences(type).length === 0) &&
      !(doubtAbout(types, branch) & Doubt.Absent)
    );
  });
}

/** Whether the value is none of these absences, so that comparing it with an absent one comes out false. */
export function differsFrom(analysis: Analysis, expression: ts.Expression, absences: readonly Absence[]): boolean {
  const { types, workspace } = analysis;
  const node = withoutWrappers(expression);
  if (isBuiltOnTheSpot(node)) return true;
  const { options } = workspace.loader.projectOf(expression.getSourceFile().fileName);
  if (!isStrictAbout(options, "strictNullChecks") || types.possibleAbsences(types.of(expression)).length > 0)
    return false;
  const isParameter = ts.isIdentifier(node) && types.symbolOf(node)?.declarations?.some(ts.isParameter);
  return [expression, ...(isParameter ? valuesGivenTo(analysis, node) : [])].every((value) =>
    absencesIn(doubtAbout(types, value)).every((absence) => !absences.includes(absence)),
  );
}

function hasBeenTested(types: Types, node: ts.Expression): boolean {
  if (!ts.isIdentifier(node)) return false;
  const declaration = types.symbolOf(node)?.valueDeclaration;
  return declaration !== undefined && isBinding(declaration) && testedAt(types, declaration, node) !== undefined;
}

function isBuiltOnTheSpot(node: ts.Expression): boolean {
  const isContainer =
    ts.isObjectLiteralExpression(node) || ts.isArrayLiteralExpression(node) || ts.isNewExpression(node);
  const isComputed =
    ts.isBinaryExpression(node) &&
    !isShortCircuit(node) &&
    !/^(,|=|\?\?=|&&=|\|\|=)$/.test(node.operatorToken.getText());
  return (
    isContainer ||
    isComputed ||
    ts.isLiteralExpression(node) ||
    ts.isTemplateExpression(node) ||
    ts.isPrefixUnaryExpression(node)
  );
}
