import type { Analysis } from "../../src/analysis/semantics/analysis.js";
import { isUnchecked } from "../../src/analysis/semantics/evaluation.js";
import { Guards } from "../../src/analysis/semantics/guards.js";
import { localReferences } from "../../src/analysis/semantics/references.js";
import { BOTH_ABSENCES, isUntyped } from "../../src/analysis/semantics/types.js";
import { commonOutcome, testOf } from "../../src/analysis/semantics/value-tests.js";
import {
  type Absence,
  isAccess,
  isBinary,
  isConst,
  isShortCircuit,
  withoutWrappers,
} from "../../src/analysis/syntax/expressions.js";
import { branchesOf } from "../../src/analysis/syntax/functions.js";
import { ts } from "../../src/compiler.js";
import { isStrictAbout } from "../../src/workspace/projects.js";

/** Whether the value is there by its type, and that type has been checked. */
export function isSurelyPresent(analysis: Analysis, expression: ts.Expression): boolean {
  const { types, workspace } = analysis;
  const { options } = workspace.loader.projectOf(expression.getSourceFile().fileName);
  return branchesOf(expression).every((branch) => {
    if (isBuiltOnTheSpot(withoutWrappers(branch)) || hasBeenTested(analysis, branch)) return true;
    if (isBinary(branch, ts.SyntaxKind.QuestionQuestionToken, ts.SyntaxKind.BarBarToken))
      return isSurelyPresent(analysis, branch.right);
    return (
      isStrictAbout(options, "strictNullChecks") &&
      types.possibleAbsences(types.of(branch)).length === 0 &&
      !isUnchecked(types, branch)
    );
  });
}

/** Which of null and undefined the expression may be although its type does not admit to it. */
export function hiddenAbsences(analysis: Analysis, expression: ts.Expression): Absence[] {
  const { types } = analysis;
  return branchesOf(expression).flatMap((branch) => {
    if (isBinary(branch, ts.SyntaxKind.QuestionQuestionToken, ts.SyntaxKind.BarBarToken))
      return hiddenAbsences(analysis, branch.right);
    if (isBuiltOnTheSpot(withoutWrappers(branch)) || !isUnchecked(types, branch) || hasBeenTested(analysis, branch))
      return [];
    // An index that misses gives undefined and nothing else.
    const isIndex = isAccess(types.constantBehind(branch) ?? branch) && !isUntyped(types.of(branch));
    return isIndex ? ["undefined"] : BOTH_ABSENCES;
  });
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

/** `const user = users[id]; if (!user) return null; return user`: the test vouches for what the index cannot. */
function hasBeenTested(analysis: Analysis, expression: ts.Expression): boolean {
  const { types } = analysis;
  const node = withoutWrappers(expression);
  const declaration = ts.isIdentifier(node) ? types.symbolOf(node)?.valueDeclaration : undefined;
  if (
    !declaration ||
    !ts.isVariableDeclaration(declaration) ||
    !isConst(declaration) ||
    declaration.getSourceFile() !== node.getSourceFile()
  )
    return false;
  if (!isUnchecked(types, node)) return false;
  const guards = new Guards<"present">(types, [declaration], true);
  for (const test of localReferences(analysis, declaration).flatMap((reference) => testOf(types, reference) ?? [])) {
    const whenAbsent = commonOutcome(test, ["null", "undefined"]);
    if (whenAbsent !== undefined) guards.add(test.node, !whenAbsent, "present");
  }
  return guards.proves("present", node);
}
