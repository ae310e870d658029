// The part of the plugin that uses the compiler. bundle.mjs makes it a function of the user's TypeScript.
import type { Facts } from "../check/facts.js";
import { hitsIn } from "../check/hits.js";
import type { Mend } from "../check/mends/mend.js";
import { Wrappers } from "../check/wrappers/wrappers.js";
import type { RuleName } from "../choices.js";
import { remember } from "../collections.js";
import { ts } from "../compiler.js";
import type { Span } from "../vocabulary/span.js";
import { isInJavaScript, isOptedOut, isOwnCode } from "../workspace/file-kinds.js";
import { programFacts } from "./program-facts.js";

export interface LintedFile {
  readonly program: ts.Program;
  readonly file: ts.SourceFile;
  readonly cwd: string;
  readonly rules: readonly RuleName[];
  /** The text that ESLint has. For a Vue or Svelte component, the compiler was given another. */
  readonly text: string;
  /** Where a node of the compiler's file ends in that text. */
  endOf(node: ts.Node): number | undefined;
}

/** An edit in any file makes a new program, so nothing here outlives the types that it was made from. */
const contexts = new WeakMap<ts.Program, Facts & { readonly wrappers: Wrappers }>();

export function problemsIn(linted: LintedFile): Problem[] {
  const { program, file, cwd, rules } = linted;
  const context = remember(contexts, program, () => {
    const facts = programFacts(program, cwd);
    // A typed lint has the checker work out most types anyway, so carriers.ts would spare it nothing.
    return { ...facts, wrappers: new Wrappers(facts) };
  });
  if (!isOwnCode(file) || isInJavaScript(file) || isOptedOut(file) || context.isForeign(file)) return [];
  return hitsIn({ ...context, rules }, file).flatMap(([rule, { shown, message, mends }]) => {
    const span = inLintedText(linted, { node: shown, start: shown.getStart(), end: shown.end });
    if (!span) return [];
    const placed = (mends?.() ?? []).flatMap(({ description, edits }) => {
      const moved = edits.flatMap((edit) => inLintedText(linted, edit) ?? []);
      return moved.length === edits.length ? { description, edits: moved } : [];
    });
    return { start: span.start, end: span.end, rule, message, mends: placed };
  });
}

/** Code that a component's parser has made up has no place in ESLint's text. */
function inLintedText<S extends Span & { readonly node: ts.Node }>(
  { file, text, endOf }: LintedFile,
  span: S,
): S | undefined {
  if (text === file.text) return span;
  const known = ts.findAncestor(span.node, (at) => endOf(at) !== undefined);
  const shift = known ? (endOf(known) ?? 0) - known.end : 0;
  const [start, end] = [span.start + shift, span.end + shift];
  return text.slice(start, end) === file.text.slice(span.start, span.end) ? { ...span, start, end } : undefined;
}

/** A finding, at offsets of the text that ESLint has. */
export interface Problem extends Span {
  readonly rule: RuleName;
  readonly message: string;
  readonly mends: readonly Mend[];
}
