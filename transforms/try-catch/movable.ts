// let size: number; try { size = f() } catch { return }   ->   ...; const size: number = result.value;
import { fitsInClosure } from "../../src/analysis/effects/moving.js";
import type { Analysis } from "../../src/analysis/semantics/analysis.js";
import { surelyLostNarrowing } from "../../src/analysis/semantics/narrowing.js";
import { localReferences } from "../../src/analysis/semantics/references.js";
import {
  contains,
  isBinary,
  isLet,
  isLiteral,
  isWritten,
  siblingsOf,
  statementsAfter,
} from "../../src/analysis/syntax/expressions.js";
import { type TryCatch, flowOwnerOf } from "../../src/analysis/syntax/functions.js";
import { ts } from "../../src/compiler.js";
import { type Code, code } from "../../src/edit/code.js";
import { commentedSpanOf, hasComments, isCommented } from "../../src/edit/comments.js";
import type { FilePlan } from "../../src/plan/file-plan.js";

/** `name = value;` */
export interface Assignment {
  readonly statement: ts.ExpressionStatement;
  readonly name: ts.Identifier;
  readonly value: ts.Expression;
}

/** A `let` just for the try statement to fill, which can be declared where its value is known instead. */
export interface Movable {
  readonly declaration: ts.VariableDeclaration;
  readonly statement: ts.VariableStatement;
  readonly isReassigned: boolean;
  /** Its one assignment in the block, if that can be its declaration. */
  readonly initialiser: Assignment | undefined;
}

export function assignmentIn(statement: ts.Statement | undefined): Assignment | undefined {
  if (!statement || !ts.isExpressionStatement(statement)) return undefined;
  const { expression } = statement;
  if (!isBinary(expression, ts.SyntaxKind.EqualsToken) || !ts.isIdentifier(expression.left)) return undefined;
  return hasComments(statement, [expression.right])
    ? undefined
    : { statement, name: expression.left, value: expression.right };
}

/** By variable, the statements of a catch block that does nothing but assign each once. */
export function fallbacksOf({ types }: Analysis, { catchClause }: TryCatch): Map<ts.Node | undefined, Assignment> {
  const { statements } = catchClause.block;
  const assignments = statements.flatMap((statement) => assignmentIn(statement) ?? []);
  const byVariable = new Map<ts.Node | undefined, Assignment>(
    assignments.map((assignment) => [types.declarationOf(assignment.name), assignment]),
  );
  return byVariable.size === statements.length ? byVariable : new Map();
}

/** Whether a value of the catch block can go into a callback. A comment there needs a branch to stand in. */
export function canBeFallback(analysis: Analysis, statement: TryCatch, value: ts.Expression): boolean {
  const { tryBlock, finallyBlock } = statement;
  return (
    fitsInClosure(value) &&
    !hasComments(statement, [tryBlock, value, ...(finallyBlock ? [finallyBlock] : [])]) &&
    !surelyLostNarrowing(analysis, value)
  );
}

export function movableOf(analysis: Analysis, statement: TryCatch, declaration: ts.Node): Movable | undefined {
  if (
    !ts.isVariableDeclaration(declaration) ||
    !isLet(declaration) ||
    !ts.isIdentifier(declaration.name) ||
    statement.finallyBlock
  )
    return undefined;
  const declaring = ts.isVariableStatement(declaration.parent.parent) ? declaration.parent.parent : undefined;
  const isSibling =
    declaring &&
    siblingsOf(statement).includes(declaring) &&
    !ts.isCaseOrDefaultClause(statement.parent) &&
    declaring.end <= statement.pos;
  if (
    !isSibling ||
    declaring.modifiers ||
    hasComments(declaring) ||
    (declaration.initializer && !isLiteral(declaration.initializer))
  )
    return undefined;
  if (isCommented(declaring) && !headsTheStatement(declaring, statement)) return undefined;

  const references = localReferences(analysis, declaration);
  const inside = references.filter((reference) => contains(statement.tryBlock, reference));
  const after = references.filter(({ pos }) => pos >= statement.end);
  const fallback = fallbacksOf(analysis, statement).get(declaration)?.name;
  const isReassigned = after.some(isWritten);
  const isHoisted = (reference: ts.Node): boolean =>
    ts.findAncestor(reference, (node) => (node === statement.parent ? "quit" : ts.isFunctionDeclaration(node))) !==
    undefined;
  // A function made in the block would capture the inner variable, and miss what is assigned to the outer one.
  const isCaptured = inside.some(
    (reference) =>
      flowOwnerOf(reference) !== flowOwnerOf(statement) && (isReassigned || fallback || isWritten(reference)),
  );
  if (
    references.some(
      (reference) => reference !== fallback && !inside.includes(reference) && !after.includes(reference),
    ) ||
    references.some(isHoisted) ||
    isCaptured
  )
    return undefined;

  const [first, ...later] = inside;
  const assignment = first && assignmentIn(statement.tryBlock.statements.find((node) => contains(node, first)));
  const isOnly =
    assignment &&
    assignment.name === first &&
    !later.some((reference) => isWritten(reference) || contains(assignment.statement, reference));
  return { declaration, statement: declaring, isReassigned, initialiser: isOnly ? assignment : undefined };
}

/** Whether the comment above a `let` also describes the try statement right below, so that it can stay when the `let` goes. */
function headsTheStatement(declaring: ts.Statement, statement: TryCatch): boolean {
  const [next] = statementsAfter(declaring);
  const { start, end } = commentedSpanOf(declaring);
  const { text } = declaring.getSourceFile();
  const isAboutTheLine = /\/\*\*|@ts-|eslint|-ignore/.test(text.slice(start, declaring.getStart()));
  const isAdjacent = next === statement && /^[ \t]*\r?\n[ \t]*$/.test(text.slice(declaring.end, next.getStart()));
  return isAdjacent && end === declaring.end && !isAboutTheLine;
}

/** `const name: Type = value;` for a variable whose `let` is removed. */
export function declared(
  { editor, style }: FilePlan,
  { declaration, isReassigned }: Movable,
  value: Code,
  keyword = isReassigned ? "let" : "const",
): Code {
  const annotation = declaration.type ? code`: ${editor.wrapped(declaration.type)}` : "";
  return code`${keyword} ${declaration.name.getText()}${annotation} = ${value}${style.semicolon}`;
}
