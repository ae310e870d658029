// function tryParsePort(text: string, out: { value?: number }): boolean
// Such a function says whether it has a value, and leaves that value in an object of the caller's.
import { fitsInClosure, isInert } from "../../../src/analysis/effects/moving.js";
import type { Family } from "../../../src/analysis/families/families.js";
import type { Analysis } from "../../../src/analysis/semantics/analysis.js";
import { mayReachEnd } from "../../../src/analysis/semantics/completion.js";
import { localReferences } from "../../../src/analysis/semantics/references.js";
import { booleanOf, isBinary, siblingsOf, statementsAfter } from "../../../src/analysis/syntax/expressions.js";
import {
  type Implementation,
  catcherOf,
  flowOwnerOf,
  isAsync,
  positionOf,
  returnStatements,
} from "../../../src/analysis/syntax/functions.js";
import { hiddenAbsences } from "../../../src/analysis/values/doubts.js";
import { ts } from "../../../src/compiler.js";
import { hasComments, isCommented } from "../../../src/edit/comments.js";
import { typeText } from "../../../src/edit/type-text.js";
import { type Blocker, blocked, isBlocker } from "../../../src/vocabulary/blocker.js";
import { type OutCall, outCallOf } from "./calls.js";

/** `out.value = port;` */
interface StoredValue {
  readonly statement: ts.ExpressionStatement;
  readonly value: ts.Expression;
  /** The `return true` right after it. */
  readonly success: ts.ReturnStatement | undefined;
}

interface OutParameter {
  readonly fn: Implementation;
  readonly parameter: ts.ParameterDeclaration;
  /** The only member of its type. */
  readonly member: ts.Symbol;
  readonly stores: readonly StoredValue[];
}

export interface OutShape extends OutParameter {
  readonly valueType: string;
  readonly calls: ReadonlyMap<ts.Node, OutCall>;
}

/** For a function that returns only `true` and `false`: the parameter that it only stores into. */
export function outParameterOf(analysis: Analysis, fn: Implementation): OutParameter | undefined {
  if (fn.parameters.length === 0 || fn.asteriskToken || (fn.type && !/^(Promise<)?boolean>?$/.test(fn.type.getText())))
    return undefined;
  const answers = new Set(returnStatements(fn).map(({ expression }) => expression && booleanOf(expression)));
  if (answers.size !== 2 || answers.has(undefined)) return undefined;
  const [only, ...others] = fn.parameters.flatMap((parameter) => {
    const stores = localReferences(analysis, parameter).map((reference) => storeInto(fn, reference));
    if (stores.length === 0 || !stores.every((store) => store !== undefined)) return [];
    const [member, ...more] = analysis.types.of(parameter).getProperties();
    return member && more.length === 0 ? { fn, parameter, member, stores } : [];
  });
  return others.length === 0 ? only : undefined;
}

function storeInto(fn: Implementation, reference: ts.Identifier): StoredValue | undefined {
  const { parent: target } = reference;
  const assignment = target.parent;
  if (!ts.isPropertyAccessExpression(target) || !isBinary(assignment, ts.SyntaxKind.EqualsToken)) return undefined;
  const statement = assignment.parent;
  if (assignment.left !== target || !ts.isExpressionStatement(statement) || flowOwnerOf(statement) !== fn)
    return undefined;
  const [next] = statementsAfter(statement);
  const isSuccess = next && ts.isReturnStatement(next) && next.expression && booleanOf(next.expression);
  return { statement, value: assignment.right, success: isSuccess ? next : undefined };
}

export function outShapeOf(analysis: Analysis, family: Family): OutShape | Blocker | undefined {
  const { types, checker } = analysis;
  const [fn] = family.implementations;
  const found = fn && family.signatures.length === 1 ? outParameterOf(analysis, fn) : undefined;
  if (!found) return undefined;
  const blocker = producerBlocker(analysis, found);
  if (blocker) return blocker;
  const valueType = typeText(analysis, types.presentParts(checker.getTypeOfSymbol(found.member)), found.parameter);
  if (valueType === undefined) return blocked("out-parameter", found.parameter, "its type cannot be written here");

  const calls = new Map<ts.Node, OutCall>();
  for (const { node } of family.uses) {
    const call = outCallOf(analysis, node, {
      position: positionOf(found.parameter),
      key: found.member.name,
      isAsync: isAsync(found.fn),
    });
    if (isBlocker(call)) return call;
    calls.set(node, call);
  }
  return { ...found, valueType, calls };
}

function producerBlocker(analysis: Analysis, { fn, parameter, stores }: OutParameter): Blocker | undefined {
  const { types, index } = analysis;
  const because = (at: ts.Node, why: string): Blocker => blocked("out-parameter", at, why);
  const isPlain = !parameter.initializer && !parameter.questionToken && !parameter.modifiers && !isCommented(parameter);
  if (!isPlain || hasComments(parameter) || index.namedWithin(fn, "arguments").length > 0 || mayReachEnd(analysis, fn))
    return because(parameter, "it cannot simply be removed");
  const empty = returnStatements(fn).find(
    (exit) => exit.expression && booleanOf(exit.expression) && !stores.some(({ success }) => success === exit),
  );
  if (empty) return because(empty, "no value is stored right before this success");

  for (const store of stores) {
    const { statement, value, success } = store;
    const isRemarked = hasComments(statement, [value]) || (success && (isCommented(success) || hasComments(success)));
    if (isRemarked || siblingsOf(statement).length === 0)
      return because(statement, "the statement cannot be rewritten");
    // Any other store is a default that no caller reads, and is dropped.
    if (!success && !isInert(analysis, value)) return because(statement, "this value is not returned at once");
    if (success && types.possibleAbsences(types.of(value)).length + hiddenAbsences(analysis, value).length > 0)
      return blocked("null-and-undefined", value, "a value that was found may itself be missing");
    if (ts.findAncestor(statement, (node) => (node === fn ? "quit" : ts.isTryStatement(node))) && !wholeTryOf(store))
      return because(statement, "it stands in a try statement that does more than this");
  }
  return undefined;
}

/** `try { out.value = new URL(text); return true; } catch { return false; }` */
export function wholeTryOf({ statement, value, success }: StoredValue): ts.TryStatement | undefined {
  const { parent: block } = statement;
  const attempt = block.parent;
  if (!success || !ts.isTryStatement(attempt) || attempt.tryBlock !== block || attempt.finallyBlock) return undefined;
  const [exit, ...rest] = attempt.catchClause?.block.statements ?? [];
  const onlyFails = exit && rest.length === 0 && ts.isReturnStatement(exit);
  const isAlone = attempt.tryBlock.statements.length === 2 && !catcherOf(attempt);
  return onlyFails && isAlone && fitsInClosure(value) && !hasComments(attempt, [value]) ? attempt : undefined;
}
