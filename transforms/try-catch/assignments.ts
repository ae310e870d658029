// The variables from outside that a try block assigns. The compiler does not follow an assignment into a closure,
// so their values are handed back through the Result wherever that is exact.
import { mayBePromise } from "../../src/analysis/effects/promises.js";
import { isSharedVariable } from "../../src/analysis/effects/shared-state.js";
import type { Analysis } from "../../src/analysis/semantics/analysis.js";
import { canComplete } from "../../src/analysis/semantics/completion.js";
import { isScopeReference } from "../../src/analysis/semantics/references.js";
import { contains, isWritten, soleStatementOf, withoutWrappers } from "../../src/analysis/syntax/expressions.js";
import { type TryCatch, flowOwnerOf, ownNodes, usesDisposal } from "../../src/analysis/syntax/functions.js";
import { groupBy } from "../../src/collections.js";
import { ts } from "../../src/compiler.js";
import { type Assignment, type Movable, assignmentIn, canBeFallback, fallbacksOf, movableOf } from "./movable.js";

export interface OuterVariable {
  readonly declaration: ts.Declaration;
  readonly names: readonly ts.Identifier[];
}

export interface Assignments {
  /** The block's last statement, `name = value`. The closure returns `value`, and the success branch assigns it. */
  readonly last?: Assignment & { readonly movable: Movable | undefined };
  /** Variables that are declared in the closure and returned from it. */
  readonly moved: readonly Movable[];
  /** The catch block's statements, where all they do is give each moved variable another value. */
  readonly fallbacks?: readonly Assignment[];
  /** The outer variables that the closure goes on assigning. */
  readonly inClosure: readonly OuterVariable[];
}

export function assignmentsOf(
  analysis: Analysis,
  statement: TryCatch,
  isAsync: boolean,
  runsToItsEnd: boolean,
): Assignments {
  const outer = writtenIn(analysis, statement.tryBlock);
  if (!runsToItsEnd) return { moved: [], inClosure: outer };

  const movables = new Map(outer.map(({ declaration }) => [declaration, movableOf(analysis, statement, declaration)]));
  // A statement is removed whole, so all that it declares has to move.
  const whole = [...movables.values()]
    .flatMap((movable) => movable ?? [])
    .filter(({ statement: { declarationList } }) => declarationList.declarations.every((each) => movables.get(each)));
  const supplied = fallbacksOf(analysis, statement);
  const areAllSupplied =
    whole.length === supplied.size &&
    whole.every(({ declaration }) => supplied.has(declaration)) &&
    [...supplied.values()].every(({ value }) => canBeFallback(analysis, statement, value));
  const catchLeaves = !canComplete(statement.catchClause.block);
  const moved = catchLeaves || areAllSupplied ? whole : [];

  const last = assignmentIn(statement.tryBlock.statements.at(-1));
  const final = outer.find(({ names }) => names.length === 1 && names[0] === last?.name);
  if (
    last &&
    final &&
    moved.every(({ declaration }) => declaration === final.declaration) &&
    canBeHandedBack(analysis, statement, final.declaration, last.value, isAsync)
  ) {
    const movable = movables.get(final.declaration);
    return {
      moved: [],
      last: { ...last, movable: movable?.initialiser && soleStatementOf(movable.declaration) ? movable : undefined },
      inClosure: outer.filter((variable) => variable !== final),
    };
  }
  return {
    moved,
    fallbacks: catchLeaves || moved.length === 0 ? undefined : [...supplied.values()],
    inClosure: outer.filter((variable) => !moved.some(({ declaration }) => declaration === variable.declaration)),
  };
}

function writtenIn({ types }: Analysis, block: ts.Block): OuterVariable[] {
  const writes = ownNodes(block)
    .filter(ts.isIdentifier)
    .filter((name) => isScopeReference(name) && isWritten(name));
  return [...groupBy(writes, (name) => types.declarationOf(name))].flatMap(([declaration, names]) =>
    declaration && !(declaration.getSourceFile() === block.getSourceFile() && contains(block, declaration))
      ? [{ declaration, names }]
      : [],
  );
}

function canBeHandedBack(
  analysis: Analysis,
  statement: TryCatch,
  variable: ts.Declaration,
  value: ts.Expression,
  isAsync: boolean,
): boolean {
  // Disposal runs after the last statement and may still throw. So may the setter behind a global.
  if (usesDisposal({ body: statement.tryBlock }) || ts.getCombinedModifierFlags(variable) & ts.ModifierFlags.Ambient)
    return false;
  if (variable.getSourceFile().isDeclarationFile) return false;
  if (!isAsync || ts.isAwaitExpression(withoutWrappers(value))) return true;
  // The assignment would follow an added `await`, during which other code could read the old value.
  return !mayBePromise(analysis, value) && !isSharedVariable(analysis, variable, flowOwnerOf(statement), statement);
}
