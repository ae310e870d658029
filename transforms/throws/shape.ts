import type { Family } from "../../src/analysis/families/families.js";
import type { Use } from "../../src/analysis/families/uses.js";
import type { Analysis } from "../../src/analysis/semantics/analysis.js";
import { canReachEnd } from "../../src/analysis/semantics/completion.js";
import { looksLikePair } from "../../src/analysis/semantics/pair-types.js";
import { isScopeReference } from "../../src/analysis/semantics/references.js";
import { isNever, isUntyped, presentMembers } from "../../src/analysis/semantics/types.js";
import { userOf } from "../../src/analysis/syntax/expressions.js";
import {
  type Implementation,
  catcherOf,
  isAsync,
  isImplementation,
  isOverload,
  ownNodes,
  returnStatements,
  usesDisposal,
} from "../../src/analysis/syntax/functions.js";
import { firstOf, unique } from "../../src/collections.js";
import { ts } from "../../src/compiler.js";
import { asynchronyOf } from "../../src/plan/asynchrony.js";
import type { Converted } from "../../src/plan/signature-changes.js";
import type { Survey } from "../../src/plan/transform.js";
import { type Blocker, blocked } from "../../src/vocabulary/blocker.js";
import type { TryCatch } from "../try-catch/attempt.js";
import type { ThrowSafety } from "./cannot-throw.js";
import { handlersOf, runnerAround } from "./handlers.js";

export interface ThrowsShape {
  /** The function is `async`, so that its throws are rejections and the Result goes inside the promise. */
  readonly isAsync: boolean;
  readonly errors: readonly ts.Type[];
  /** For each call that is all that can fail within it, the try statement or runner that becomes a test of the Result. */
  readonly handlers: ReadonlyMap<ts.Node, TryCatch | ts.CallExpression>;
}

export type ThrowsChange = Converted<ThrowsShape>;

/** The function's own `throw` statements that no `catch` of its own sees. */
export function escapingThrows({ body }: Implementation): ts.ThrowStatement[] {
  return ownNodes(body)
    .filter(ts.isThrowStatement)
    .filter((statement) => !catcherOf(statement));
}

export function isCaught({ types }: Analysis, { kind, node }: Use): boolean {
  if (kind === "callback") return false;
  const isSeen = !types.isThenable(types.of(node)) || ts.isAwaitExpression(userOf(node));
  return isSeen && (catcherOf(node) !== undefined || runnerAround(types, node) !== undefined);
}

export function throwsShapeOf(analysis: Survey, family: Family, safety: ThrowSafety): ThrowsShape | Blocker {
  const { types, checker } = analysis;
  const isPromised = asynchronyOf(types, family);
  if (typeof isPromised !== "boolean") return isPromised;
  const throwing = family.implementations.filter((fn) => escapingThrows(fn).length > 0);
  const blocker =
    firstOf(family.signatures, (signature) => signatureBlocker(analysis, signature)) ??
    firstOf(throwing, (fn) => (usesDisposal(fn) ? blocked("disposes-resources", fn) : undefined)) ??
    unexpectedFailure(analysis, family, throwing);
  if (blocker) return blocker;
  // A plain function that returns a promise throws before there is one; an async function rejects it.
  const plain = isPromised ? family.implementations.find((fn) => !isAsync(fn)) : undefined;
  if (plain) return blocked("mixed-async", plain);

  const isTotal = family.implementations.every((fn) => safety.isTotal(fn));
  const handlers = isTotal ? handlersOf(analysis, safety, family.uses, isPromised) : new Map<never, never>();
  const uses = family.uses.filter(({ node }) => !analysis.workspace.isTest(node.getSourceFile().fileName));
  const tested = uses.filter(({ node }) => handlers.has(node)).length;
  const unwrapped = uses.find(({ node }) => !handlers.has(node));
  if (!analysis.preferences.all && unwrapped && tested <= uses.length - tested)
    return blocked(
      "no-gain",
      unwrapped.node,
      `${tested} of ${uses.length} calls would test the Result, the rest unwrap it`,
    );

  const thrown = throwing
    .flatMap(escapingThrows)
    .map(({ expression }) => checker.getBaseTypeOfLiteralType(types.of(expression)));
  return {
    isAsync: isPromised,
    errors: thrown.some(isUntyped) ? [checker.getUnknownType()] : unique(thrown),
    handlers,
  };
}

function signatureBlocker({ types }: Analysis, signature: ts.SignatureDeclaration): Blocker | undefined {
  if (signature.type && ts.isTypePredicateNode(signature.type)) return blocked("assertion-function", signature.type);
  if (isOverload(signature)) return blocked("overloads", signature);
  const result = types.resultOf(signature);
  if (
    looksLikePair(types, result) ||
    presentMembers(result).some(
      (member) => member.getProperty("isErr") ?? /^(Left|Right|Success|Failure)$/.exec(member.getSymbol()?.name ?? ""),
    )
  ) {
    return blocked("already-result", signature);
  }
  // An implementation that is not in the family could stand behind a signature that takes anything.
  return !isImplementation(signature) && isUntyped(result) ? blocked("loose-contract", signature) : undefined;
}

function unexpectedFailure(
  analysis: Analysis,
  { implementations }: Family,
  throwing: readonly Implementation[],
): Blocker | undefined {
  const { types } = analysis;
  const neverReturns = (fn: Implementation): boolean =>
    ts.isBlock(fn.body) && returnStatements(fn).length === 0 && !canReachEnd(analysis, fn);
  const [first] = throwing;
  if (first && implementations.every(neverReturns)) return blocked("never-returns", first);
  const mentionsNever = (node: ts.Node): boolean =>
    ownNodes(node).some(
      (part) =>
        ts.isIdentifier(part) && isScopeReference(part) && !ts.isPartOfTypeNode(part) && isNever(types.of(part)),
    );
  const isRuledOut = (statement: ts.ThrowStatement): boolean => {
    const branch =
      ts.isBlock(statement.parent) && ts.isDefaultClause(statement.parent.parent)
        ? statement.parent.parent
        : statement.parent;
    return (
      mentionsNever(ts.isDefaultClause(branch) ? branch : statement) ||
      (ts.isDefaultClause(branch) && isExhaustive(analysis, branch.parent.parent))
    );
  };
  const statements = throwing.flatMap(escapingThrows);
  return statements[0] && statements.every(isRuledOut) ? blocked("exhaustiveness-guard", statements[0]) : undefined;
}

function isExhaustive({ types, checker }: Analysis, { expression, caseBlock }: ts.SwitchStatement): boolean {
  const cases = caseBlock.clauses.filter(ts.isCaseClause).map((clause) => types.of(clause.expression));
  return presentMembers(types.of(expression)).every(
    (member) => member.flags & ts.TypeFlags.Unit && cases.some((type) => checker.isTypeAssignableTo(member, type)),
  );
}

/** Constructors that would be candidates if a constructor could return something else. */
export function caughtConstructors(survey: Survey): ts.Node[] {
  const caught = survey.index.calls.filter((call) => ts.isNewExpression(call) && catcherOf(call));
  const constructors = unique(caught.flatMap((call) => survey.types.calledBy(call) ?? []));
  return constructors.filter(
    (node) => isImplementation(node) && survey.isSubject(node) && escapingThrows(node).length > 0,
  );
}
