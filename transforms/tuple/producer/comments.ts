// A pair's type or literal is written anew, and the comments inside it have to go somewhere.
import type { ts } from "../../../src/compiler.js";
import { type Code, newline, sequence } from "../../../src/edit/code.js";
import { commentsIn } from "../../../src/edit/comments.js";
import { contentsOf } from "../../../src/edit/contents.js";
import { indentOf, styleOf } from "../../../src/edit/style.js";
import type { FilePlan } from "../../../src/plan/file-plan.js";
import type { Span } from "../../../src/vocabulary/span.js";

/** The comments inside a node that its replacement does not hold. */
export function droppedComments(node: ts.Node, replacement: Code): Span[] {
  const comments = commentsIn(node);
  if (comments.length === 0) return [];
  const { survives } = contentsOf(replacement);
  return comments.filter(({ end }) => !survives({ end }));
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
