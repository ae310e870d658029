// try { return { size: f() } } catch { return { message } }   ->   ...; return { size: result.value };
// A caller may read `size` of the inferred union only while both objects are literals in the function's own returns.
import { mayBePromise } from "../../src/analysis/effects/promises.js";
import { canComplete } from "../../src/analysis/semantics/completion.js";
import { isLiteral } from "../../src/analysis/syntax/expressions.js";
import {
  flowOwnerOf,
  isImplementation,
  nameOf,
  ownNodes,
  returnedExpressions,
} from "../../src/analysis/syntax/functions.js";
import { ts } from "../../src/compiler.js";
import { type Code, code, joined, member } from "../../src/edit/code.js";
import { hasComments } from "../../src/edit/comments.js";
import { isOnOneLine } from "../../src/edit/style.js";
import type { FilePlan } from "../../src/plan/file-plan.js";
import type { Attempt } from "./attempt.js";

export interface LiteralUnion {
  /** The one value in the literal that has to be computed. Without it, the closure returns the whole literal. */
  readonly part?: ts.Expression;
  /** The literal again, from the closure's value. */
  rebuilt(payload: Code): Code;
}

/** Undefined unless the function's type is such a union and the block always returns the same shape. */
export function literalUnionOf(
  plan: FilePlan,
  { statement: { tryBlock }, isAsync }: Attempt,
): LiteralUnion | undefined {
  const { editor, style, analysis } = plan;
  const fn = flowOwnerOf(tryBlock);
  if (!isImplementation(fn) || fn.type || plan.returns.rewritersOf(fn).length > 0 || canComplete(tryBlock))
    return undefined;
  const values = ownNodes(tryBlock)
    .filter(ts.isReturnStatement)
    .map(({ expression }) => expression);
  const [literal] = values;
  if (!literal || !isPlainData(literal)) return undefined;
  const isAlike = (value: ts.Expression | undefined): boolean =>
    value !== undefined && isPlainData(value) && keysOf(value).join() === keysOf(literal).join();
  const others = returnedExpressions(fn).filter(ts.isObjectLiteralExpression);
  if (!values.every(isAlike) || others.every(isAlike)) return undefined;

  const [only, ...more] = literal.properties.filter(
    (property) => !ts.isPropertyAssignment(property) || !isLiteral(property.initializer),
  );
  const part = only && more.length === 0 && ts.isPropertyAssignment(only) ? only.initializer : undefined;
  const isAll =
    tryBlock.statements.length === 1 &&
    literal.parent === tryBlock.statements[0] &&
    isOnOneLine(literal) &&
    !hasComments(tryBlock);
  if (part && isAll && !ts.isFunctionLike(part) && !(isAsync && mayBePromise(analysis, part))) {
    const rebuilt = (payload: Code): Code =>
      code`${editor.range(literal.getStart(), part.getStart())}${payload}${editor.range(part.end, literal.end)}`;
    return { part, rebuilt };
  }
  const copies = (payload: Code): Code[] => keysOf(literal).map((key) => code`${key}: ${member(payload, key)}`);
  return { rebuilt: (payload) => code`{${style.bracePadding}${joined(copies(payload), ", ")}${style.bracePadding}}` };
}

function keysOf({ properties }: ts.ObjectLiteralExpression): string[] {
  return properties.flatMap((property) => nameOf(property) ?? []);
}

/** A literal that a copy of its members cannot be told from. */
function isPlainData(value: ts.Expression): value is ts.ObjectLiteralExpression {
  const isData = (property: ts.ObjectLiteralElementLike): boolean =>
    (ts.isShorthandPropertyAssignment(property) || ts.isPropertyAssignment(property)) &&
    ts.isIdentifier(property.name) &&
    property.name.text !== "__proto__";
  return ts.isObjectLiteralExpression(value) && value.properties.length > 0 && value.properties.every(isData);
}
