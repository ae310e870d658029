// Building blocks for rewrites that turn one statement into several.
import { siblingsOf } from "../analysis/syntax/expressions.js";
import { ts } from "../compiler.js";
import { type Code, type Part, and, code, joined, newline, or, shifted, textOf } from "../edit/code.js";
import { wouldRunOn } from "../edit/precedence.js";
import { indentOf, isOnOneLine, styleOf } from "../edit/style.js";
import type { FilePlan } from "./file-plan.js";

/** Statements, one to a line, at the indentation of `at`. */
export function lines(at: ts.Node, statements: readonly Part[]): Code {
  return joined(statements, newline(indentOf(at)));
}

/** The same in braces, one level further in. */
export function braced(at: ts.Node, statements: readonly Part[]): Code {
  const indent = indentOf(at);
  return code`{${shifted(code`${newline(indent)}${lines(at, statements)}`, 1)}${newline(indent)}}`;
}

/** What goes before a statement that is added to a block of `owner`: a space, or a new line like that of `first`. */
export function gapInside(block: ts.Block, owner: ts.Statement, first = block.statements[0]): Part {
  if (isOnOneLine(block)) return " ";
  const isIndented = first && indentOf(first) !== indentOf(block);
  return newline(isIndented ? indentOf(first) : indentOf(owner) + styleOf(block.getSourceFile()).indent);
}

/** Statements in the place of one. The body of an `if` or a `case` gets braces, to hold them together and scope them. */
export function inPlaceOf(statement: ts.Statement, statements: readonly Part[]): Code {
  const hasRoom = siblingsOf(statement).length > 0 && !ts.isCaseOrDefaultClause(statement.parent);
  const isSingle = statements.length === 1 && !ts.isIfStatement(statement.parent);
  if (!hasRoom && !isSingle) return braced(statement, statements);
  const file = statement.getSourceFile();
  const all = lines(statement, statements);
  // A comment at the end must not swallow the rest of the line, nor a semicolon that is needed there.
  const endsInComment = /(^|\s)\/\/[^\n]*$/.test(textOf(all));
  const isFollowed = /^[ \t]*[^\s]/.test(file.text.slice(statement.end, statement.end + 80));
  const needsBreak =
    endsInComment && (isFollowed || (styleOf(file).semicolon === "" && wouldRunOn(file, statement.end)));
  return terminated(needsBreak ? code`${all}${newline(indentOf(statement))}` : all, file, statement.end);
}

/** Statements that end at an offset, with a semicolon if the file's style has left out one that is needed there. */
export function terminated(statements: Code, file: ts.SourceFile, offset: number): Code {
  return styleOf(file).semicolon === "" && wouldRunOn(file, offset) && !textOf(statements).endsWith(";")
    ? code`${statements};`
    : statements;
}

/** A test that needs the payload: `x.isSome() && test`, or `x.isNone() || test` where the other variant passes. */
export function guarded(test: Code, otherVariantPasses: boolean, isThis: () => Code, isOther: () => Code): Code {
  return otherVariantPasses ? or(isOther(), test) : and(isThis(), test);
}

export function constant({ style }: FilePlan, name: Part, value: Code): Code {
  return code`const ${name} = ${value}${style.semicolon}`;
}
