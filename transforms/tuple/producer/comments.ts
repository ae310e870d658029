// A pair's type or literal is written anew, and the comments inside it have to go somewhere.
import { ts } from "../../../src/compiler.js";
import { type Code, type Span, code, newline, sequence } from "../../../src/edit/code.js";
import { commentsIn } from "../../../src/edit/comments.js";
import { contentsOf } from "../../../src/edit/contents.js";
import { indentOf, styleOf } from "../../../src/edit/style.js";
import type { FilePlan } from "../../../src/plan/file-plan.js";
import { lines } from "../../../src/plan/statements.js";
import type { Change } from "../../../src/vocabulary/change.js";

/** The comments inside a node that its replacement does not hold. */
export function droppedComments(node: ts.Node, replacement: Code): Span[] {
  const comments = commentsIn(node);
  if (comments.length === 0) return [];
  const { survives } = contentsOf(replacement);
  return comments.filter(({ end }) => !survives({ end } as ts.Node));
}

/** The comments, and then the code. Only a line comment needs a line of its own. */
export function afterComments({ editor, file }: FilePlan, at: ts.Node, comments: readonly Span[], rest: Code): Code {
  if (comments.length === 0) return rest;
  const parts = comments.flatMap(({ start, end }) => [
    editor.range(start, end),
    file.text.startsWith("//", start) ? newline(indentOf(at) + styleOf(file).indent) : " ",
  ]);
  return sequence([...parts, rest], rest.precedence);
}

/** Removes a type's declaration. Its doc comment and those inside it stay in its place, as they may explain the slots. */
export function removeKeepingComments({ editor, file }: FilePlan, type: ts.Statement, owners: readonly Change[]): void {
  const inner = commentsIn(type);
  const above = ts.getLeadingCommentRanges(file.text, type.pos)?.at(-1);
  if (inner.length === 0 && !above) return editor.remove(type, owners);
  if (inner.length > 0) {
    const isLast = /^[ \t]*(\r?\n|$)/.test(file.text.slice(type.end, type.end + 80));
    const comments = inner.map(({ start, end }) => editor.range(start, end));
    return editor.replace(type, owners, () => lines(type, isLast ? comments : [...comments, ""]));
  }
  // What is left of a doc comment must not touch the next declaration, which it does not describe.
  const isDoc =
    above && file.text.startsWith("/**", above.pos) && !/\n\s*\n/.test(file.text.slice(above.end, type.getStart()));
  const isSetApart = /^[ \t]*\r?\n[ \t]*\r?\n/.test(file.text.slice(type.end, type.end + 80));
  if (isDoc)
    editor.replaceSpan({ start: isSetApart ? above.end : type.getStart(), end: type.end }, owners, () => code``);
  else editor.remove(type, owners);
}
