// The parts of a component, a template or a docs page that are code. Prose and styles call nothing.
//   <p class="find">We find {{ count() }}</p>      only `count`
import { kindOf } from "../../files/source-kinds.js";
import type { Excerpt } from "../../vocabulary/component.js";
import type { Span } from "../../vocabulary/span.js";
import { blank } from "./scripts.js";

const SCRIPT = /<script\b[^>]*>[^]*?(<\/script>|$)/gi;
const STYLE = /<style\b[^>]*>[^]*?<\/style>/gi;
const COMMENT = /<!--[^]*?-->/g;
const FENCED = /^[ \t]*(`{3,}|~{3,})[^]*?^[ \t]*\1/gm;
const MODULE_LINES = /^(import|export)\s[^]*?(?=\n\s*\n(?![ \t})\]])|(?![^]))/gm;
const FRONT_MATTER = /^\s*---\r?\n[^]*?\n---/g;
/** Attributes that hold an expression, such as `:a`, `@a`, `v-a`, `[a]`, `(a)`, `*a`, `use:a`, `x-a` and `onclick`. */
const DIRECTIVE =
  /(?<=\s)(?:(?:[:@#.[(*]|ref\b|v-|x-|ng-|bind|on|[\w-]+[:.])[^\s=>]*\s*=\s*(?:"[^"]*"|'[^']*'|[^\s>]+)|(?:v-|[:@]|\w+:)[\w:.|-]+)/g;
/** Vue's `v-bind()` in a style, and the name of a tag that may be a component's. */
const OTHER_CODE = /v-bind\(.*|<(?:[A-Z]|\w+\.)[\w.]*/g;
const BRACE_OR_STRING = /[{}]|"[^"\n]*"|'[^'\n]*'|`[^`]*`/y;

const WORD = /((?<!\.)\.\s*)?([\p{ID_Start}$_][\p{ID_Continue}$]*)/gu;

export interface Word extends Excerpt {
  /** It follows a dot. */
  readonly isMember: boolean;
}

export function wordsIn(code: string): Word[] {
  return [...code.matchAll(WORD)].map(({ index, 1: dot = "", 2: text = "" }) => ({
    text,
    start: index + dot.length,
    isMember: dot !== "",
  }));
}

/** A script in HTML reaches the project only by an import. In Markdown, which becomes a component, it needs none. */
export function hasScript(file: string, text: string): boolean {
  if (!text.includes("<script")) return false;
  if (kindOf(file)?.name === "Markdown")
    return /^<script (setup|lang|module|context)\b|^<script>\s*import\b/m.test(text.replace(FENCED, ""));
  return (text.match(SCRIPT) ?? []).some((script) => /\bimport\b/.test(script));
}

/** The text with everything but its code blanked out, so that places stay the same. */
export function codeOfTemplate(file: string, text: string): string {
  const kind = kindOf(file)?.name;
  if (/<template[^>]*\slang=/.test(text) || kind === "Glimmer" || kind === "Marko") return text;
  const isMdx = kind === "MDX";
  const kept: Span[] = [];
  let rest = isMdx || kind === "Markdown" || kind === "mdsvex" ? text.replace(FENCED, blank) : text;
  const take = (pattern: RegExp): void => {
    for (const { index, 0: found } of rest.matchAll(pattern)) kept.push({ start: index, end: index + found.length });
  };
  for (const pattern of isMdx ? [MODULE_LINES] : [FRONT_MATTER, SCRIPT]) {
    take(pattern);
    rest = rest.replace(pattern, blank);
  }
  take(OTHER_CODE);
  rest = rest.replace(STYLE, blank).replace(COMMENT, blank);
  if (!isMdx) take(DIRECTIVE);
  // In Vue and in a page, single braces are text.
  if (kind === "Vue" || kind === "HTML") take(/\{\{[^]*?\}\}+|\$\{[^}]*\}/g);
  else kept.push(...bracedIn(rest));

  const code = blank(text).split("");
  for (const { start, end } of kept) for (let at = start; at < end; at++) code[at] = text.charAt(at);
  return code.join("");
}

function bracedIn(text: string): Span[] {
  const spans: Span[] = [];
  for (let start = text.indexOf("{"); start >= 0; start = text.indexOf("{", spans.at(-1)?.end)) {
    let [end, depth] = [start, 0];
    do {
      BRACE_OR_STRING.lastIndex = end;
      const token = BRACE_OR_STRING.exec(text)?.[0] ?? " ";
      depth += token === "{" ? 1 : token === "}" ? -1 : 0;
      end += token.length;
    } while (depth > 0 && end < text.length);
    spans.push({ start, end });
  }
  return spans;
}
