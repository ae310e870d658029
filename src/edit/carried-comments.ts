// The comments of a type that is removed go to the code that used it, each under the name that it described.
//
//   interface Refused {
//     /** Safe to show to the customer. */        // error: Safe to show to the customer.
//     error: string;                         ->   function save(): Result<number, string>
//   }
import { descendants } from "../analysis/syntax/expressions.js";
import { isNamedType, nameOf } from "../analysis/syntax/functions.js";
import { ts } from "../compiler.js";
import type { Span } from "../vocabulary/span.js";
import { newline, sequence } from "./code.js";
import { commentsIn } from "./comments.js";
import { type Insertion, LINE_DIRECTIVE, commentsAbove } from "./imports/placement.js";
import { indentAt } from "./style.js";

/** `holder` is the statement that `removed` is, or is a part of. */
export function carriedComments(
  name: ts.Identifier,
  holder: ts.Node,
  removed: Span,
  mentionsOf: (name: ts.Identifier) => readonly ts.Node[],
): Insertion[] {
  const { text } = holder.getSourceFile();
  const around = [...commentsAbove(holder), ...(ts.getTrailingCommentRanges(text, holder.end) ?? [])];
  const comments = [...around.map(({ pos, end }) => ({ start: pos, end })), ...commentsIn(holder)]
    .filter(({ start, end }) => removed.start <= start && end <= removed.end)
    .sort((a, b) => a.start - b.start)
    .map((span) => ({ subject: subjectOf(span, holder) ?? name.text, comment: text.slice(span.start, span.end) }))
    .filter(({ comment }) => !LINE_DIRECTIVE.test(comment));
  const lines = comments.flatMap(({ subject, comment }, at) =>
    labelled(comment, comments[at - 1]?.subject === subject ? undefined : subject),
  );
  if (lines.length === 0) return [];

  const user = firstUserOf(name, mentionsOf) ?? holder;
  const start = commentsAbove(user)[0]?.pos ?? user.getStart();
  const indent = indentAt(text, start);
  return [{ offset: start, text: sequence(lines.flatMap((line) => [line, newline(indent)])) }];
}

/** A doc comment turns into line comments, or it would become the documentation of what follows. */
function labelled(comment: string, subject: string | undefined): string[] {
  const lines = comment.split("\n").map((line) => line.trim());
  if (!comment.startsWith("/**"))
    return [...(subject ? [`// ${subject}:`] : []), ...lines.map((line) => line.replace(/^\*/, " *"))];
  const textOf = (line: string): string => line.replace(/\*+\/$/, "").replace(/^\/?\*+/, "");
  return lines
    .flatMap((line) => textOf(line).trim() || [])
    .map((line, at) => (at === 0 && subject ? `// ${subject}: ${line}` : `// ${line}`));
}

/** The member that a comment stands above, or after on its line. */
function subjectOf(comment: Span, holder: ts.Node): string | undefined {
  const { text } = holder.getSourceFile();
  const found = descendants(holder).filter((node) => ts.isTypeElement(node) || ts.isNamedTupleMember(node));
  const endsLine = /^[ \t]*\r?\n/.test(text.slice(comment.end, comment.end + 80));
  const isBefore = ({ end }: ts.Node): boolean =>
    end <= comment.start && /^[ \t,]*$/.test(text.slice(end, comment.start));
  const member =
    (endsLine ? found.findLast(isBefore) : undefined) ??
    found.find((node) => node.pos <= comment.start && comment.end <= node.getStart());
  return member && nameOf(member);
}

/** The first statement or member that mentions the type, be it through another type. */
function firstUserOf(
  name: ts.Identifier,
  mentionsOf: (name: ts.Identifier) => readonly ts.Node[],
): ts.Node | undefined {
  const isHolder = (node: ts.Node): boolean => ts.isSourceFile(node.parent) || ts.isClassElement(node);
  const names = new Set([name]);
  for (const next of names) {
    for (const mention of mentionsOf(next)) {
      const user = ts.findAncestor(mention, isHolder);
      if (user && isNamedType(user)) names.add(user.name);
      else if (user) return user;
    }
  }
  return undefined;
}
