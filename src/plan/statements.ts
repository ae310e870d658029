// Building blocks for rewrites that turn one statement into several.
import { siblingsOf } from "../analysis/syntax.js";
import { ts } from "../compiler.js";
import { type Code, type Part, and, code, joined, newline, or, shifted } from "../edit/code.js";
import { Layer } from "../edit/editor.js";
import { indentOf } from "../edit/style.js";
import type { FilePlan } from "./file-plan.js";
import type { Change } from "./transform.js";

/** Statements, one to a line, at the indentation of `at`. */
export function lines(at: ts.Node, statements: readonly Part[]): Code {
  return joined(statements, newline(indentOf(at)));
}

/** The same in braces, one level further in. */
export function braced(at: ts.Node, statements: readonly Part[]): Code {
  const indent = indentOf(at);
  return code`{${shifted(code`${newline(indent)}${lines(at, statements)}`, 1)}${newline(indent)}}`;
}

/** Statements in the place of one. The body of an `if` or a `case` gets braces, to hold them together and scope them. */
export function inPlaceOf(statement: ts.Statement, statements: readonly Part[]): Code {
  const hasRoom = siblingsOf(statement).length > 0 && !ts.isCaseOrDefaultClause(statement.parent);
  const isSingle = statements.length === 1 && !ts.isIfStatement(statement.parent);
  return hasRoom || isSingle ? lines(statement, statements) : braced(statement, statements);
}

/** Adds a statement on a new line after `guard`, and after the comment that ends its line. */
export function insertAfter(
  { editor, file }: FilePlan,
  guard: ts.Statement,
  owners: readonly Change[],
  statement: () => Code,
): void {
  const comment = ts.getTrailingCommentRanges(file.text, guard.end)?.at(-1);
  const siblings = siblingsOf(guard);
  const next = siblings[siblings.indexOf(guard) + 1];
  if (comment && next) editor.replace(next, owners, (previous) => lines(next, [statement(), previous()]), Layer.Wrap);
  else editor.replace(guard, owners, (previous) => lines(guard, [previous(), statement()]), Layer.Wrap);
}

/** A test that needs the payload: `x.isSome() && test`, or `x.isNone() || test` where the other variant passes. */
export function guarded(test: Code, otherVariantPasses: boolean, isThis: () => Code, isOther: () => Code): Code {
  return otherVariantPasses ? or(isOther(), test) : and(isThis(), test);
}
