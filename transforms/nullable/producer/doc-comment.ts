// /** @returns the seat, or `null` if the row is empty */   ->   /** @returns the seat, or `None` if the row is empty */
import { docCommentOf } from "../../../src/analysis/syntax/doc-comments.js";
import type { ts } from "../../../src/compiler.js";
import { code, noted } from "../../../src/edit/code.js";
import type { FilePlan } from "../../../src/plan/file-plan.js";
import type { Change } from "../../../src/vocabulary/change.js";
import type { Span } from "../../../src/vocabulary/span.js";

const WORD = String.raw`(?:<code>\s*(?:null|undefined)\s*</code>|([\`"']?)\b(?:null|undefined)\b\1)`;
const ABSENCE = new RegExp(`(?<![\\w-])${WORD}(?:(?: or |/)${WORD.replace("\\1", "\\2")})?(?![\\w-])`, "gi");
const RETURN_TYPE = /(?<before>@returns? \{(Promise<)?)(?<value>[^\n]+?)(?<absent>( ?\| ?(null|undefined))+)>?\}/;

/** What comes before a mention that is about something else: "if the id is null". */
const CONDITION = /\b(is|are|was|were|not|never|non|isn't|for|as) $/i;
const RETURNING = /\b(returns?|returning|(resolves?|resolving)( to| with)?|yields?) $/i;
const ALTERNATIVE = /\b(or|otherwise|else),? $/i;
const MAY_BE = /(^|\b(it|this|which|that) )(may|can|might|could|will) be $/i;
const ENDS_A_CASE = /^,? (if|when|otherwise|unless|on|in case|(is|will be) returned)\b/i;
const ABOUT_RESULT = /\b(returns?|returned|resolves?|gets?|finds?|fetch(es)?|retrieves?|looks?)\b/i;

type Correction = "none" | "absent" | "review" | undefined;

/** Corrects the common wordings that promise null or undefined, and marks the others for review. */
export function correctDocComment(plan: FilePlan, signature: ts.SignatureDeclaration, change: Change): void {
  const { editor, option, file } = plan;
  const doc = docCommentOf(signature);
  if (!doc) return;
  // Margins become spaces, so that a sentence reads on across lines and every offset holds.
  const text = file.text
    .slice(doc.pos, doc.end)
    .replace(/^\/\*\*|\*\/$|^[ \t]*\*(?!\/)/gm, (margin) => " ".repeat(margin.length));
  const corrected = signature.type && correctType(plan, text, doc.pos, change);
  let isMarked = false;
  for (const { 0: found, index } of text.matchAll(ABSENCE)) {
    if (corrected && corrected.start <= doc.pos + index && doc.pos + index < corrected.end) continue;
    const verdict = verdictOn(text.slice(0, index), found, text.slice(index + found.length));
    const span = { start: doc.pos + index, end: doc.pos + index + found.length };
    if (verdict === "review" && !isMarked) {
      isMarked = true;
      const note = { type: "review", change, at: signature, review: "stale-doc" } as const;
      editor.replaceSpan(span, [change], () => noted(code`${file.text.slice(span.start, span.end)}`, note));
    } else if (verdict === "none" || verdict === "absent") {
      const word = verdict === "none" ? `\`${option.wrapper.variants[1]}\`` : verdict;
      editor.replaceSpan(span, [change], () => code`${word}`);
    }
  }
}

/** `@returns {Seat | null}` becomes `@returns {Option<Seat>}`, like the annotation that it repeats. */
function correctType({ editor, option }: FilePlan, doc: string, offset: number, change: Change): Span | undefined {
  const match = RETURN_TYPE.exec(doc);
  const { before = "", value = "", absent = "" } = match?.groups ?? {};
  if (!match || !isBalanced(value)) return undefined;
  const start = offset + match.index + before.length;
  const span = { start, end: start + value.length + absent.length };
  editor.replaceSpan(span, [change], () => option.type(code`${value}`));
  return span;
}

function isBalanced(type: string): boolean {
  return type.replace(/=>/g, "").split(/[<({]/).length === type.replace(/=>/g, "").split(/[>)}]/).length;
}

function verdictOn(textBefore: string, mention: string, textAfter: string): Correction {
  const [before = "", after = ""] = [textBefore, textAfter].map((text) => text.replace(/\s+/g, " "));
  const tag = [...before.matchAll(/(?<= )@(\w+) /g)].at(-1);
  const block = before.slice(tag ? tag.index + tag[0].length : 0);
  const sentence = block.replace(/^.*[.!?] /, "").trimStart();
  const isInReturns = /^returns?$/.test(tag?.[1] ?? "");
  const isCode = before.split("```").length % 2 === 0 || /^\{[^}]*$/.test(block) || /([=!]=|[|?:]) ?$/.test(before);
  if (isCode || mention.includes("\n")) return isInReturns || /[=!]= ?$/.test(before) ? "review" : undefined;
  if (RETURNING.test(sentence) || /^ (is|will be) returned\b/.test(after)) return "none";
  if (CONDITION.test(sentence) || (tag && !isInReturns)) return undefined;

  const isAboutResult = isInReturns || ABOUT_RESULT.test(sentence);
  const isCase = ENDS_A_CASE.test(after);
  if (ALTERNATIVE.test(sentence) && (isAboutResult || isCase || /^otherwise|otherwise,? $/i.test(sentence)))
    return "none";
  if (isCase && isAboutResult && /(^|[,;-] )$/.test(sentence)) return "none";
  if (MAY_BE.test(sentence) && (isAboutResult || !tag)) return "none";
  // "The id may be undefined" may speak of the result or of a member. The new word is true of both.
  if (isInReturns && /\bbe $/.test(sentence) && /undefined/.test(mention)) return "absent";
  return isAboutResult || isCase ? "review" : undefined;
}
