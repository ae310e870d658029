// Colours code as it comes into view. Doing all of it beforehand would slow the preview and triple the page.
import hljs from "highlight.js/lib/core";
import typescript from "highlight.js/lib/languages/typescript";
import { all } from "./dom.js";

export function startHighlighting(): void {
  hljs.registerLanguage("typescript", typescript);
  const observer = new IntersectionObserver(
    (entries) => {
      for (const { target } of entries.filter(({ isIntersecting }) => isIntersecting)) {
        observer.unobserve(target);
        for (const source of all(".source", target)) colour([source], "");
        for (const diff of all(".diff", target)) colourDiff(diff);
      }
    },
    { rootMargin: "100% 0px" },
  );
  for (const card of all(".card")) observer.observe(card);
}

/** Each side of each stretch is read as one text, since a comment or a template can span rows. */
function colourDiff(diff: Element): void {
  const stretches: Element[][] = [[]];
  for (const row of diff.children) {
    if (row.tagName === "HR") stretches.push([]);
    else stretches.at(-1)?.push(row);
  }
  for (const rows of stretches) {
    const without = (tag: string): Element[] => rows.filter(({ tagName }) => tagName !== tag);
    colour(without("INS"), "SPAN");
    colour(without("DEL"), "");
  }
}

/** Rows with the tag `passedOver` are read and not coloured. */
function colour(rows: readonly Element[], passedOver: string): void {
  const text = rows.map(({ textContent }) => textContent).join("\n");
  const opening = /^\s*\*/.test(text) ? "/* " : "";
  const classes = classesOf(opening + text);
  let offset = opening.length;
  for (const row of rows) {
    for (const node of textNodesOf(row)) {
      if (row.tagName !== passedOver)
        node.replaceWith(...spansOf(node.data, classes.slice(offset, offset + node.length)));
      offset += node.length;
    }
    offset++;
  }
}

/** The class of each character. */
function classesOf(code: string): string[] {
  const template = document.createElement("template");
  // highlight.js escapes the code, and nothing in a template runs or loads.
  template.innerHTML = hljs.highlight(code, { language: "typescript" }).value;
  return textNodesOf(template.content).flatMap(({ length, parentElement }) =>
    Array.from({ length }, () => parentElement?.className ?? ""),
  );
}

function spansOf(text: string, classes: readonly string[]): (Node | string)[] {
  const starts = [...classes.keys()].filter((at) => classes[at] !== classes[at - 1]);
  if (starts.length === 0) return [text];
  return starts.map((start, at) => {
    const [textContent, className] = [text.slice(start, starts[at + 1]), classes[start]];
    return className ? Object.assign(document.createElement("span"), { className, textContent }) : textContent;
  });
}

function textNodesOf(node: Node): Text[] {
  return node instanceof Text ? [node] : [...node.childNodes].flatMap(textNodesOf);
}
