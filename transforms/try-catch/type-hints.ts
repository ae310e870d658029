// if (this.socket) try { this.socket.send() }   ->   Try.run(() => this.socket!.send())
// let size: number; try { size = f(); g() }     ->   let size!: number; Try.run(() => { size = f(); g() })
// The compiler carries no narrowing into a closure and no assignment out of it. Hints tell it what it knew before,
// and leave nothing behind at run time.
import type { Analysis } from "../../src/analysis/semantics/analysis.js";
import { canComplete } from "../../src/analysis/semantics/completion.js";
import {
  isEvolving,
  mentionsThatNeedNarrowing,
  thoseThatNeedNarrowing,
  widerTypeOf,
} from "../../src/analysis/semantics/narrowing.js";
import { type Binding, localReferences } from "../../src/analysis/semantics/references.js";
import { isUntyped, statedAbsences } from "../../src/analysis/semantics/types.js";
import { isBinding } from "../../src/analysis/semantics/variables.js";
import { contains, isBinary, isWritten, siblingsOf } from "../../src/analysis/syntax/expressions.js";
import { flowOwnerOf } from "../../src/analysis/syntax/functions.js";
import { ts } from "../../src/compiler.js";
import { type Code, asserted, code, operand, sequence } from "../../src/edit/code.js";
import { Layer } from "../../src/edit/editor.js";
import { Precedence } from "../../src/edit/precedence.js";
import { typeText } from "../../src/edit/type-text.js";
import type { FilePlan } from "../../src/plan/file-plan.js";
import { type Blocker, blocked } from "../../src/vocabulary/blocker.js";
import type { Change } from "../../src/vocabulary/change.js";
import type { OuterVariable } from "./assignments.js";

/** A mention gets `!`, or a cast to `type`. A declaration gets `!`, or has its initial value cast to its own type. */
interface Hint {
  readonly node: ts.Expression | ts.VariableDeclaration;
  readonly type?: string;
  readonly cause: Blocker;
}

export type TypeHints = readonly Hint[];

export function typeHintsFor(
  analysis: Analysis,
  statement: ts.TryStatement,
  written: readonly OuterVariable[],
): TypeHints | Blocker {
  const hints: Hint[] = [];
  for (const { declaration, names } of written) {
    const cause = blocked("stale-narrowing", names[0] ?? statement);
    const needed = isBinding(declaration) ? afterAssigning(analysis, statement, declaration, cause) : undefined;
    if (!needed) return cause;
    hints.push(...needed);
  }
  for (const node of mentionsThatNeedNarrowing(analysis, statement.tryBlock)) {
    const cause = blocked("lost-narrowing", node);
    const hint = assertionOf(analysis, node, cause);
    if (!hint) return cause;
    hints.push(hint);
  }
  return hints;
}

export function addTypeHints({ editor }: FilePlan, hints: TypeHints, change: Change): void {
  const cast = (value: Code, type: Code | string): Code =>
    sequence([operand(value, Precedence.Unary), " as ", type], Precedence.Binary);
  const hinted = ({ node, type }: Hint, previous: Code): Code => {
    if (!ts.isVariableDeclaration(node)) return type ? cast(previous, type) : asserted(previous);
    const [name, annotation] = [editor.code(node.name), node.type ? editor.wrapped(node.type) : (type ?? "")];
    return node.initializer
      ? code`${name} = ${cast(editor.wrapped(node.initializer), annotation)}`
      : code`${name}!: ${annotation}`;
  };
  // Two try statements may ask for the same hint. It is written once: edited code has no `node`.
  for (const hint of hints)
    editor.replace(hint.node, [change], (previous) => previous().node && hinted(hint, previous()), Layer.Guard);
}

function assertionOf(analysis: Analysis, node: ts.Expression, cause: Blocker): Hint | undefined {
  const { types, checker } = analysis;
  const [declared, narrowed] = [widerTypeOf(analysis, node), types.of(node)];
  if (!declared || isEvolving(analysis, node)) return undefined;
  if (types.isSame(checker.getNonNullableType(declared), narrowed)) return { node, cause };
  const type = typeText(analysis, [narrowed], node);
  return type ? { node, type, cause } : undefined;
}

/** The hints without which the compiler would check later reads against the variable's value from before the block. */
function afterAssigning(
  analysis: Analysis,
  statement: ts.TryStatement,
  variable: Binding,
  cause: Blocker,
): Hint[] | undefined {
  if (flowOwnerOf(variable) !== flowOwnerOf(statement)) return [];
  const loop = ts.findAncestor(statement, (node) =>
    contains(node, variable) ? "quit" : ts.isIterationStatement(node, false),
  );
  const later = localReferences(analysis, variable).filter(
    (reference) =>
      !contains(statement.tryBlock, reference) &&
      reference.pos >= (loop ?? statement).pos &&
      flowOwnerOf(reference) === flowOwnerOf(statement),
  );
  const reads = later.filter((reference) => !isPlainlyAssigned(reference));
  const [first] = reads;
  if (!first) return [];
  if (isEvolving(analysis, first)) return undefined;

  // Where the first read is not narrowed, the others are narrowed by tests of their own.
  const following = reads.filter((read) => read.pos >= statement.end && !isWritten(read));
  const relying =
    following[0] && widerTypeOf(analysis, following[0]) ? thoseThatNeedNarrowing(analysis, following) : [];
  const hints = [
    ...(ts.isVariableDeclaration(variable) ? loosening(analysis, statement, variable, cause) : []),
    ...relying.map((read) => assertionOf(analysis, read, cause)),
  ];
  return hints.every((hint) => hint !== undefined) ? hints : undefined;
}

function loosening(
  analysis: Analysis,
  statement: ts.TryStatement,
  node: ts.VariableDeclaration,
  cause: Blocker,
): (Hint | undefined)[] {
  const { types } = analysis;
  if (isAssignedBefore(analysis, statement, node)) return [];
  const declared = types.of(node.name);
  if (node.initializer) {
    const initial = types.of(node.initializer);
    if (!declared.isUnion() || isUntyped(initial) || types.isSame(declared, initial)) return [];
    const type = node.type ? undefined : typeText(analysis, [declared], node);
    return [node.type || type ? { node, type, cause } : undefined];
  }
  const isSet =
    !node.type || node.exclamationToken || isUntyped(declared) || statedAbsences(declared).includes("undefined");
  return isSet ? [] : [{ node, cause }];
}

function isPlainlyAssigned(name: ts.Identifier): boolean {
  return isBinary(name.parent, ts.SyntaxKind.EqualsToken) && name.parent.left === name;
}

function isAssignedBefore(analysis: Analysis, statement: ts.Statement, variable: ts.VariableDeclaration): boolean {
  const assigners = new Set(
    localReferences(analysis, variable)
      .filter(isPlainlyAssigned)
      .map(({ parent }) => parent.parent),
  );
  const assigns = (node: ts.Statement | undefined): boolean => {
    if (!node) return false;
    if (ts.isExpressionStatement(node)) return assigners.has(node);
    if (ts.isIfStatement(node)) return assigns(node.thenStatement) && assigns(node.elseStatement);
    if (ts.isTryStatement(node))
      return assigns(node.tryBlock) && (!node.catchClause || assigns(node.catchClause.block));
    return !canComplete(node) || (ts.isBlock(node) && node.statements.some(assigns));
  };
  const hasOneBefore = (at: ts.Node): boolean =>
    ts.isStatement(at) && siblingsOf(at).some((earlier) => earlier.end <= at.pos && assigns(earlier));
  return ts.findAncestor(statement, (at) => (contains(at, variable) ? "quit" : hasOneBefore(at))) !== undefined;
}
