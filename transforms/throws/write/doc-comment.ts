// A `@throws` tag for what is now returned becomes a sentence of the description.
//
//   @throws Missing if the note is gone   ->   Fails with `Missing` if the note is gone
import {
  type ErrorClass,
  ancestryOf,
  classesThrownBy,
  nameOfClass,
} from "../../../src/analysis/failures/error-classes.js";
import { docCommentOf } from "../../../src/analysis/syntax/doc-comments.js";
import { descendants } from "../../../src/analysis/syntax/expressions.js";
import { ts } from "../../../src/compiler.js";
import { type Code, sequence } from "../../../src/edit/code.js";
import type { ThrowsChange } from "../flow/shape.js";
import type { Writing } from "./context.js";

/** A tag with its following lines, up to the next tag, an empty line or the comment's end. */
const TAG =
  /@(?:throws?|exception)\b[ \t]*((?:(?!\*\/)[^\r\n])*(?:\r?\n[ \t]*\*(?![ \t]*[@\r\n]|\/)(?:(?!\*\/)[^\r\n])*)*)/g;
const CLASS = /^(?:\{(?:@link )?\s*([\w$.]+)\s*\}|`([\w$.]+)`|([A-Z][\w$.]*))[ \t]*[-:,]?[ \t]*/;

export function correctDocComment(writing: Writing, signature: ts.SignatureDeclaration, change: ThrowsChange): void {
  const { editor, file } = writing.plan;
  const doc = docCommentOf(signature);
  const text = doc ? file.text.slice(doc.pos, doc.end) : "";
  const tags = [...text.matchAll(TAG)];
  if (!doc || tags.length === 0) return;
  const returned = writing.flow.errorsOf(change);
  const thrown = stillThrownIn(writing, signature, change);
  const names = (classes: readonly ErrorClass[]): string[] =>
    classes.flatMap((one) => [nameOfClass(one), ...ancestryOf(one).map(({ name }) => name)]);
  const stale = tags.flatMap(({ 0: whole, 1: said = "", index }) => {
    const [label = "", ...spellings] = CLASS.exec(said) ?? [];
    const name = spellings.find(Boolean)?.replace(/.*\./, "") ?? "";
    const isNamed = names(returned).includes(name);
    const isAboutAll = !/Error|Exception/.test(name) && thrown.length === 0;
    if (isNamed ? names(thrown).includes(name) : !isAboutAll) return [];
    const rest = (isNamed ? said.slice(label.length) : said).trimEnd();
    const opening = isNamed ? `Fails with \`${name}\`` : "Fails";
    const sentence = rest
      ? `${opening}${/^[a-z]/.test(rest) ? "" : ":"} ${rest.replace(/(?<=[\w`])$/, ".")}`
      : `${opening}.`;
    return [{ start: index, end: index + whole.trimEnd().length, sentence }];
  });

  // Text after another tag would belong to that tag, so the sentences move above the first one.
  const first = text.search(/(?<=\n[ \t]*\*[ \t]*|^\/\*\*[ \t]*)@/);
  const margin = /\r?\n[ \t]*\*[ \t]*$/.exec(text.slice(0, first))?.[0];
  const replace = (start: number, end: number, written: string): void =>
    editor.replaceSpan({ start: doc.pos + start, end: doc.pos + end }, [change], () => prose(written, doc.pos + start));
  if (!margin) return stale.forEach(({ start, end, sentence }) => replace(start, end, sentence));
  if (stale.length === 0) return;
  const sentences = stale.map(({ sentence }) => sentence).join(margin);
  const staysFirst = stale[0]?.start !== first;
  if (staysFirst) replace(first, first + 1, `${sentences}${margin.trimEnd()}${margin}@`);
  for (const { start, end } of stale) {
    const lead = /\r?\n[ \t]*\*[ \t]*$/.exec(text.slice(0, start))?.[0] ?? "";
    if (start === first) replace(start, end, sentences);
    else replace(start - lead.length, end, "");
  }
}

/** As kept text, so that a class that it names does not count as a name in the code. */
function prose(text: string, at: number): Code {
  return sequence([{ type: "source", start: at, end: at, text }]);
}

/** As far as the function's own text shows: in a callback, say, or by an `unwrap()`. */
function stillThrownIn(
  { graph, flow }: Writing,
  signature: ts.SignatureDeclaration,
  change: ThrowsChange,
): ErrorClass[] {
  return descendants(signature).flatMap((node) => {
    if (ts.isThrowStatement(node))
      return change.shape.throws.has(node) ? [] : (classesThrownBy(graph.survey, node) ?? []);
    const call = graph.callAt(node);
    return call && !flow.isTested(call) ? flow.arrivingAt(call) : [];
  });
}
