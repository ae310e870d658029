// The variables from outside that a try block assigns. The compiler does not follow an assignment into a closure,
// so their values are handed back through the Result wherever that is exact.
import type { Analysis } from "../../src/analysis/semantics/analysis.js";
import { canComplete } from "../../src/analysis/semantics/completion.js";
import { mayBePromise } from "../../src/analysis/semantics/evaluation.js";
import { isScopeReference, localReferences } from "../../src/analysis/semantics/references.js";
import { isUntyped } from "../../src/analysis/semantics/types.js";
import {
  contains,
  isBinary,
  isLet,
  isLiteral,
  isWritten,
  siblingsOf,
  soleStatementOf,
} from "../../src/analysis/syntax/expressions.js";
import { flowOwnerOf, ownNodes, usesDisposal } from "../../src/analysis/syntax/functions.js";
import { groupBy } from "../../src/collections.js";
import { ts } from "../../src/compiler.js";
import { hasComments } from "../../src/edit/comments.js";
import { type Blocker, blocked } from "../../src/vocabulary/blocker.js";
import type { TryCatch } from "./attempt.js";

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

export interface Assignments {
  /** The block's last statement, which is carried out in the success branch. */
  readonly last?: Assignment & { readonly movable: Movable | undefined };
  /** Variables that are declared in the closure and returned from it. */
  readonly moved: readonly Movable[];
}

export function assignmentIn(statement: ts.Statement | undefined): Assignment | undefined {
  if (!statement || !ts.isExpressionStatement(statement)) return undefined;
  const { expression } = statement;
  if (!isBinary(expression, ts.SyntaxKind.EqualsToken) || !ts.isIdentifier(expression.left)) return undefined;
  return hasComments(statement, [expression.right])
    ? undefined
    : { statement, name: expression.left, value: expression.right };
}

/** The catch block's one statement, where it gives the same variable a fallback. */
export function fallbackFor({ catchClause }: TryCatch, name: ts.Identifier): Assignment | undefined {
  const [only, ...rest] = catchClause.block.statements;
  const assignment = rest.length === 0 ? assignmentIn(only) : undefined;
  return assignment?.name.text === name.text && catchClause.variableDeclaration?.name.getText() !== name.text
    ? assignment
    : undefined;
}

export function assignmentsOf(
  analysis: Analysis,
  statement: TryCatch,
  isAsync: boolean,
  runsToItsEnd: boolean,
): Assignments | Blocker {
  const { types } = analysis;
  const { tryBlock } = statement;
  const writes = ownNodes(tryBlock)
    .filter(ts.isIdentifier)
    .filter((name) => isScopeReference(name) && isWritten(name));
  const outer = [...groupBy(writes, (name) => types.symbolOf(name)?.valueDeclaration)].flatMap(
    ([declaration, names]) =>
      declaration && !(declaration.getSourceFile() === statement.getSourceFile() && contains(tryBlock, declaration))
        ? [{ declaration, names }]
        : [],
  );

  const final = runsToItsEnd ? assignmentIn(tryBlock.statements.at(-1)) : undefined;
  const finalVariable = outer.find(({ names }) => names.length === 1 && names[0] === final?.name);
  // Disposal runs after the last statement and may still throw.
  const isHandedBack =
    final && finalVariable && !usesDisposal({ body: tryBlock }) && !(isAsync && mayBePromise(types, final.value));
  const catchLeaves = !canComplete(statement.catchClause.block);
  const movables = new Map(
    outer.map(({ declaration }) => [
      declaration,
      runsToItsEnd ? movableOf(analysis, statement, declaration) : undefined,
    ]),
  );
  // A statement is removed whole, so all that it declares has to move.
  const movesWhole = ({ statement: declaring }: Movable): boolean =>
    declaring.declarationList.declarations.every((each) => movables.get(each));
  const moved = catchLeaves ? [...movables.values()].flatMap((movable) => movable ?? []).filter(movesWhole) : [];
  const usesLast = isHandedBack && moved.every(({ declaration }) => declaration === finalVariable.declaration);

  const inClosure = outer.filter((variable) =>
    usesLast ? variable !== finalVariable : !moved.some(({ declaration }) => declaration === variable.declaration),
  );
  const stale = inClosure.find(({ declaration }) => wouldGoStale(analysis, statement, declaration));
  if (stale) return blocked("stale-narrowing", stale.names[0] ?? statement);
  if (!usesLast) return { moved };
  const movable = movables.get(finalVariable.declaration);
  return {
    moved: [],
    last: { ...final, movable: movable?.initialiser && soleStatementOf(movable.declaration) ? movable : undefined },
  };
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
  if (ts.getTrailingCommentRanges(declaring.getSourceFile().text, declaring.end)) return undefined;

  const references = localReferences(analysis, declaration);
  const inside = references.filter((reference) => contains(statement.tryBlock, reference));
  const after = references.filter(({ pos }) => pos >= statement.end);
  const fallback = fallbackFor(statement, declaration.name)?.name;
  const isReassigned = after.some(isWritten);
  const isHoisted = (reference: ts.Node): boolean =>
    ts.findAncestor(reference, (node) => (node === statement.parent ? "quit" : ts.isFunctionDeclaration(node))) !==
    undefined;
  // A closure in the block would keep the inner variable, and the two could then drift apart.
  const isCaptured = inside.some(
    (reference) => flowOwnerOf(reference) !== flowOwnerOf(statement) && (isReassigned || isWritten(reference)),
  );
  if (
    references.some(
      (reference) => reference !== fallback && !inside.includes(reference) && !after.includes(reference),
    ) ||
    after.some(isHoisted) ||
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

/** Whether later code would be checked against the type that the variable had before the block. */
function wouldGoStale(analysis: Analysis, statement: TryCatch, declaration: ts.Node): boolean {
  const { types } = analysis;
  if (!ts.isVariableDeclaration(declaration) && !ts.isParameter(declaration) && !ts.isBindingElement(declaration))
    return true;
  if (flowOwnerOf(declaration) !== flowOwnerOf(statement) || ts.isParameter(declaration)) return false;
  const type = types.of(declaration.name);
  const startsUnset =
    ts.isVariableDeclaration(declaration) && !declaration.initializer && !declaration.exclamationToken;
  const isNarrowed =
    declaration.initializer !== undefined &&
    (type.isUnion() || (isUntyped(type) && !("type" in declaration && declaration.type)));
  if (!isNarrowed && (!startsUnset || (isUntyped(type) && declaration.type))) return false;
  const loop = ts.findAncestor(statement, (node) =>
    contains(node, declaration) ? "quit" : ts.isIterationStatement(node, false),
  );
  return localReferences(analysis, declaration).some(
    (reference) =>
      !isWritten(reference) &&
      !contains(statement.tryBlock, reference) &&
      reference.pos >= (loop ?? statement).pos &&
      flowOwnerOf(reference) === flowOwnerOf(statement),
  );
}
