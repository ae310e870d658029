// switch (loaded.status) {                      if (loaded.isOk()) {
//   case "ok": return loaded.rows;         ->     return loaded.value;
//   case "error": throw loaded.error;           } else {
// }                                               throw loaded.error;
//                                               }
import { canComplete, jumpTarget } from "../../../src/analysis/semantics/completion.js";
import { contains, siblingsOf, userOf } from "../../../src/analysis/syntax/expressions.js";
import { ownNodes } from "../../../src/analysis/syntax/functions.js";
import { ts } from "../../../src/compiler.js";
import { type Code, code, shifted } from "../../../src/edit/code.js";
import { hasComments } from "../../../src/edit/comments.js";
import { indentOf } from "../../../src/edit/style.js";
import type { FilePlan } from "../../../src/plan/file-plan.js";
import { braced } from "../../../src/plan/statements.js";
import type { Span } from "../../../src/vocabulary/span.js";
import { type Roles, type Variant, VARIANTS, otherThan, tagFor, tagIn } from "../layout/roles.js";

export interface TagSwitch {
  readonly statement: ts.SwitchStatement;
  /** The variant of the first clause. The second has the other one. */
  readonly first: Variant;
  /** The statements of the two clauses, without the `break` that ends them. */
  readonly bodies: readonly (readonly ts.Statement[])[];
}

/** The `switch` on this read of the tag, if it is an `if` and an `else` in other words. */
export function tagSwitchOn(tag: ts.Expression, roles: Roles): TagSwitch | undefined {
  const statement = userOf(tag);
  if (!ts.isSwitchStatement(statement) || siblingsOf(statement).length === 0) return undefined;
  const { clauses } = statement.caseBlock;
  const [one, two] = clauses;
  const isFor = (clause: ts.CaseOrDefaultClause | undefined, variant: Variant): boolean =>
    clause !== undefined && ts.isCaseClause(clause) && tagIn(clause.expression) === tagFor(roles, variant);
  const first = VARIANTS.find((variant) => isFor(one, variant));
  if (!first || !one || !two || clauses.length > 2 || one.statements.every(canComplete)) return undefined;
  if (!ts.isDefaultClause(two) && !isFor(two, otherThan(first))) return undefined;

  const isBreak = (node: ts.Node | undefined): boolean =>
    node !== undefined && ts.isBreakStatement(node) && jumpTarget(node) === statement;
  const bodies = clauses.map(({ statements }) => {
    const [only] = statements;
    const all = only && ts.isBlock(only) && statements.length === 1 ? only.statements : statements;
    return isBreak(all.at(-1)) ? all.slice(0, -1) : all;
  });
  const isPlain = bodies.every((body) => body.length > 0 && !body.flatMap(ownNodes).some(isBreak));
  return isPlain && !hasComments(statement, bodies.map(spanOfAll)) ? { statement, first, bodies } : undefined;
}

function spanOfAll(statements: readonly ts.Statement[]): Span {
  return { start: statements[0]?.getStart() ?? 0, end: statements.at(-1)?.end ?? 0 };
}

export function variantWithin({ first, bodies }: TagSwitch, node: ts.Node): Variant | undefined {
  const at = bodies.findIndex((body) => body.some((statement) => contains(statement, node)));
  return [first, otherThan(first)][at];
}

export function asIfStatement({ editor, style }: FilePlan, { statement, bodies }: TagSwitch, test: Code): Code {
  const [yes = "", no = ""] = bodies.map((body) => {
    const { start, end } = spanOfAll(body);
    const depth = (indentOf(body[0] ?? statement).length - indentOf(statement).length) / style.indent.length;
    return braced(statement, [shifted(editor.range(start, end), -Math.round(depth))]);
  });
  return code`if (${test}) ${yes} else ${no}`;
}
