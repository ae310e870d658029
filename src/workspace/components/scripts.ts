// Finds a component's scripts without a parser, and blanks what is around them.
import type { Excerpt, Script } from "../../vocabulary/component.js";
import type { Span } from "../../vocabulary/span.js";

const ATTRIBUTES = String.raw`(?:\s(?:[^>"']|"[^"]*"|'[^']*')*)?`;
/** Scripts, and the places in which a `<script>` is only text or belongs to the page. */
const BLOCK = new RegExp(
  String.raw`<!--[^]*?-->|<svelte:head\b[^]*?</svelte:head>|^<template\b[^]*?^</template>|\{@html\s*\x60[^\x60]*\x60|` +
    String.raw`(<(script|style)(${ATTRIBUTES})(?<!/)>)([^]*?)</\2\s*>`,
  "gm",
);

export interface Block extends Span {
  readonly tag: string;
  readonly attributes: Excerpt;
}

/** The contents of each `<script>` and `<style>`. */
export function blocksIn(text: string): Block[] {
  return [...text.matchAll(BLOCK)].flatMap(({ index, 1: opening, 2: tag = "", 3: written = "", 4: content = "" }) => {
    if (!opening) return [];
    const [start, attributes] = [index + opening.length, { text: written, start: index + tag.length + 1 }];
    return { tag, start, end: start + content.length, attributes };
  });
}

/** An attribute without a value has the empty one. */
export function attributeOf({ attributes }: Block, name: string): Excerpt | undefined {
  const all = attributes.text.matchAll(/([\w:-]+)(?:\s*=\s*(?:"([^"]*)"|'([^']*)'|(\S+)))?/g);
  const found = [...all].find(([, key]) => key === name);
  if (!found) return undefined;
  const text = found[2] ?? found[3] ?? found[4] ?? "";
  return { text, start: attributes.start + found.index + found[0].lastIndexOf(text) };
}

export function scriptOf(block: Block, isModule: boolean): Script {
  return { start: block.start, end: block.end, isModule, language: attributeOf(block, "lang")?.text ?? "js" };
}

export const blank = (text: string): string => text.replace(/[^\r\n]/g, " ");

export function withBlanked(text: string, spans: readonly Span[]): string {
  return spans.reduce(
    (rest, { start, end }) => rest.slice(0, start) + blank(rest.slice(start, end)) + rest.slice(end),
    text,
  );
}

/**
 * The text with an empty block in place of each stretch that is no script. Unlike white space, a block belongs to no
 * statement of the scripts, so no edit takes it along.
 */
export function scriptsOnly(text: string, scripts: readonly Span[]): string {
  const emptied = (start: number, end: number): string => {
    // The line separator ends a last statement that has no semicolon, or a comment: `<script>let a // b</script>`.
    const opening = start === 0 || text[start - 1] === "\n" ? "{" : "\u2028{";
    const gap = blank(text.slice(start, end));
    return gap.length > opening.length ? `${opening}${gap.slice(opening.length, -1)}}` : gap;
  };
  const parts = scripts.map(({ start, end }, at) => emptied(scripts[at - 1]?.end ?? 0, start) + text.slice(start, end));
  return parts.join("") + emptied(scripts.at(-1)?.end ?? 0, text.length);
}
